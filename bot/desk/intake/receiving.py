"""The one way in: a message's raw bytes are stored before anything reads them."""

from dataclasses import dataclass

from sqlalchemy import bindparam, insert, select

from bot.desk.unit_of_work import UnitOfWork
from bot.files import fingerprint
from bot.store.origin import Origin
from bot.store.tables import Message

# These run for every message, and building a statement costs more than running it.
_KNOWN = select(Message.id).where(Message.fingerprint == bindparam("mark"))
_KEEP = insert(Message).returning(Message.id)


@dataclass(frozen=True)
class Arrival:
    """A message as a door hands it in."""

    raw: bytes
    name: str
    origin: Origin


@dataclass(frozen=True)
class Receipt:
    """The id of the stored message, and whether this was the first time that it came."""

    message_id: int
    is_new: bool


def receive(work: UnitOfWork, arrival: Arrival) -> Receipt:
    """Keep the bytes, unless the same message has come before, through any door."""
    connection, mark = work.session.connection(), fingerprint(arrival.raw)
    if known := connection.scalar(_KNOWN, {"mark": mark}):
        return Receipt(known, is_new=False)
    row = {**vars(arrival), "fingerprint": mark, "received_at": work.now}
    return Receipt(connection.execute(_KEEP, row).scalar_one(), is_new=True)
