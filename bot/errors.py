"""The failures that a person can do something about."""

from collections.abc import Iterator
from contextlib import contextmanager


class Refused(Exception):
    """A request that the bot turns down. `reason` names a phrase under `refusal`, which `details` fill."""

    def __init__(self, reason: str, /, **details: object) -> None:
        super().__init__(reason, details)
        self.reason = reason
        self.details = details


class SettingsError(Exception):
    """A wrong setting. The message names it and says how to fix it.

    It is plain English: the language and the templates are settings themselves.
    """


def cause_of(fault: Exception) -> str:
    """For a person. Only a wrong setting is given in words: any other fault's may quote a mail."""
    return str(fault) if isinstance(fault, SettingsError) else type(fault).__name__


@contextmanager
def refused_if_unusable(file: object) -> Iterator[None]:
    try:
        yield
    except OSError as fault:
        raise Refused("file-missing", name=file, detail=fault.strerror) from fault
