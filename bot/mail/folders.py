"""Folders in place of a mailbox and an SMTP server, for a desk with no account anywhere."""

import logging
from collections.abc import Callable
from pathlib import Path
from time import time

from bot.desk.intake.receiving import Arrival, receive
from bot.desk.outbox.transport import Unreachable
from bot.desk.payloads import DraftCopy, draft_change_in
from bot.desk.unit_of_work import Desk
from bot.mail.stamping import draft_bytes, mail_bytes
from bot.settings.model import DeskSettings
from bot.store.origin import Origin
from bot.store.states import Channel
from bot.store.tables import OutboxItem, reference_of

log = logging.getLogger(__name__)


class FolderInbox:
    """Files are left where they are: their fingerprints keep them from being answered twice.

    A file younger than `settle_seconds` may still be being written, and waits for the next look.
    """

    def __init__(self, desk: Desk, folder: Path, settle_seconds: float) -> None:
        self.name = str(folder)
        self._desk = desk
        self._folder = folder
        self._settle_seconds = settle_seconds
        self._seen: set[tuple[str, int, int]] = set()

    def collect(self) -> int:
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            paths = sorted(path for path in self._folder.iterdir() if not path.name.startswith("."))
        except OSError as fault:
            raise Unreachable(f"{self._folder}: {fault.strerror}; check folders.inbox") from fault
        return sum(self._take(path) for path in paths if path.is_file())

    def wait(self, pause: Callable[[float], bool]) -> None:
        pause(0.5)

    def close(self) -> None:
        self._seen.clear()

    def _take(self, path: Path) -> bool:
        try:
            status = path.stat()
            version = (path.name, status.st_size, status.st_ctime_ns)
            if version in self._seen or 0 <= time() - status.st_ctime < self._settle_seconds:
                return False
            raw = path.read_bytes()
        except OSError as fault:
            log.warning("%s cannot be read for now: %s", path, fault.strerror)
            return False
        with self._desk.work() as work:
            receive(work, Arrival(raw, path.name, Origin(folder=self.name)))
        self._seen.add(version)
        return True


class FolderTransport:
    """Writes each mail, or each copy of a draft, as an .eml file."""

    per_minute = None
    is_idempotent = True

    def __init__(self, folder: Path, desk: DeskSettings) -> None:
        self._folder = folder
        self._desk = desk

    def deliver(self, item: OutboxItem) -> None:
        try:
            if item.channel is Channel.MAIL:
                self._write(f"{item.id:04}-{item.purpose}-{_short(item.key)}", mail_bytes(item, self._desk))
                return
            change = draft_change_in(item)
            stem = f"{reference_of(item.case_id)}-{_short(change.copy_id)}"
            if isinstance(change, DraftCopy):
                self._write(stem, draft_bytes(item, self._desk))
            else:
                (self._folder / f"{stem}.eml").unlink(missing_ok=True)
        except OSError as fault:
            raise Unreachable(f"{self._folder}: {fault.strerror}; check [folders]") from fault

    def close(self) -> None:
        """Nothing is held open."""

    def _write(self, stem: str, content: bytes) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)
        partial = self._folder / f".{stem}"
        partial.write_bytes(content)
        partial.replace(self._folder / f"{stem}.eml")


def _short(message_id: str) -> str:
    return message_id[1:9]
