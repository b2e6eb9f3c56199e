"""Stand-ins, kept unread until the real mail comes or it is time to tell a person.

A stand-in is stored like any message, so that it outlives a restart and its own removal from the mailbox.
A mark says that it is held, and when its mail was last asked for.
"""

import logging
from dataclasses import dataclass, replace
from datetime import timedelta

from sqlalchemy import select

from bot.desk.intake.receiving import Arrival, receive
from bot.desk.unit_of_work import UnitOfWork
from bot.mail.stand_ins import identity
from bot.store.states import Outcome
from bot.store.tables import Mark, Message

log = logging.getLogger(__name__)

_ASK_EVERY = timedelta(minutes=2)
_PATIENCE = timedelta(minutes=30)
_MARK = "stand-in:"


@dataclass(frozen=True)
class _Held:
    message: Message
    mark: Mark

    def stands_for(self, arrival: Arrival) -> bool:
        origin = self.message.origin
        if (origin.uid_validity, origin.uid) == (arrival.origin.uid_validity, arrival.origin.uid):
            return True
        # After a scan, the whole mail comes under a new UID.
        return origin.identity is not None and origin.identity == identity(arrival.raw)


class Holding:
    """The stand-ins of one mailbox, within one transaction."""

    def __init__(self, work: UnitOfWork, mailbox: str) -> None:
        self._work = work
        marks = work.session.scalars(select(Mark).where(Mark.name.startswith(_MARK))).all()
        every = [
            _Held(work.session.get_one(Message, int(mark.name.removeprefix(_MARK))), mark) for mark in marks
        ]
        self._held = [held for held in every if held.message.origin.mailbox == mailbox]

    def due(self) -> list[Message]:
        """Those whose mail should be asked for again."""
        return [held.message for held in self._held if self._work.now - held.mark.at >= _ASK_EVERY]

    def admit(self, arrival: Arrival, problem: str | None) -> None:
        """Store a mail. A real one takes the place of its stand-in."""
        earlier = [held for held in self._held if held.stands_for(arrival)]
        if problem is None:
            receive(self._work, arrival)
            for held in earlier:
                self._release(held)
                # Emptied, so that reading stored mail again does not find the same claim twice.
                if held.message.outcome is Outcome.HELD:
                    held.message.raw, held.message.outcome = b"", Outcome.ERASED
        elif not earlier:
            self._hold(arrival, problem)

    def note_asked(self, asked: list[Message]) -> None:
        numbers = {message.id for message in asked}
        for held in [held for held in self._held if held.message.id in numbers]:
            held.mark.at = self._work.now
            if self._work.now - held.message.received_at >= _PATIENCE:
                self._release(held)
                held.message.outcome = Outcome.PENDING

    def _hold(self, arrival: Arrival, problem: str) -> None:
        origin = replace(arrival.origin, problem=problem, identity=identity(arrival.raw))
        receipt = receive(self._work, Arrival(arrival.raw, arrival.name, origin))
        if not receipt.is_new:
            return
        log.info("message %s: held, %s", receipt.message_id, problem)
        message = self._work.session.get_one(Message, receipt.message_id)
        message.outcome = Outcome.HELD
        mark = Mark(name=f"{_MARK}{message.id}", at=self._work.now)
        self._work.session.add(mark)
        self._held.append(_Held(message, mark))

    def _release(self, held: _Held) -> None:
        self._held.remove(held)
        self._work.session.flush()
        self._work.session.delete(held.mark)
