"""Approval: of one exact draft, by one person or by two."""

from collections.abc import Collection
from decimal import Decimal

from bot.desk import access, history
from bot.desk.approvals import drafts
from bot.desk.stored import as_findings, errors_of
from bot.desk.unit_of_work import UnitOfWork
from bot.errors import Refused
from bot.rules import fraud
from bot.rules.findings import Finding, Severity
from bot.settings import Settings
from bot.store.states import Purpose
from bot.store.tables import Case, Draft

_HARMLESS_FIELDS = frozenset(
    {"language", "security_name", "event_type", "ex_date", "record_date", "payment_date", "value_date"}
)


def draft_to_approve(case: Case) -> Draft:
    """Return the waiting draft, or refuse with the reason why it cannot be approved."""
    draft = case.waiting_draft
    if draft is None:
        raise Refused("nothing-to-approve", case=case.reference, state=case.state)
    if draft.purpose is Purpose.DISPUTE:
        raise Refused("has-errors", case=case.reference, codes=[error.code for error in errors_of(case)])
    if draft.purpose is Purpose.CLAIM and (
        twice := [error for error in errors_of(case) if error.code == "duplicate-claim"]
    ):
        raise Refused("claimed-already", case=case.reference, other=twice[0].details["other"])
    if draft.purpose in (Purpose.CLAIM, Purpose.PAPER) and (faults := errors_of(case)):
        raise Refused(
            "form-has-errors", case=case.reference, fields=[error.field or error.code for error in faults]
        )
    return draft


def warnings_to_confirm(draft: Draft) -> list[Finding]:
    """List the findings that an approver must confirm. A request for details commits to nothing, and has none."""
    findings = [] if draft.purpose is Purpose.REQUEST else as_findings(draft.case.findings)
    return [finding for finding in findings if finding.severity is not Severity.INFO]


def second_approval_reasons(settings: Settings, draft: Draft) -> list[str]:
    """The reasons, if any, why one approver is not enough. Each names a phrase under `second`."""
    if draft.purpose is not Purpose.AGREEMENT or not settings.rights.approvers:
        return []
    case = draft.case
    reasons = {
        "amount": Decimal(case.fields["claimed_amount"]) > settings.approval.second_above,
        "currency": case.fields["currency"] != "EUR",
        "corrected": not _HARMLESS_FIELDS.issuperset(case.corrections),
        "overruled": bool(case.overruled),
        "edited": bool(draft.is_edited),
        "fraud": any(finding["code"] in fraud.SIGNS for finding in case.findings),
    }
    return [reason for reason, holds in reasons.items() if holds]


def sign(work: UnitOfWork, draft: Draft, *, seal: str, confirmed: Collection[str]) -> bool:
    """Add the actor's approval of the draft as they saw it. True once it has all that it needs."""
    rights, case = work.settings.rights, draft.case
    access.require_approver(rights, work.actor)
    drafts.require_seal(draft, seal)
    drafts.require_recipient(draft)
    warnings = list(dict.fromkeys(finding.code for finding in warnings_to_confirm(draft)))
    if unconfirmed := [code for code in warnings if code not in confirmed]:
        raise Refused("unconfirmed", case=case.reference, codes=unconfirmed)
    # An approval lapses with its author's right to approve.
    signed = {rights.person(actor) for actor in draft.approved_by if access.is_approver(rights, actor)}
    needs_two = bool(second_approval_reasons(work.settings, draft))
    if needs_two and signed == {rights.person(work.actor)}:
        raise Refused("second-person-needed", case=case.reference)
    draft.approved_by = [*draft.approved_by, work.actor]
    is_complete = not needs_two or bool(signed)
    work.record(
        case,
        history.Approved(
            purpose=draft.purpose,
            amount=case.fields["claimed_amount"] if draft.purpose is Purpose.AGREEMENT else None,
            currency=case.fields["currency"],
            confirmed=warnings,
            seal=seal,
            alone=not rights.approvers,
            awaits_second=not is_complete,
        ),
    )
    return is_complete
