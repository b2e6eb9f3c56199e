"""Lanes for quick, slow and very slow messages, each with a thread and a worker.

Nobody knows beforehand how long a message will take. So it tries a lane and, if it outlasts that lane's
patience, starts afresh in the next. Only the last lane waits as long as a file is allowed.
"""

from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from threading import Event
from time import monotonic

from sqlalchemy import bindparam, select

from bot import readers
from bot.desk.unit_of_work import Desk
from bot.files.isolation import OutOfPatience, Patience
from bot.readers.document import Reading
from bot.store.tables import Message

PATIENCE_SECONDS = (3, 20, None)
# A larger message is seldom a claim, and starts in the second lane.
_LARGEST_QUICK_BYTES = 400_000
_HEADER_BYTES = 20_000
_STORED = select(Message.raw, Message.name).where(Message.id == bindparam("number"))


@dataclass
class Ticket:
    """A message in the lanes. `head` is its first bytes, and `slow_since` when it was known not to be quick."""

    message_id: int
    head: bytes = b""
    slow_since: float | None = None
    reading: Future[Reading] = field(default_factory=Future)


class Lanes:
    """The threads that read messages. Closing them abandons what is being read, which stays pending."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._closed = Event()
        self._lanes = [ThreadPoolExecutor(1, f"lane-{rank}") for rank in range(len(PATIENCE_SECONDS))]

    def admit(self, message_id: int, *, at_leisure: bool = False) -> Ticket:
        """Start reading a message: in the last lane at once, if no other waits behind it."""
        ticket, lane = Ticket(message_id), len(self._lanes) - 1 if at_leisure else 0
        self._lanes[lane].submit(self._read, ticket, lane)
        return ticket

    def close(self) -> None:
        """Stop reading, and wait for the threads to end."""
        self._closed.set()
        for lane in self._lanes:
            lane.shutdown(cancel_futures=True)

    def _read(self, ticket: Ticket, lane: int) -> None:
        try:
            if reading := self._try(ticket, lane):
                ticket.reading.set_result(reading)
            elif not self._closed.is_set():
                ticket.slow_since = ticket.slow_since or monotonic()
                self._lanes[lane + 1].submit(self._read, ticket, lane + 1)
        except Exception as fault:
            ticket.reading.set_exception(fault)

    def _try(self, ticket: Ticket, lane: int) -> Reading | None:
        with self._desk.database.engine.connect() as connection:
            raw, name = connection.execute(_STORED, {"number": ticket.message_id}).one()
        ticket.head = raw[:_HEADER_BYTES]
        if lane or len(raw) <= _LARGEST_QUICK_BYTES:
            with suppress(OutOfPatience):
                patience = Patience(PATIENCE_SECONDS[lane], self._closed)
                return readers.read(raw, name, self._desk.settings.columns, patience=patience)
        return None
