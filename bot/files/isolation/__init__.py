"""Outside files are opened and read in worker processes: one that hangs or crashes costs that file only.

A job marks its steps, such as the opening of one attachment. If its worker dies, the job is run again with
that step refused, so the rest of the mail is still read.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from threading import Event
from time import monotonic
from typing import Any, ParamSpec, TypeVar

from bot.files.faults import CannotOpen, Cause
from bot.files.isolation import worker
from bot.files.isolation.worker import MEMORY_BYTES, Job, step

__all__ = ["MEMORY_BYTES", "OutOfPatience", "Patience", "isolated", "run_apart", "step"]

STEP_SECONDS = 60
JOB_SECONDS = 900
# Once a step has hung, the others get this share of their time: a mail may hold ten such files.
_HASTE = 0.2

P = ParamSpec("P")
Result = TypeVar("Result")


@dataclass(frozen=True)
class Patience:
    """How long a caller will wait, if less than a job may take. Another thread may set `ended`."""

    seconds: float | None = None
    ended: Event = field(default_factory=Event)


class OutOfPatience(Exception):
    """The caller gave up. That says nothing against the file."""


def run_apart(
    function: Callable[..., object] | str, /, *arguments: object, patience: Patience | None = None
) -> Any:
    """Call a module-level function in a worker. Raises CannotOpen if it fails outside its steps.

    A function given by name, as "module:function", is imported by the worker alone.
    """
    from bot.files.isolation.pool import WorkerLost, borrowed_worker

    patience = patience or Patience()
    seconds = getattr(function, "seconds", STEP_SECONDS)
    job = Job(function, arguments, patience.seconds or JOB_SECONDS, seconds)
    while True:
        started = monotonic()
        try:
            with borrowed_worker() as process:
                return process.run(job, patience.ended)
        except WorkerLost as lost:
            left = job.seconds - (monotonic() - started)
            if patience.ended.is_set() or (patience.seconds and left <= 0):
                raise OutOfPatience from None
            if left <= 0 or lost.step is None or lost.step in job.refused:
                raise CannotOpen(lost.cause) from None
            haste = _HASTE if lost.cause is Cause.TIMED_OUT else job.haste
            job = replace(job, seconds=left, haste=haste, refused={**job.refused, lost.step: lost.cause})


def isolated(function: Callable[P, Result], *args: P.args, **kwargs: P.kwargs) -> Result:
    """Call a parser in a worker: this process, if it is one. Its attribute `seconds`, if any, is its time limit."""
    if worker.is_at_work():
        with worker.longer(getattr(function, "seconds", None)):
            return function(*args, **kwargs)
    call = partial(function, **kwargs)
    call.seconds = getattr(function, "seconds", STEP_SECONDS)  # type: ignore[attr-defined]
    return run_apart(call, *args)  # type: ignore[no-any-return]
