"""One pass: what is waiting, and what is due."""

from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass, field
from time import monotonic

from bot.desk import clockwork, intake, outages, outbox, queries
from bot.desk.carriers import Carrier, Unreachable
from bot.desk.desk import Desk
from bot.desk.search import indexing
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
    carriers = [(channel, wiring.carrier(channel, desk, show)) for channel in wiring.channels(desk.settings)]
    for inbox in wiring.inboxes(desk, once=True):
        try:
            with outages.watching(desk, inbox.name), closing(inbox):
                while inbox.collect():
                    pass
        except Unreachable as fault:
            tally.problems.append(str(fault))
    handled = intake.handle_pending(desk, meanwhile=lambda: deliver(desk, carriers, tally))
    tally.received = len(handled)
    with desk.look() as work:
        tally.unreadable = queries.count_cases(work, CaseKind.UNREADABLE, handled)
    try:
        tally.reminders = clockwork.tick(desk)
    finally:
        deliver(desk, carriers, tally)
    until = monotonic() + _SECONDS_TO_INDEX
    indexing.catch_up(desk, lambda: monotonic() > until)
    return tally


def deliver(desk: Desk, carriers: Iterable[tuple[Channel, Carrier]], tally: Tally) -> None:
    for channel, carrier in carriers:
        with closing(carrier):
            done = outbox.deliver_waiting(desk, channel, carrier)
        tally.sent += done.sent if channel is Channel.MAIL else 0
        tally.not_sent += done.failed
        if done.unreachable:
            tally.problems.append(str(done.unreachable))
