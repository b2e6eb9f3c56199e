"""The service as it runs: a thread for each mailbox, one that reads, one that indexes, and one for each way out."""

import logging
from collections.abc import Callable
from contextlib import closing
from functools import partial
from threading import Event, Lock
from time import monotonic

from apscheduler.schedulers.background import BackgroundScheduler

from bot import web
from bot.desk import scheduler
from bot.desk.intake.processing import handle_pending, has_backlog
from bot.desk.outbox import delivery, outages
from bot.desk.outbox.transport import Transport
from bot.desk.search import indexing
from bot.desk.unit_of_work import Desk
from bot.errors import SettingsError
from bot.rules.business_days import PARIS
from bot.service import wiring
from bot.service.monitoring import Monitor
from bot.service.worker import Worker
from bot.slack.app import SlackDoor
from bot.store.states import Channel

log = logging.getLogger(__name__)

# Other processes write to the database too, and cannot wake a thread of this one.
_LOOK_EVERY_SECONDS = 1
_TICK_SECONDS = 10
_SECONDS_TO_FINISH = 20

Stopping = Callable[[], bool]


class Service:
    def __init__(self, desk: Desk, show: wiring.Show) -> None:
        self._desk = desk
        self._stop = Event()
        self._is_clock_failing = False
        self._inboxes = wiring.inboxes(desk, once=False)
        self._transports = {
            channel: wiring.transport(channel, desk, show) for channel in wiring.channels(desk.settings)
        }
        self._busy = {channel: Lock() for channel in self._transports}
        self._slack = SlackDoor(desk) if desk.settings.slack.channel else None
        steps: dict[str, Callable[[Stopping], object]] = {
            "reader": self._read,
            "indexer": self._index,
            **{
                channel: partial(self._send, channel, transport)
                for channel, transport in self._transports.items()
            },
            **({"slack-events": partial(self._listen, self._slack)} if self._slack else {}),
        }
        self._workers = [Worker(name, step, self._stop, _LOOK_EVERY_SECONDS) for name, step in steps.items()]
        self._workers += [
            Worker(inbox.name, partial(self._watch, inbox), self._stop) for inbox in self._inboxes
        ]
        desk.on_commit = self._wake
        self._stop_monitor = self._monitor()
        # The scheduler is only the clock. What is due is in the database, where no late start can lose it.
        self._clock = BackgroundScheduler(timezone=PARIS, job_defaults={"misfire_grace_time": None})
        self._clock.add_job(self.tick, "interval", seconds=_TICK_SECONDS)

    def run(self) -> None:
        """Work until `stop` is called, and then finish what is in hand."""
        outages.forget_all_but(self._desk, [worker.name for worker in self._workers])
        self.tick()
        self._clock.start()
        for worker in self._workers:
            worker.start()
        log.info("watching %s", "; ".join(inbox.name for inbox in self._inboxes))
        self._stop.wait()
        self._clock.shutdown()
        if self._slack:
            self._slack.close()
        deadline = monotonic() + _SECONDS_TO_FINISH
        self._wake()
        for worker in self._workers:
            worker.join(max(0, deadline - monotonic()))
        if not any(worker.is_alive() for worker in self._workers):
            for inbox in self._inboxes:
                inbox.close()
        self._stop_monitor()
        log.info("stopped")

    def stop(self) -> None:
        self._stop.set()

    def tick(self) -> None:
        try:
            scheduler.tick(self._desk)
        except Exception:
            log.exception("the clock failed; trying again within %g s", _TICK_SECONDS)
            self._is_clock_failing = True
        else:
            self._is_clock_failing = False

    def _wake(self) -> None:
        for worker in self._workers:
            worker.wake()

    def _stalled(self) -> list[str]:
        stalled = [worker.name for worker in self._workers if worker.is_stalled()]
        return [*stalled, "clock"] if self._is_clock_failing else stalled

    def _monitor(self) -> Callable[[], None]:
        settings = self._desk.settings.monitoring
        monitor = Monitor(self._desk, self._stalled)
        try:
            if settings.port:
                return web.serve(monitor, settings.host, settings.port, threads=2, setting="monitoring.port")
        except SettingsError as fault:
            # A second replica on one host finds the default port taken, which is no reason not to work.
            if "port" in settings.model_fields_set:
                raise
            log.warning("%s", fault)
        return lambda: None

    def _watch(self, inbox: wiring.Inbox, _stopping: Stopping) -> None:
        with outages.watching(self._desk, inbox.name):
            found = inbox.collect()
        if not found:
            inbox.wait(self._stop.wait)

    def _listen(self, door: SlackDoor, _stopping: Stopping) -> None:
        with outages.watching(self._desk, "slack-events"):
            door.step()

    def _read(self, stopping: Stopping) -> None:
        if handle_pending(self._desk, stopping):
            self.tick()

    def _index(self, stopping: Stopping) -> None:
        if not indexing.is_behind(self._desk):
            return
        with self._desk.database.try_lock("indexer") as is_ours:
            if is_ours:
                # Search can wait for a backlog to be acknowledged.
                indexing.catch_up(self._desk, lambda: stopping() or has_backlog(self._desk), self._stop)

    def _send(self, channel: Channel, transport: Transport, stopping: Stopping) -> None:
        # Copies of drafts can wait for a backlog to be acknowledged.
        if channel is Channel.DRAFTS and (self._busy[Channel.MAIL].locked() or has_backlog(self._desk)):
            return
        # Servers drop an idle link, and some count the open ones.
        with self._busy[channel], closing(transport):
            done = delivery.deliver_waiting(self._desk, channel, transport, stopping)
        if done.sent or done.unreachable:
            with outages.watching(self._desk, channel):
                if done.unreachable:
                    raise done.unreachable
