"""Inside a worker: it takes jobs from its standard input, and holds each to its limits.

The clock is the system's own alarm, which ends the process even in the middle of a native parser. The step
in hand is noted in a file shared with the service, which looks at it only after such an end.
"""

import gc
import logging
import os
import pickle
import resource
import signal
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from hashlib import sha256
from pkgutil import resolve_name
from time import monotonic

from bot.files.faults import CannotOpen, Cause

MEMORY_BYTES = 2_000_000_000
NO_STEP = bytes(sha256().digest_size)


@dataclass(frozen=True)
class Job:
    """`seconds` is for the whole, and `haste` scales each step's. `refused` are the steps that ended a worker."""

    function: Callable[..., object] | str
    arguments: tuple[object, ...]
    seconds: float
    step_seconds: float
    haste: float = 1
    refused: Mapping[bytes, Cause] = field(default_factory=dict)


class _Watch:
    """The clock of the job in hand."""

    def __init__(self, job: Job, notepad: int) -> None:
        self.job = job
        self.step = NO_STEP
        self._seconds = job.step_seconds
        self._deadline = monotonic() + job.seconds
        self._notepad = notepad
        self._wind()

    @contextmanager
    def timing(self, step: bytes, seconds: float | None = None) -> Iterator[None]:
        outer = self.step, self._seconds
        self.step, self._seconds = step, seconds or self.job.step_seconds
        self._wind()
        try:
            yield
        finally:
            self.step, self._seconds = outer
            self._wind()

    def _wind(self) -> None:
        os.pwrite(self._notepad, self.step, 0)
        seconds = min(self._seconds * self.job.haste, self._deadline - monotonic())
        # Nought would turn the alarm off.
        signal.setitimer(signal.ITIMER_REAL, max(seconds, 0.001))


class _Faults(logging.Handler):
    """Keeps what is logged for the service's own log, less an exception's text, which may quote a mail."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.lines: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        if record.name.startswith("bot.") and record.exc_info and (fault := record.exc_info[1]):
            frames = traceback.extract_tb(fault.__traceback__)
            trace = " > ".join(f"{frame.filename}:{frame.lineno} {frame.name}" for frame in frames)
            self.lines.append(f"{type(fault).__name__} at {trace}")


_watch: _Watch | None = None


def is_at_work() -> bool:
    """Whether this process is a worker."""
    return _watch is not None


@contextmanager
def step(action: str, name: str) -> Iterator[None]:
    """A piece of a job that may fail alone, by CannotOpen. Outside a worker, it has no limit."""
    if _watch is None:
        yield
        return
    mark = sha256(ascii((action, name)).encode()).digest()
    if cause := _watch.job.refused.get(mark):
        raise CannotOpen(cause)
    with _watch.timing(mark), _native_faults_named():
        yield


@contextmanager
def longer(seconds: float | None) -> Iterator[None]:
    """Gives the step in hand another time limit for a while, as OCR needs."""
    assert _watch is not None
    with _watch.timing(_watch.step, seconds):
        yield


def serve(notepad: int) -> None:
    """Answer jobs until the service hangs up. `notepad` is the descriptor of the file shared with it."""
    # Answers go out on a copy of standard output, which a library's stray print cannot reach.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # Long documents make many objects with no cycles, which the collector would scan again and again.
    gc.set_threshold(100_000, 50, 100)
    logging.getLogger().addHandler(faults := _Faults())
    with suppress(EOFError):
        while True:
            answers.write(_answer(pickle.load(sys.stdin.buffer), notepad, faults.lines))
            answers.flush()
            faults.lines.clear()


def _answer(job: Job, notepad: int, faults: list[str]) -> bytes:
    global _watch
    # Before the clock starts: loading the readers is no fault of the first file.
    function = resolve_name(job.function) if isinstance(job.function, str) else job.function
    _watch = _Watch(job, notepad)
    try:
        with _native_faults_named():
            return pickle.dumps((function(*job.arguments), faults))
    except CannotOpen as refusal:
        return pickle.dumps((refusal, faults))
    except Exception as fault:
        logging.getLogger(__name__).exception("the job failed")
        return pickle.dumps((CannotOpen(Cause.DAMAGED, type(fault).__name__), faults))
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


@contextmanager
def _native_faults_named() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise CannotOpen(Cause.OVER_LIMIT, f"> {MEMORY_BYTES} B") from None
    except (Exception, GeneratorExit):
        raise
    except BaseException as fault:  # A panic in a Rust library is no Exception.
        raise CannotOpen(Cause.DAMAGED, type(fault).__name__) from None
