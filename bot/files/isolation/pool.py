"""Workers as the service sees them. They are kept from one job to the next: starting one takes longer than most."""

import atexit
import logging
import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from selectors import EVENT_READ, DefaultSelector
from tempfile import TemporaryFile
from threading import BoundedSemaphore, Event
from time import monotonic
from typing import IO, Any

from bot.files.faults import CannotOpen, Cause
from bot.files.isolation.worker import NO_STEP, Job

log = logging.getLogger(__name__)

# A worker opens outside files, so it is given none of the service's secrets.
_INHERITED = ("PATH", "LANG", "LC_ALL", "TMPDIR", "TESSDATA_PREFIX", "LD_LIBRARY_PATH")
_MOST_AT_WORK = 6
_MOST_IDLE = 2
_LOOK_EVERY_SECONDS = 0.1
# A worker keeps its own time. Beyond this much more, it has failed to start or has been frozen.
_GRACE_SECONDS = 60


@dataclass
class WorkerLost(Exception):
    """The worker ended with no answer, during that step if it was in one."""

    cause: Cause
    step: bytes | None


class Worker:
    """One process, for one job at a time."""

    def __init__(self) -> None:
        self._notepad = _scratch_file()
        environment = {name: os.environ[name] for name in _INHERITED if name in os.environ}
        environment["PYTHONPATH"] = os.pathsep.join(map(os.path.abspath, sys.path))
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", str(__package__), str(self._notepad.fileno())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            pass_fds=[self._notepad.fileno()],
            env=environment,
            start_new_session=True,
        )
        assert self._process.stdin is not None
        assert self._process.stdout is not None
        self._jobs, self._answers = self._process.stdin, self._process.stdout
        self._selector = DefaultSelector()
        self._selector.register(self._answers, EVENT_READ)

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def run(self, job: Job, abandoned: Event) -> Any:
        """The job's result. Raises the CannotOpen that the job raised, or WorkerLost."""
        request = pickle.dumps(job)
        try:
            self._jobs.write(request)
            self._jobs.flush()
            self._wait(job.seconds + _GRACE_SECONDS, abandoned)
            outcome, faults = pickle.load(self._answers)
        except (OSError, EOFError, pickle.UnpicklingError) as fault:
            step = os.pread(self._notepad.fileno(), len(NO_STEP), 0) or NO_STEP
            self.stop()
            is_late = isinstance(fault, TimeoutError) or self._process.returncode == -signal.SIGALRM
            cause = Cause.TIMED_OUT if is_late else Cause.CRASHED
            raise WorkerLost(cause, None if step == NO_STEP else step) from None
        except BaseException:
            self.stop()
            raise
        for line in faults:
            log.error("a reader failed: %s", line)
        if isinstance(outcome, CannotOpen):
            raise outcome
        return outcome

    def kill(self) -> None:
        """End the whole process group, or a Tesseract that the worker started would run on."""
        if self._process.returncode is None:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)

    def stop(self) -> None:
        """End the process, and free what it held."""
        self.kill()
        self._process.wait()
        for resource in (self._selector, self._notepad, self._jobs, self._answers):
            with suppress(OSError):
                resource.close()

    def _wait(self, seconds: float, abandoned: Event) -> None:
        deadline = monotonic() + seconds
        while not self._selector.select(_LOOK_EVERY_SECONDS):
            if abandoned.is_set() or monotonic() > deadline:
                raise TimeoutError


_places = BoundedSemaphore(_MOST_AT_WORK)
_idle: list[Worker] = []
_living: set[Worker] = set()


@contextmanager
def borrowed_worker() -> Iterator[Worker]:
    """An idle worker, or a new one: no thread waits for another's file."""
    with _places:
        worker = _idle_worker() or Worker()
        _living.add(worker)
        try:
            yield worker
        finally:
            if worker.is_alive and len(_idle) < _MOST_IDLE:
                _idle.append(worker)
            else:
                _dismiss(worker)


def _idle_worker() -> Worker | None:
    with suppress(IndexError):
        while not (worker := _idle.pop()).is_alive:
            _dismiss(worker)
        return worker
    return None


def _dismiss(worker: Worker) -> None:
    _living.discard(worker)
    worker.stop()


def _scratch_file() -> IO[bytes]:
    """In memory where the system allows, since the disk may be full or read-only."""
    if sys.platform == "linux":
        return os.fdopen(os.memfd_create("step"), "rb")
    return TemporaryFile()


@atexit.register
def _end_all() -> None:
    while _idle:
        _dismiss(_idle.pop())
    for worker in list(_living):
        worker.kill()
