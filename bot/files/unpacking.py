"""Opens a file, and in turn the files inside it. A fault costs only the file that has it."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from bot.files.allowance import Allowance, Exhausted
from bot.files.content import Contents, Part, Unreadable, WorthReading
from bot.files.faults import MAX_BYTES, MAX_NESTING, CannotOpen, Cause, check_limit
from bot.files.formats import File, Format
from bot.files.isolation import step
from bot.files.mail.envelope import read_envelope
from bot.files.mail.parts import files_in
from bot.files.names import Names
from bot.files.opening import MAILS, Found, identify, mail_in, open_as

log = logging.getLogger(__name__)


def unpack(data: bytes, name: str, worth_reading: WorthReading | None = None) -> Contents:
    """All that a file holds. Never raises: what cannot be opened is an `Unreadable` part."""
    unpacking = _Unpacking(worth_reading)
    try:
        unpacking.open(File(name, data), depth=0)
    except Exhausted as refusal:
        unpacking.refuse(name, refusal)
    return unpacking.contents


class _Unpacking:
    def __init__(self, worth_reading: WorthReading | None) -> None:
        self._worth_reading = worth_reading
        self.contents = Contents()
        self._allowance = Allowance()
        self._names = Names()

    def open(self, file: File, depth: int) -> None:
        with self._faults_of(file), step(f"open at depth {depth}", file.name):
            _check(file, depth)
            kind = identify(file, self._allowance)
            if kind in MAILS and not depth:
                inside = self._outermost_mail(file, kind)
            else:
                inside = open_as(kind, file, self._worth_reading)
            for found in inside:
                self._take(found, depth)

    def refuse(self, name: str, refusal: CannotOpen) -> None:
        self.contents.parts.append(Unreadable(name, refusal.cause.value, refusal.detail))

    def _take(self, found: Part | Unreadable | File, depth: int) -> None:
        if isinstance(found, File):
            self._allowance.admit_file()
            self.open(replace(found, name=self._names.unused(found.name)), depth + 1)
            return
        if isinstance(found, Part):
            self._allowance.spend_on(found)
        self.contents.parts.append(found)

    def _outermost_mail(self, file: File, kind: Format) -> Found:
        mail = mail_in(file, kind)
        # A winmail.dat is only the inside of a mail.
        if kind is not Format.TNEF:
            self.contents.envelope = read_envelope(mail)
        return files_in(mail)

    @contextmanager
    def _faults_of(self, file: File) -> Iterator[None]:
        try:
            yield
        except Exhausted:
            raise
        except CannotOpen as refusal:
            self.refuse(file.name, refusal)
        except Exception as fault:
            log.debug("Could not open %s", file.name, exc_info=fault)
            self.refuse(file.name, CannotOpen(Cause.DAMAGED, type(fault).__name__))


def _check(file: File, depth: int) -> None:
    if file.refusal:
        raise file.refusal
    check_limit(len(file.data), MAX_BYTES, "B")
    check_limit(depth, MAX_NESTING, "levels")
    if not file.data:
        raise CannotOpen(Cause.EMPTY)
