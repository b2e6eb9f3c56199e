"""One pass: what is waiting, and what is due."""

from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass, field
from time import monotonic

from bot.desk import scheduler
from bot.desk.intake.processing import handle_pending
from bot.desk.outbox import delivery, outages
from bot.desk.outbox.transport import Transport, Unreachable
from bot.desk.search import indexing
from bot.desk.unit_of_work import Desk
from bot.desk.views import queries
from bot.service import wiring
from bot.store.states import CaseKind, Channel

# After an upgrade, each pass indexes some more of the old mail.
_SECONDS_TO_INDEX = 20


@dataclass
class Tally:
    received: int = 0
    unreadable: int = 0
    reminders: int = 0
    sent: int = 0
    not_sent: int = 0
    problems: list[str] = field(default_factory=list)

    @property
    def went_well(self) -> bool:
        return not (self.unreadable or self.not_sent or self.problems)


def run_once(desk: Desk, show: wiring.Show) -> Tally:
    tally = Tally()
    transports = [
        (channel, wiring.transport(channel, desk, show)) for channel in wiring.channels(desk.settings)
    ]
    for inbox in wiring.inboxes(desk, once=True):
        try:
            with outages.watching(desk, inbox.name), closing(inbox):
                while inbox.collect():
                    pass
        except Unreachable as fault:
            tally.problems.append(str(fault))
    handled = handle_pending(desk, meanwhile=lambda: deliver(desk, transports, tally))
    tally.received = len(handled)
    with desk.read_only() as work:
        tally.unreadable = queries.count_cases(work, CaseKind.UNREADABLE, handled)
    try:
        tally.reminders = scheduler.tick(desk)
    finally:
        deliver(desk, transports, tally)
    until = monotonic() + _SECONDS_TO_INDEX
    indexing.catch_up(desk, lambda: monotonic() > until)
    return tally


def deliver(desk: Desk, transports: Iterable[tuple[Channel, Transport]], tally: Tally) -> None:
    for channel, transport in transports:
        with closing(transport):
            done = delivery.deliver_waiting(desk, channel, transport)
        tally.sent += done.sent if channel is Channel.MAIL else 0
        tally.not_sent += done.failed
        if done.unreachable:
            tally.problems.append(str(done.unreachable))
