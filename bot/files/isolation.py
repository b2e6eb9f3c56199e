"""Native parsers run in a process of their own: a file that hangs or crashes one costs that file only.

The process is kept from one file to the next, since starting it takes longer than reading most files.
"""

import atexit
import os
import pickle
import resource
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, ParamSpec, TypeVar

from bot.files.faults import CannotOpen, Cause

SECONDS = 60
MEMORY_BYTES = 2_000_000_000
# The worker opens outside files, so it is given none of the service's secrets.
_INHERITED = ("PATH", "LANG", "LC_ALL", "TMPDIR", "TESSDATA_PREFIX", "LD_LIBRARY_PATH")
_IS_A_WORKER = "OSTBOT_IS_A_WORKER"

P = ParamSpec("P")
Result = TypeVar("Result")


class Worker:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None

    def run(self, function: Callable[P, Result], /, *args: P.args, **kwargs: P.kwargs) -> Result:
        """Call a module-level function. Its attribute `seconds`, if any, is its time limit."""
        outcome = self._call(pickle.dumps((function, args, kwargs)), getattr(function, "seconds", SECONDS))
        if isinstance(outcome, CannotOpen):
            raise outcome
        return outcome  # type: ignore[no-any-return]

    def interrupt(self) -> None:
        """For another thread: the call in progress, if any, fails."""
        if process := self._process:
            _kill(process)

    def _call(self, request: bytes, seconds: float) -> Any:
        with self._lock:
            if self._process is None or self._process.poll() is not None:
                self.stop()
                self._process = _start()
            process, timed_out = self._process, threading.Event()

            def give_up() -> None:
                timed_out.set()
                _kill(process)

            timer = threading.Timer(seconds, give_up)
            timer.start()
            try:
                return _exchange(process, request)
            except (OSError, EOFError, pickle.UnpicklingError):
                self.stop()
                raise CannotOpen(Cause.TIMED_OUT if timed_out.is_set() else Cause.CRASHED) from None
            except BaseException:
                self.stop()
                raise
            finally:
                timer.cancel()

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            _kill(process)
            with suppress(OSError), process:
                pass


_worker = Worker()
atexit.register(_worker.stop)


def isolated(function: Callable[P, Result], *args: P.args, **kwargs: P.kwargs) -> Result:
    """In the shared worker, unless this process is a worker itself."""
    if _IS_A_WORKER in os.environ:
        return function(*args, **kwargs)
    return _worker.run(function, *args, **kwargs)


def _start() -> subprocess.Popen[bytes]:
    environment = {name: os.environ[name] for name in _INHERITED if name in os.environ}
    environment[_IS_A_WORKER] = "1"
    environment["PYTHONPATH"] = os.pathsep.join(os.path.abspath(path) for path in sys.path)  # noqa: PTH100
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=environment,
        start_new_session=True,
    )


def _exchange(process: subprocess.Popen[bytes], request: bytes) -> Any:
    assert process.stdin is not None
    assert process.stdout is not None
    process.stdin.write(request)
    process.stdin.flush()
    return pickle.load(process.stdout)


def _kill(process: subprocess.Popen[bytes]) -> None:
    if process.returncode is None:
        # The whole group, or a Tesseract that the worker started would run on.
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)


def _serve() -> None:
    # Answers go out on a copy of standard output, which a library's stray print cannot reach.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        answers.write(_answer(*pickle.load(sys.stdin.buffer)))
        answers.flush()


def _answer(function: Callable[..., object], args: tuple[object, ...], kwargs: dict[str, object]) -> bytes:
    try:
        return pickle.dumps(function(*args, **kwargs))
    except CannotOpen as refusal:
        return pickle.dumps(refusal)
    except MemoryError:
        return pickle.dumps(CannotOpen(Cause.OVER_LIMIT, f"> {MEMORY_BYTES} B"))
    except BaseException as fault:  # A panic in a Rust library is no Exception.
        return pickle.dumps(CannotOpen(Cause.DAMAGED, type(fault).__name__))


if __name__ == "__main__":
    _serve()
