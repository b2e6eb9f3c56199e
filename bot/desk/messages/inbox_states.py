"""Changing the state of a message in the inbox."""

from sqlalchemy import select

from bot.desk import history
from bot.desk.payloads import (
    MailCard,
)
from bot.desk.unit_of_work import UnitOfWork
from bot.store.states import InboxState
from bot.store.tables import Case, InboxItem


def move(work: UnitOfWork, item: InboxItem, state: InboxState, line: history.MailLine) -> None:
    """Change the item's state, add to its history and redraw its card."""
    item.state = state
    work.record_on_mail(item.message_id, line)
    if item.told_at and work.settings.chat.is_on:
        work.post(MailCard(item.message_id, is_new=False))


def dismiss_with_its_case(work: UnitOfWork, case: Case, reason: str | None) -> None:
    """Dismiss the unreadable message that this case stands for, if it stands for one."""
    waiting = select(InboxItem).filter_by(case_id=case.id, state=InboxState.NEEDS_A_LOOK)
    for item in work.session.scalars(waiting).all():
        move(work, item, InboxState.DISMISSED, history.MailDismissed(reason))
