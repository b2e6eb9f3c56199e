"""The one way in: store the raw bytes, and only then read them."""

import logging
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from time import monotonic

from sqlalchemy import bindparam, insert, select

from bot import readers
from bot.desk.desk import Desk, Work
from bot.desk.filing import file_reading
from bot.desk.read_ahead import ReadAhead
from bot.errors import cause_of
from bot.files import fingerprint
from bot.readers.document import Document, Kind, Reading
from bot.rules.findings import error
from bot.store.columns import Json
from bot.store.database import is_an_outage
from bot.store.states import Outcome
from bot.store.tables import Message

log = logging.getLogger(__name__)

_BATCH = 50
_BATCH_SECONDS = 0.2
# These run for every message, and building a statement costs more than running it.
_KNOWN = select(Message.id).where(Message.fingerprint == bindparam("mark"))
_KEEP = insert(Message).returning(Message.id)
_PENDING = select(Message.id).filter_by(outcome=Outcome.PENDING).order_by(Message.id).limit(bindparam("most"))
_STORED = select(Message.raw, Message.name).where(Message.id == bindparam("number"))


@dataclass(frozen=True)
class Arrival:
    """`origin` says which door it came through, for whoever must answer there."""

    raw: bytes
    name: str
    origin: Json


@dataclass(frozen=True)
class Receipt:
    message_id: int
    is_new: bool


def receive(work: Work, arrival: Arrival) -> Receipt:
    """Keep the bytes, unless the same message has come before, through any door."""
    connection, mark = work.session.connection(), fingerprint(arrival.raw)
    if known := connection.scalar(_KNOWN, {"mark": mark}):
        return Receipt(known, is_new=False)
    row = {**vars(arrival), "fingerprint": mark, "received_at": work.now}
    return Receipt(connection.execute(_KEEP, row).scalar_one(), is_new=True)


def handle_pending(desk: Desk, stopping: Callable[[], bool] = lambda: False) -> list[int]:
    """Read and file the messages that wait, in order. Returns those that this call handled."""
    handled: list[int] = []
    ready: dict[int, Reading] = {}
    with closing(ReadAhead(desk)) as ahead:
        while not stopping() and has_pending(desk):
            # Replicas take turns, a batch each: the order of arrival matters to the books and to events.
            with desk.database.turn("reader") as is_ours:
                if not is_ours:
                    break
                waiting = _pending(desk, 2 * _BATCH)
                ready = {
                    one: reading for one, reading in (ready | ahead.finished()).items() if one in waiting
                }
                ahead.start([one for one in waiting[_BATCH:] if one not in ready])
                handled += _handle(desk, _read_some(desk, waiting[:_BATCH], ready))
    return handled


def handle(desk: Desk, message_id: int) -> None:
    _handle(desk, _read_some(desk, [message_id], {}))


def has_pending(desk: Desk) -> bool:
    return bool(_pending(desk, 1))


def _pending(desk: Desk, most: int) -> Sequence[int]:
    with desk.database.engine.connect() as connection:
        return connection.scalars(_PENDING, {"most": most}).all()


def _read_some(desk: Desk, message_ids: Sequence[int], ready: Mapping[int, Reading]) -> dict[int, Reading]:
    """Outside any transaction, since it can be slow; and not for long, since the first ones wait for the last."""
    readings, until = {}, monotonic() + _BATCH_SECONDS
    for message_id in message_ids:
        readings[message_id] = ready.get(message_id) or _read(desk, message_id)
        if monotonic() > until:
            break
    return readings


def _read(desk: Desk, message_id: int) -> Reading:
    with desk.database.engine.connect() as connection:
        raw, name = connection.execute(_STORED, {"number": message_id}).one()
    try:
        return readers.read(raw, name, desk.settings.columns)
    except Exception as fault:
        return _for_a_person(message_id, Reading(None, []), fault)


def _handle(desk: Desk, readings: dict[int, Reading]) -> list[int]:
    """In one transaction if all goes well. Otherwise one by one, so that a fault costs its own message only."""
    try:
        return _file(desk, readings)
    except Exception as fault:
        if is_an_outage(fault):
            # No message is at fault: they stay pending.
            raise
        if len(readings) > 1:
            return [filed for one, reading in readings.items() for filed in _handle(desk, {one: reading})]
        return _file(desk, {one: _for_a_person(one, reading, fault) for one, reading in readings.items()})


def _file(desk: Desk, readings: dict[int, Reading]) -> list[int]:
    with desk.work() as work:
        still_pending = select(Message).where(Message.id.in_(readings), Message.outcome == Outcome.PENDING)
        messages = work.session.scalars(still_pending.order_by(Message.id)).all()
        for message in messages:
            file_reading(work, message, _with_its_problem(message, readings[message.id]))
    for message in messages:
        log.info("message %s: %s", message.id, message.outcome)
    return [message.id for message in messages]


def _with_its_problem(message: Message, reading: Reading) -> Reading:
    """The door knows when what it was handed is not the real message."""
    if not (problem := message.origin.get("problem")):
        return reading
    stand_in = Document(Kind.UNREADABLE, message.name, findings=[error(problem)])
    return replace(reading, documents=[*reading.documents, stand_in])


def _for_a_person(message_id: int, reading: Reading, fault: Exception) -> Reading:
    log.error("message %s could not be filed", message_id, exc_info=fault)
    finding = error("not-filed", message=message_id, cause=cause_of(fault))
    return Reading(reading.envelope, [Document(Kind.UNREADABLE, "", findings=[finding])])
