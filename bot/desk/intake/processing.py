"""Reading the stored messages that wait, and filing them in batches."""

import logging
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import wait
from contextlib import closing
from dataclasses import replace
from itertools import islice

from sqlalchemy import bindparam, select

from bot.desk.inbox import alerts
from bot.desk.intake.filing import file_reading
from bot.desk.intake.lanes import Lanes, Ticket
from bot.desk.intake.order import ready_to_file
from bot.desk.unit_of_work import Desk
from bot.errors import cause_of
from bot.readers.document import Document, Kind, Reading
from bot.rules.findings import error
from bot.store.database import is_an_outage
from bot.store.states import Outcome
from bot.store.tables import Message

log = logging.getLogger(__name__)

_BATCH = 50
_BATCH_SECONDS = 0.2
_BACKLOG = 10
# Readings that wait for their turn are held in memory.
_MOST_IN_HAND = 1000
_PENDING = select(Message.id).filter_by(outcome=Outcome.PENDING).order_by(Message.id).limit(bindparam("most"))


def handle_pending(
    desk: Desk, stopping: Callable[[], bool] = lambda: False, meanwhile: Callable[[], object] = lambda: None
) -> list[int]:
    """Read and file the messages that wait, and return those that this call handled.

    `meanwhile` is called when some have been filed and the rest wait for a slow one.
    """
    if not _pending(desk, 1):
        return []
    # One replica reads at a time: the order of arrival matters to the books and to events.
    with desk.database.try_lock("reader") as is_ours, closing(Lanes(desk)) as lanes:
        return _work_through(desk, lanes, stopping, meanwhile) if is_ours else []


def handle_message(desk: Desk, message_id: int) -> None:
    """Read and file one message, for a person who waits for it."""
    with closing(Lanes(desk)) as lanes:
        _handle(desk, {message_id: _reading_of(lanes.admit(message_id, at_leisure=True))})
    alerts.announce(desk)


def has_backlog(desk: Desk) -> bool:
    """Whether many messages wait, and not just a slow one or two."""
    return len(_pending(desk, _BACKLOG)) == _BACKLOG


def _pending(desk: Desk, most: int) -> Sequence[int]:
    with desk.database.engine.connect() as connection:
        return connection.scalars(_PENDING, {"most": most}).all()


def _work_through(
    desk: Desk, lanes: Lanes, stopping: Callable[[], bool], meanwhile: Callable[[], object]
) -> list[int]:
    handled: list[int] = []
    tickets: dict[int, Ticket] = {}
    held_up = announced = 0
    while not stopping() and (waiting := _pending(desk, min(held_up + 2 * _BATCH, _MOST_IN_HAND))):
        tickets = {number: tickets.get(number) or lanes.admit(number) for number in waiting}
        # Long enough to fill a batch, but not for long, since the first ones wait for the last.
        wait([tickets[number].reading for number in waiting[: held_up + _BATCH]], _BATCH_SECONDS)
        if batch := list(islice(ready_to_file(tickets.values()), _BATCH)):
            handled += _handle(desk, {ticket.message_id: _reading_of(ticket) for ticket in batch})
            for ticket in batch:
                del tickets[ticket.message_id]
        is_stuck = any(ticket.slow_since and not ticket.reading.done() for ticket in tickets.values())
        held_up = _count_held_up(tickets.values()) if is_stuck else 0
        if is_stuck and not batch and announced < len(handled):
            announced = len(handled)
            meanwhile()
    return handled


def _count_held_up(tickets: Iterable[Ticket]) -> int:
    return sum(bool(ticket.slow_since) or ticket.reading.done() for ticket in tickets)


def _reading_of(ticket: Ticket) -> Reading:
    try:
        return ticket.reading.result()
    except Exception as fault:
        # No message is at fault if the database is away, or a worker cannot be started.
        if is_an_outage(fault) or isinstance(fault, OSError):
            raise
        return _for_a_person(ticket.message_id, Reading(None, []), fault)


def _handle(desk: Desk, readings: dict[int, Reading]) -> list[int]:
    """In one transaction if all goes well. Otherwise one by one, so that a fault costs its own message only."""
    try:
        return _file(desk, readings)
    except Exception as fault:
        if is_an_outage(fault):
            # No message is at fault: they stay pending.
            raise
        if len(readings) > 1:
            return [
                filed
                for message_id, reading in readings.items()
                for filed in _handle(desk, {message_id: reading})
            ]
        return _file(
            desk,
            {
                message_id: _for_a_person(message_id, reading, fault)
                for message_id, reading in readings.items()
            },
        )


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
    if not (problem := message.origin.problem):
        return reading
    stand_in = Document(Kind.UNREADABLE, message.name, findings=[error(problem)])
    return replace(reading, documents=[*reading.documents, stand_in])


def _for_a_person(message_id: int, reading: Reading, fault: Exception) -> Reading:
    log.error("message %s could not be filed", message_id, exc_info=fault)
    finding = error("not-filed", message=message_id, cause=cause_of(fault))
    return Reading(reading.envelope, [Document(Kind.UNREADABLE, "", findings=[finding])], text=reading.text)
