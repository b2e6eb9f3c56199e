"""Changing the state of a message in the inbox."""

from sqlalchemy import select

from bot.desk.unit_of_work import UnitOfWork
from bot.store.states import Channel, InboxState
from bot.store.tables import Case, InboxItem, MailHistoryEntry


def move(work: UnitOfWork, item: InboxItem, state: InboxState, action: str, /, **details: object) -> None:
    """Change the item's state, add to its history and redraw its post. `mail-history.<action>` words the entry."""
    item.state = state
    work.session.add(
        MailHistoryEntry(
            message_id=item.message_id,
            at=work.now,
            actor=work.actor,
            action=action,
            details=work.stamped(details),
        )
    )
    if item.told_at and work.settings.chat.is_on:
        work.post(Channel.CHAT, "mail-card", {"message": item.message_id, "is_new": False})


def dismiss_with_its_case(work: UnitOfWork, case: Case, reason: str | None) -> None:
    """To close the case of an unreadable message is to dismiss the message."""
    waiting = select(InboxItem).filter_by(case_id=case.id, state=InboxState.NEEDS_A_LOOK)
    for item in work.session.scalars(waiting).all():
        move(work, item, InboxState.DISMISSED, "dismissed", reason=reason)
