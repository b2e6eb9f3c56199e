"""A mail that a person approved, and that reached nobody: its case goes back to them."""

from collections.abc import Sequence

from sqlalchemy import select

from bot.desk import history
from bot.desk.cases.transitions import STATE_AFTER, Trigger, move
from bot.desk.payloads import mail_in
from bot.desk.unit_of_work import UnitOfWork
from bot.store.states import CaseState, Channel, Delivery, DraftState, Purpose
from bot.store.tables import Case, OutboxItem
from bot.writers.mail import Mail

_DRAFTED_FROM_WHAT_WAS_SENT = frozenset({Purpose.PAPER, Purpose.CLIENT_NOTICE})
_LOST = frozenset({Delivery.FAILED, Delivery.BOUNCED, Delivery.DISMISSED})


def reopen_after_bounce(work: UnitOfWork, case: Case, bounced: OutboxItem) -> bool:
    """Send the case back to review if its last mail has now reached nobody. Return whether it did."""
    return bounced in _lost_copies(work, case) and _reopen(case)


def reopen_for_a_new_recipient(work: UnitOfWork, case: Case) -> None:
    """Give up a refused mail and have it drafted anew: sending it again would only reach the old address."""
    refused = [copy for copy in _lost_copies(work, case) if copy.state is Delivery.FAILED]
    if refused and _reopen(case):
        for copy in refused:
            copy.state = Delivery.DISMISSED
        work.record(case, history.Dismissed(purpose=refused[0].purpose))


def _lost_copies(work: UnitOfWork, case: Case) -> Sequence[OutboxItem]:
    """Those of the last draft sent, one for each recipient. None if any has arrived, or still may."""
    if not case.sent_drafts:
        return ()
    draft = case.sent_drafts[-1]
    mail = Mail.from_plain(draft.mail)
    alike = select(OutboxItem).filter_by(case_id=case.id, channel=Channel.MAIL, purpose=draft.purpose.value)
    copies = work.session.scalars(alike.order_by(OutboxItem.id.desc()).limit(len(set(mail.recipients)))).all()
    return copies if all(copy.state in _LOST and mail_in(copy).body == mail.body for copy in copies) else ()


def _reopen(case: Case) -> bool:
    draft = case.sent_drafts[-1]
    if draft.purpose in _DRAFTED_FROM_WHAT_WAS_SENT and not case.state.is_final:
        # The state of a form or of an event, and its next draft, follow from what was sent.
        draft.state = DraftState.REPLACED
        return True
    if case.state is STATE_AFTER[draft.purpose]:
        move(case, Trigger.UNDELIVERED, CaseState.TO_REVIEW)
        return True
    return False
