"""From text and tables to typed documents, each value with its evidence."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from bot.readers.document import Document, Kind, Reading
from bot.rules.findings import error

if TYPE_CHECKING:
    from bot.files.isolation import Patience

_READ_FILE = "bot.readers.reading:read_file"


def read(
    data: bytes,
    name: str,
    columns: Mapping[str, Sequence[str]] | None = None,
    *,
    as_kind: Kind | None = None,
    patience: Patience | None = None,
) -> Reading:
    """All that a file or a mail says. What cannot be read, or not within the limits, is an `unreadable` document.

    It is read in a worker, which alone loads the readers. `columns` gives the desk's own headers for the columns
    of its tables, and `as_kind` a person's word on what the file is. Only with `patience` can this raise.
    """
    # Imported on use, so that a command that only parses a date starts fast.
    from bot.files import envelope_alone
    from bot.files.faults import CannotOpen
    from bot.files.isolation import run_apart

    arguments = (data, name, dict(columns or {}), as_kind)
    try:
        reading: Reading = run_apart(_READ_FILE, *arguments, patience=patience)
    except CannotOpen as refusal:
        finding = error(refusal.cause.value, name=name, detail=refusal.detail)
        return Reading(envelope_alone(data), [Document(Kind.UNREADABLE, name, findings=[finding])])
    return reading
