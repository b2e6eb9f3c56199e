"""Mail in from an IMAP folder. People share it: nothing is marked as read, moved or deleted."""

import logging
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from time import monotonic

from imapclient import IMAPClient

from bot.desk.unit_of_work import Desk, UnitOfWork
from bot.mail.fetching import Fetched, fetch
from bot.mail.holding import Holding
from bot.mail.imap import Link, SessionEnded
from bot.mail.renaming import left_off_under_another_name
from bot.settings.mail import MailboxSettings
from bot.store.tables import Cursor

log = logging.getLogger(__name__)

# IDLE can miss a mail, or wait for ever on a dead link, so it is only trusted for a few seconds.
_IDLE_SECONDS = 3
_STOP_CHECK_SECONDS = 0.25
_BATCH_MAILS = 100
_BATCH_BYTES = 10_000_000


class ImapInbox:
    def __init__(self, desk: Desk, settings: MailboxSettings) -> None:
        self.name = settings.key
        self._desk = desk
        self._settings = settings
        self._link = Link(settings)
        self._selected_on: IMAPClient | None = None
        self._uid_validity = 0

    def collect(self) -> int:
        """Store one batch of new mail, with the cursor, in one transaction. Returns how many were fetched."""
        with suppress(SessionEnded):
            return self._collect()
        return self._collect()

    def wait(self, pause: Callable[[float], bool]) -> None:
        """Return when mail may have come. `pause` sleeps, and is true if the service is stopping."""
        with suppress(SessionEnded), self._link.client() as client:
            if not client.has_capability("IDLE"):
                pause(1)
            elif client is self._selected_on:
                _idle(client, pause)

    def close(self) -> None:
        self._link.close()

    def _collect(self) -> int:
        with self._link.client() as client:
            if client is not self._selected_on:
                self._select(client)
            with self._desk.read_only() as work:
                cursor = work.session.get_one(Cursor, self.name)
            if cursor.uid_validity != self._uid_validity:
                self._selected_on = None
                return 0
            uids = self._next_batch(client, cursor.last_uid)
            if not uids:
                # Only now: the mail that a stand-in waits for may have been further on in the backlog.
                self._ask_again(client)
                return 0
            mails = fetch(client, uids, self.name, self._uid_validity)
        with self._desk.work() as work:
            holding = Holding(work, self.name)
            for mail in mails:
                if not _was_left_alone(mail, cursor):
                    holding.admit(mail.arrival, mail.problem)
            # Another replica may have read further, or seen the mailbox renumbered, in the meantime.
            cursor = work.session.get_one(Cursor, self.name)
            if cursor.uid_validity == self._uid_validity:
                cursor.last_uid = max(cursor.last_uid, uids[-1])
        return len(uids)

    def _ask_again(self, client: IMAPClient) -> None:
        with self._desk.read_only() as work:
            due = Holding(work, self.name).due()[:_BATCH_MAILS]
        if not due:
            return
        origins = [message.origin for message in due]
        uids = [origin.uid for origin in origins if origin.uid and origin.uid_validity == self._uid_validity]
        mails = fetch(client, uids, self.name, self._uid_validity)
        with self._desk.work() as work:
            holding = Holding(work, self.name)
            for mail in mails:
                holding.admit(mail.arrival, mail.problem)
            holding.note_asked(due)

    def _select(self, client: IMAPClient) -> None:
        selected = client.select_folder(self._settings.folder, readonly=True)
        self._uid_validity = selected[b"UIDVALIDITY"]
        # Only the last one is asked for: the list of a very large mailbox overflows imaplib's line.
        newest = max(client.search(["UID", "*"])) if selected[b"EXISTS"] else 0
        with self._desk.work() as work:
            cursor = work.session.get(Cursor, self.name)
            if cursor is None:
                cursor = self._first_cursor(work, client, newest)
                work.session.add(cursor)
            elif cursor.uid_validity != self._uid_validity:
                log.warning("%s was renumbered: reading it again, and answering nothing twice", self.name)
                cursor.last_uid, cursor.rescan_until = 0, newest
            cursor.uid_validity = self._uid_validity
        self._selected_on = client

    def _first_cursor(self, work: UnitOfWork, client: IMAPClient, newest: int) -> Cursor:
        if self._settings.start == "all":
            return Cursor(mailbox=self.name, last_uid=0)
        since = left_off_under_another_name(work, self.name)
        if since is None:
            log.info("%s is new: the mail already there is left alone", self.name)
            return Cursor(mailbox=self.name, last_uid=newest, ignore_before=work.now)
        log.warning("%s has changed its name: reading what came since %s", self.name, since)
        # A search goes by the server's own days, whatever its zone.
        recent = client.search(["SINCE", since.date() - timedelta(days=1)])
        last_uid = min(recent, default=newest + 1) - 1
        return Cursor(mailbox=self.name, last_uid=last_uid, rescan_until=newest, ignore_before=since)

    def _next_batch(self, client: IMAPClient, last_uid: int) -> list[int]:
        # Without the NOOP a search misses the newest mail; and "n:*" always includes the last one.
        client.noop()
        uids = sorted(uid for uid in client.search(["UID", f"{last_uid + 1}:*"]) if uid > last_uid)[
            :_BATCH_MAILS
        ]
        if len(uids) < 2:
            return uids
        sizes, total = client.fetch(uids, ["RFC822.SIZE"]), 0
        for count, uid in enumerate(uids, 1):
            total += sizes.get(uid, {}).get(b"RFC822.SIZE", 0)
            if total > _BATCH_BYTES:
                return uids[:count]
        return uids


def _was_left_alone(mail: Fetched, cursor: Cursor) -> bool:
    """A renumbering brings back the mail from before the bot's first day."""
    if mail.uid > cursor.rescan_until or cursor.ignore_before is None or mail.arrived_at is None:
        return False
    return mail.arrived_at < cursor.ignore_before


def _idle(client: IMAPClient, pause: Callable[[float], bool]) -> None:
    client.idle()
    until = monotonic() + _IDLE_SECONDS
    hints: list[tuple[object, ...]] = []
    while not hints and monotonic() < until and not pause(0):
        hints = client.idle_check(_STOP_CHECK_SECONDS)
    for hint in hints:
        # Its words say why, and `idle_done` would only find the link closed.
        if hint[0] == b"BYE":
            words = (word.decode(errors="replace") if isinstance(word, bytes) else str(word) for word in hint)
            raise IMAPClient.AbortError(" ".join(words))
    client.idle_done()
