"""The life of a draft: written, copied to the Drafts folder, then replaced or sent."""

import json
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256

from sqlalchemy import select

from bot.desk import history
from bot.desk.outbox.posting import post_mail
from bot.desk.payloads import DraftCopy, DraftRemoval
from bot.desk.unit_of_work import UnitOfWork
from bot.errors import Refused
from bot.plain import plain
from bot.store.columns import Json
from bot.store.states import Delivery, DraftState, Purpose
from bot.store.tables import Case, Draft, OutboxItem
from bot.writers.mail import Mail, one_line


@dataclass(frozen=True)
class ProposedDraft:
    """A mail that the bot would send if a person agreed."""

    purpose: Purpose
    mail: Mail

    @cached_property
    def plain_mail(self) -> Json:
        """The mail as it is stored and compared, converted once however many ask."""
        return dict(plain(self.mail))


def sync(work: UnitOfWork, case: Case, proposal: ProposedDraft | None) -> None:
    """Keep the waiting draft for as long as the facts behind it stand, and no longer."""
    waiting = case.waiting_draft
    if waiting and proposal and waiting.basis == _basis(case, proposal):
        return
    if waiting:
        _retire(work, waiting, DraftState.REPLACED)
    if proposal:
        _copy(work, write(work, case, proposal))
        work.record(case, history.Drafted(purpose=proposal.purpose))


def write(work: UnitOfWork, case: Case, proposal: ProposedDraft) -> Draft:
    """Store a proposed draft as the case's waiting one."""
    draft = Draft(
        case=case,
        purpose=proposal.purpose,
        state=DraftState.WAITING,
        basis=_basis(case, proposal),
        mail=proposal.plain_mail,
        facts=case.fields,
        written_body=proposal.mail.body,
        copy_id="",
        approved_by=[],
    )
    work.session.add(draft)
    return draft


def edit(
    work: UnitOfWork, case: Case, *, subject: str | None, body: str | None, seen: str | None = None
) -> None:
    """Reword the waiting draft. A person's words stand until the facts change, and void any approval so far."""
    draft = case.waiting_draft
    if draft is None:
        raise Refused("nothing-to-approve", case=case.reference, state=case.state)
    if seen:
        require_seal(draft, seen)
    mail = {
        **draft.mail,
        "subject": draft.mail["subject"] if subject is None else one_line(subject),
        "body": draft.mail["body"] if body is None else body.strip() + "\n",
    }
    for name in ("subject", "body"):
        if not mail[name].strip():
            raise Refused("empty-text", name=name)
    if mail != draft.mail:
        _retire(work, draft, DraftState.WAITING)
        draft.mail, draft.is_edited, draft.approved_by = mail, True, []
        _copy(work, draft)
        work.record(case, history.Edited(subject=mail["subject"], body=mail["body"]))


def send(work: UnitOfWork, draft: Draft) -> None:
    """Put the draft in the outbox, and take away its copy in the Drafts folder."""
    require_recipient(draft)
    mail = Mail.from_plain(draft.mail)
    post_mail(work, draft.purpose, mail, draft.case)
    _retire(work, draft, DraftState.SENT)
    work.record(draft.case, history.Sent(purpose=draft.purpose, to=mail.recipients))


def recall_agreement(work: UnitOfWork, case: Case) -> None:
    """Take out of the outbox any agreement that has not left: one that is undone must not leave."""
    held = (Delivery.WAITING, Delivery.FAILED, Delivery.IN_DOUBT)
    unsent = (
        select(OutboxItem)
        .filter_by(case_id=case.id, purpose=Purpose.AGREEMENT)
        .where(OutboxItem.state.in_(held))
    )
    for item in work.session.scalars(unsent).all():
        item.state = Delivery.DISMISSED
        work.record(case, history.Dismissed(purpose=item.purpose))


def require_recipient(draft: Draft) -> None:
    """Refuse a draft that is addressed to nobody."""
    if not Mail.from_plain(draft.mail).recipients:
        raise Refused("no-recipient", case=draft.case.reference)


def require_seal(draft: Draft, seen: str) -> None:
    """Refuse if the draft is no longer the one that the person has seen."""
    if seen != seal(draft):
        raise Refused("draft-changed", case=draft.case.reference)


def seal(draft: Draft) -> str:
    """A digest of the exact words and figures that a person is shown, for their approval to quote."""
    return _digest(draft.basis, draft.mail)[:16]


def latest_seal(case: Case) -> str:
    """Give the seal of the waiting draft or, once it is sent, of what was agreed."""
    draft = case.waiting_draft or next(reversed(case.sent_drafts), None)
    return seal(draft) if draft else ""


def _basis(case: Case, proposal: ProposedDraft) -> str:
    return _digest(
        case.fields, case.result, case.findings, {"purpose": proposal.purpose, "mail": proposal.plain_mail}
    )


def _digest(*facts: object) -> str:
    return sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()


def _copy(work: UnitOfWork, draft: Draft) -> None:
    draft.copy_id = work.new_message_id()
    work.post(DraftCopy(draft.copy_id, _mailbox_of(draft.case), Mail.from_plain(draft.mail)), draft.case)


def _retire(work: UnitOfWork, draft: Draft, state: DraftState) -> None:
    draft.state = state
    if draft.copy_id:
        # A copy left behind could be sent by hand: a second time, or with figures that no longer hold.
        work.post(DraftRemoval(draft.copy_id, _mailbox_of(draft.case)), draft.case)


def _mailbox_of(case: Case) -> str | None:
    message = (case.parent or case).first_message
    return message.origin.mailbox if message else None
