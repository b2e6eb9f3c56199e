"""Copies of the waiting drafts, in the Drafts folder of the mailbox that the case came through."""

from collections.abc import Sequence
from weakref import WeakKeyDictionary

from imapclient import DELETED, DRAFT, SEEN, IMAPClient
from imapclient.imapclient import DRAFTS

from bot.desk.outbox.transport import Rejected, Unanswered, Unreachable
from bot.desk.payloads import DraftCopy, DraftRemoval, draft_change_in
from bot.mail.imap import Link
from bot.mail.stamping import draft_bytes
from bot.settings.mail import MailboxSettings
from bot.settings.model import DeskSettings
from bot.store.tables import OutboxItem


class ImapDrafts:
    per_minute = None
    is_idempotent = True

    def __init__(self, mailboxes: Sequence[MailboxSettings], desk: DeskSettings) -> None:
        self._links = {mailbox.key: Link(mailbox) for mailbox in mailboxes}
        self._desk = desk
        self._folders: WeakKeyDictionary[IMAPClient, str] = WeakKeyDictionary()

    def deliver(self, item: OutboxItem) -> None:
        change = draft_change_in(item)
        link = self._links.get(change.mailbox or "") or next(iter(self._links.values()))
        try:
            self._file(item, change, link)
        except Unreachable as fault:
            raise Unanswered(str(fault), fault.wait) from fault

    def _file(self, item: OutboxItem, change: DraftCopy | DraftRemoval, link: Link) -> None:
        with link.client() as client:
            if client not in self._folders:
                self._folders[client] = drafts_folder(client, link.settings)
                client.select_folder(self._folders[client])
            is_a_copy = isinstance(change, DraftCopy)
            # Searching a long folder is slow, and a copy cannot be there before its first attempt.
            is_first = is_a_copy and item.attempts == 1
            copies = [] if is_first else _copies(client, change.copy_id)
            if not is_a_copy:
                # Flagged, not expunged: an expunge would also take what people have flagged.
                client.add_flags(copies, [DELETED], silent=True)
            elif not copies:
                client.append(self._folders[client], draft_bytes(item, self._desk), flags=[DRAFT, SEEN])

    def close(self) -> None:
        for link in self._links.values():
            link.close()


def _copies(client: IMAPClient, message_id: str) -> list[int]:
    client.noop()
    return list(client.search(["HEADER", "Message-ID", message_id]))


def drafts_folder(client: IMAPClient, settings: MailboxSettings) -> str:
    folder: str | None = settings.drafts or client.find_special_folder(DRAFTS)
    if folder is None or not client.folder_exists(folder):
        raise Rejected(f"{settings.key}: no Drafts folder is found; name it in mailbox.drafts")
    return folder
