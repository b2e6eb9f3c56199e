"""Finding a message, or its item in the inbox, by its id."""

import re

from sqlalchemy import Select, select

from bot.desk.unit_of_work import UnitOfWork
from bot.errors import Refused
from bot.store.states import InboxState, Outcome
from bot.store.tables import InboxItem, Message

_MAIL_ID = re.compile(r"(?i)(mail-?)?([0-9]{1,9})")


def is_mail_id(text: str) -> bool:
    """Tell whether this names a message.

    Where a case may be meant, a bare number is a case's.

    >>> is_mail_id("mail-12"), is_mail_id("12")
    (True, False)
    """
    match = _MAIL_ID.fullmatch(text.strip())
    return bool(match and match[1])


def message_named(work: UnitOfWork, reference: str) -> Message:
    """The message with this id: MAIL-12, or just 12."""
    match = _MAIL_ID.fullmatch(reference.strip())
    message = work.session.get(Message, int(match[2])) if match else None
    if message is None:
        raise Refused("no-such-mail", text=reference)
    if message.outcome is Outcome.ERASED:
        raise Refused("mail-is-erased", mail=message.reference)
    return message


def item_named(work: UnitOfWork, reference: str) -> InboxItem:
    """The inbox's item for that message, dealt with or not."""
    message = message_named(work, reference)
    if (item := work.session.get(InboxItem, message.id)) is None:
        raise Refused("not-in-the-inbox", mail=message.reference)
    return item


def waiting_item(work: UnitOfWork, reference: str) -> InboxItem:
    """The inbox's item for that message, refused if someone has dealt with it: two people may click at once."""
    item = item_named(work, reference)
    if item.state.is_dealt_with:
        raise Refused("mail-is-dealt-with", mail=item.message.reference, state=item.state)
    return item


def in_state(*states: InboxState) -> Select[int]:
    """The ids of the messages in these states."""
    return select(InboxItem.message_id).where(InboxItem.state.in_(states))
