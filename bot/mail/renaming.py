"""A new host or folder in the settings is often the same mailbox, whose unread mail must not be skipped."""

import re
from datetime import datetime

from sqlalchemy import select

from bot.desk.unit_of_work import UnitOfWork
from bot.store.tables import Cursor, Message

_KEY = re.compile(r"(?P<account>[^@]*?)(?:@.*?)? on (?P<host>\S*), (?P<folder>.*)", re.DOTALL)
# Mail moved into a folder keeps its old date, so the last one read need not be the latest.
_MAILS_LOOKED_AT = 100


def left_off_under_another_name(work: UnitOfWork, key: str) -> datetime | None:
    """When its last mail arrived, if a mailbox like it has left the settings and has no other successor."""
    watched = {mailbox.key for mailbox in work.settings.mailbox}
    cursors = work.session.scalars(select(Cursor)).all()
    successors = [cursor.mailbox for cursor in cursors if cursor.mailbox in watched]
    moments = [
        moment
        for cursor in cursors
        if _are_alike(cursor.mailbox, key)
        and not any(_are_alike(cursor.mailbox, successor) for successor in successors)
        for moment in _arrivals(work, cursor)
    ]
    return max(moments, default=None)


def _are_alike(key: str, other: str) -> bool:
    """
    >>> _are_alike("ost on a.example, INBOX", "OST@lutece.example on b.example, Inbox")
    True
    >>> _are_alike("ost on a.example, INBOX", "claims on a.example, INBOX")
    False
    """
    first, second = _KEY.fullmatch(key.casefold()), _KEY.fullmatch(other.casefold())
    if not (first and second):
        return False
    same = {part for part in _KEY.groupindex if first[part] == second[part]}
    return same > {"account"}


def _arrivals(work: UnitOfWork, cursor: Cursor) -> list[datetime]:
    its_mail = select(Message.origin).where(Message.origin["mailbox"].as_string() == cursor.mailbox)
    origins = work.session.scalars(its_mail.order_by(Message.id.desc()).limit(_MAILS_LOOKED_AT))
    arrivals = [origin.arrived_at for origin in origins if origin.arrived_at]
    return [*arrivals, *filter(None, [cursor.ignore_before])]
