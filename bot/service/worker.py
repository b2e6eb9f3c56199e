"""A thread that repeats one step until the service stops, whatever the step raises."""

import logging
from collections.abc import Callable
from threading import Event, Thread
from time import monotonic

from bot.desk.outbox.transport import Unreachable

log = logging.getLogger(__name__)

_FIRST_PAUSE = 0.5
_LONGEST_PAUSE = 60
# Every commit wakes every worker, and a backlog makes hundreds a second.
_SHORTEST_REST = 0.03
# Longer than the slowest file may take to read.
_STALLED_AFTER = 900


class Worker(Thread):
    """With `period`, it rests between steps, until woken. Without, the step does its own waiting."""

    def __init__(
        self, name: str, step: Callable[[Callable[[], bool]], object], stop: Event, period: float = 0
    ) -> None:
        super().__init__(name=name, daemon=True)
        self._step = step
        self._stopping = stop
        self._period = period
        self._woken = Event()
        self._last_seen = monotonic()
        # As on a full disk, where the database still answers and nothing can be stored.
        self._is_failing = False

    def is_stalled(self) -> bool:
        return self._is_failing or not self.is_alive() or monotonic() - self._last_seen > _STALLED_AFTER

    def should_stop(self) -> bool:
        """For a long step to call as it goes, which also shows that it is not stuck."""
        self._last_seen = monotonic()
        return self._stopping.is_set()

    def wake(self) -> None:
        self._woken.set()

    def run(self) -> None:
        pause = _FIRST_PAUSE
        while not self.should_stop():
            self._woken.clear()
            try:
                self._step(self.should_stop)
            except Unreachable as fault:
                self._is_failing = False
                log.warning("%s; trying again in %g s", fault, fault.wait or pause)
                self._last_seen += fault.wait or 0
                self._stopping.wait(fault.wait or pause)
            except Exception:
                log.exception("%s failed; trying again in %g s", self.name, pause)
                self._is_failing = True
                self._stopping.wait(pause)
            else:
                self._is_failing, pause = False, _FIRST_PAUSE
                self._rest()
                continue
            pause = min(2 * pause, _LONGEST_PAUSE)

    def _rest(self) -> None:
        if self._period:
            self._stopping.wait(_SHORTEST_REST)
            self._woken.wait(self._period)
