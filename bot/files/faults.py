"""Why a file cannot be opened, and the limits past which it is not."""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum

MAX_BYTES = 50_000_000
MAX_TEXT_BYTES = 5_000_000
MAX_PAGES = 500
MAX_SKIMMED_PAGES = 5_000
MAX_PARTS = 500
MAX_NESTING = 10
MAX_LINES = 500_000
MAX_CELLS = 3_000_000
MAX_DOCUMENT_CELLS = 200_000
MAX_UNPACKED_BYTES = 300_000_000
MAX_UNPACKED_TEXT = 20_000_000
MAX_SECONDS = 600


class Cause(StrEnum):
    """Each is the code of a finding that says what to do."""

    CRASHED = "parser-crashed"
    DAMAGED = "damaged-file"
    EMPTY = "empty-file"
    ENCRYPTED = "encrypted-mail"
    OVER_LIMIT = "over-limit"
    PICTURE = "picture-only"
    PROTECTED = "password-protected"
    TIMED_OUT = "parser-timed-out"
    UNSUPPORTED = "unsupported-format"


class CannotOpen(Exception):
    def __init__(self, cause: Cause, detail: str = "") -> None:
        super().__init__(cause, detail)
        self.cause = cause
        self.detail = detail


def check_limit(amount: int, limit: int, unit: str) -> None:
    if amount > limit:
        raise CannotOpen(Cause.OVER_LIMIT, f"{amount} > {limit} {unit}")


@contextmanager
def damaged_on(*faults: type[Exception], detail: str) -> Iterator[None]:
    """Tells the faults that a broken file causes from those of the program."""
    try:
        yield
    except faults as fault:
        raise CannotOpen(Cause.DAMAGED, detail) from fault
