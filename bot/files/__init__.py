"""From bytes to text and tables, each piece with its place. One module a format."""

import re
from threading import Event

from bot.files.content import Contents, Envelope, Unreadable, WorthReading
from bot.files.faults import CannotOpen, Cause
from bot.files.mail.fingerprint import fingerprint

__all__ = ["envelope_alone", "fingerprint", "unpack", "unpack_apart"]

_END_OF_HEADERS = re.compile(rb"\n\r?\n")
_LONGEST_HEADERS = 100_000
_SECONDS_FOR_HEADERS = 5


def unpack(data: bytes, name: str, worth_reading: WorthReading | None = None) -> Contents:
    """All that a file holds. A long PDF whose plain text `worth_reading` turns down is only skimmed."""
    # Imported on use, so that a command that reads no file loads no format.
    from bot.files import unpacking

    return unpacking.unpack(data, name, worth_reading)


def unpack_apart(data: bytes, name: str, seconds: float, abandoned: Event | None = None) -> Contents:
    """All that a file holds, opened in a worker. Past that time, or once abandoned, it is one `Unreadable` part."""
    from bot.files.isolation import OutOfPatience, Patience, run_apart

    try:
        contents: Contents = run_apart(unpack, data, name, patience=Patience(seconds, abandoned or Event()))
    except OutOfPatience:
        return Contents(parts=[Unreadable(name, Cause.TIMED_OUT.value)])
    except CannotOpen as refusal:
        return Contents(parts=[Unreadable(name, refusal.cause.value, refusal.detail)])
    return contents


def envelope_alone(data: bytes) -> Envelope | None:
    """Who sent a mail that could not be read, and about what."""
    headers = _END_OF_HEADERS.split(data[:_LONGEST_HEADERS], maxsplit=1)[0]
    return unpack_apart(headers + b"\n\n", "headers", _SECONDS_FOR_HEADERS).envelope
