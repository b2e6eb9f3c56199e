"""What only a person decides: to agree, to dispute, to say that a claim is paid, to close."""

from collections.abc import Collection

from bot.desk import access, history
from bot.desk.approvals import drafts, signing
from bot.desk.case_types import claims
from bot.desk.case_types.record import Action
from bot.desk.case_types.registry import case_type_of
from bot.desk.cases.refresh import refresh
from bot.desk.cases.transitions import STATE_AFTER, can, move
from bot.desk.messages.inbox_states import dismiss_with_its_case
from bot.desk.stored import as_findings, errors_of
from bot.desk.unit_of_work import UnitOfWork
from bot.errors import Refused
from bot.store.states import CaseState, Purpose
from bot.store.tables import Case, Draft

# No reason makes it possible to pay an unknown amount, or into an account that cannot exist.
_NEEDED_TO_PAY = ("claimed_amount", "iban")


def review(work: UnitOfWork, case: Case, overruling_for: str | None = None) -> Draft:
    """Refresh the case, and return the draft to put before an approver: settings and books may have changed."""
    access.require_approver(work.settings.rights, work.actor)
    if overruling_for is not None:
        overrule(work, case, overruling_for)
    refresh(work, case)
    return signing.draft_to_approve(case)


def approve(work: UnitOfWork, draft: Draft, *, seal: str, confirmed: Collection[str]) -> bool:
    """Add the actor's approval. Return True if the draft is sent, and False if it waits for a second approver."""
    if is_complete := signing.sign(work, draft, seal=seal, confirmed=confirmed):
        _send(work, draft, Action.APPROVE)
    return is_complete


def overrule(work: UnitOfWork, case: Case, reason: str, *, seal: str | None = None) -> None:
    """Set a claim's errors aside, so that an agreement to the amount claimed is drafted."""
    access.require_approver(work.settings.rights, work.actor)
    _require_undecided_claim(case, Action.OVERRULE)
    if case.waiting_draft and seal:
        drafts.require_seal(case.waiting_draft, seal)
    if not reason.strip():
        raise Refused("reason-needed", case=case.reference)
    errors = errors_of(case)
    for finding in errors:
        if finding.field in _NEEDED_TO_PAY:
            raise Refused("cannot-overrule", case=case.reference, field=finding.field)
    case.overruled = sorted({*case.overruled, *(finding.code for finding in errors)})
    move(case, Action.OVERRULE, CaseState.TO_REVIEW)
    work.record(case, history.Overruled(codes=case.overruled, reason=reason))
    refresh(work, case)


def dispute(work: UnitOfWork, case: Case, reason: str | None = None, *, seal: str | None = None) -> Draft:
    """Send the drafted dispute or request. With a reason, send a dispute that gives it."""
    _require_undecided_claim(case, Action.DISPUTE)
    draft = case.waiting_draft
    if draft and seal:
        drafts.require_seal(draft, seal)
    # In a person's own words, or to an address of their choosing, a "dispute" could say anything to anyone.
    if (draft and draft.is_edited) or "recipient" in case.corrections:
        access.require_approver(work.settings.rights, work.actor)
    if reason and reason.strip():
        if draft and draft.is_edited and draft.purpose is not Purpose.AGREEMENT:
            raise Refused("draft-is-edited", case=case.reference)
        findings = as_findings(case.findings)
        proposal = claims.reply(
            work, case, Purpose.DISPUTE, case.fields, case.result, findings, reason.strip()
        )
        if any(sent.mail == proposal.plain_mail for sent in case.sent_drafts[-1:]):
            raise Refused("already-sent", case=case.reference)
        drafts.sync(work, case, None)
        draft = drafts.write(work, case, proposal)
    elif draft is None:
        raise Refused("nothing-to-approve", case=case.reference, state=case.state)
    elif draft.purpose is Purpose.AGREEMENT:
        raise Refused("reason-needed", case=case.reference)
    work.record(case, history.Disputed(reason=reason))
    case.overruled = []
    _send(work, draft, Action.DISPUTE)
    return draft


def record_answer(work: UnitOfWork, case: Case, *, agreed: bool) -> None:
    """Record that the counterparty agrees to our claim or disputes it. Only a person says what a reply means."""
    if not can(case, Action.ANSWER):
        raise Refused("not-a-claim-of-ours", case=case.reference)
    move(case, Action.ANSWER, CaseState.AGREED if agreed else CaseState.DISPUTED)
    work.record(case, history.Answered(agreed=agreed))
    refresh(work, case)


def mark_paid(work: UnitOfWork, case: Case, *, seal: str | None = None) -> None:
    """Record that a claim has been paid. With a `seal`, refuse if it is no longer the one that was shown."""
    if seal and seal != drafts.latest_seal(case):
        raise Refused("draft-changed", case=case.reference)
    if not can(case, Action.PAID):
        raise Refused("not-agreed", case=case.reference, state=case.state)
    move(case, Action.PAID, CaseState.PAID)
    work.record(case, history.Paid())
    refresh(work, case)


def close(work: UnitOfWork, case: Case, reason: str | None = None) -> None:
    """Close the case, withdrawing its draft, its reminders and any agreement that has not left."""
    # Closing would hide a debt, and free the trade to be claimed again.
    if case.is_promised and not reason:
        raise Refused("agreed-not-paid", case=case.reference)
    drafts.recall_agreement(work, case)
    move(case, Action.CLOSE, CaseState.CLOSED)
    work.record(case, history.Closed(reason=reason))
    dismiss_with_its_case(work, case, reason)
    refresh(work, case)


def assign(work: UnitOfWork, case: Case, assignee: str | None) -> None:
    """Give the case to an operator, or to nobody."""
    if assignee:
        access.require_operator(work.settings.rights, assignee)
    if assignee != case.assignee:
        case.assignee = assignee
        work.record(case, history.Assigned(to=assignee))


def _send(work: UnitOfWork, draft: Draft, action: Action) -> None:
    drafts.send(work, draft)
    move(draft.case, action, STATE_AFTER[draft.purpose])
    refresh(work, draft.case)


def _require_undecided_claim(case: Case, action: Action) -> None:
    if action not in case_type_of(case).actions:
        raise Refused("not-a-claim", case=case.reference)
    if not can(case, action):
        raise Refused("nothing-to-approve", case=case.reference, state=case.state)
