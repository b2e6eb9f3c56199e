"""What an outbox item carries: a `Mail`, an `Alert`, or one of the `Payload`s.

An item may wait in the outbox through an upgrade. So never rename a field or a purpose, and give a new field a
default.
"""

from dataclasses import dataclass
from typing import ClassVar, Self

from bot.desk.stored import from_stored
from bot.plain import plain
from bot.store.columns import Json
from bot.store.origin import Thread
from bot.store.states import Channel
from bot.store.tables import OutboxItem
from bot.writers.mail import Mail


@dataclass(frozen=True, kw_only=True)
class Alert(Mail):
    """A mail to the team, as a post in this channel. If it is a `reminder`, people can settle that from it."""

    channel: str
    reminder: int | None


@dataclass(frozen=True)
class Payload:
    """Something other than words to send: the transport of `via` knows it by its `purpose`."""

    via: ClassVar[Channel] = Channel.CHAT
    purpose: ClassVar[str]

    @classmethod
    def of(cls, item: OutboxItem) -> Self:
        """Read it back from its item."""
        return from_stored(cls, item.payload)

    def stored(self) -> Json:
        """Give it as the outbox keeps it."""
        return dict(plain(self))


@dataclass(frozen=True)
class DraftCopy(Payload):
    """Put a copy of a draft, with this Message-ID, in the Drafts folder of that mailbox or else of the first."""

    via = Channel.DRAFTS
    purpose = "draft-copy"
    copy_id: str
    mailbox: str | None
    mail: Mail


@dataclass(frozen=True)
class DraftRemoval(Payload):
    """Take that copy away."""

    via = Channel.DRAFTS
    purpose = "draft-removal"
    copy_id: str
    mailbox: str | None


@dataclass(frozen=True)
class CaseCard(Payload):
    """Post or redraw the card of the item's case, as the case stands when the item is sent."""

    purpose = "card"


@dataclass(frozen=True)
class CaseHistory(Payload):
    """Post the history entries with these ids in the thread of the case's card."""

    purpose = "history"
    entries: list[int]


@dataclass(frozen=True)
class MailCard(Payload):
    """Redraw the card of a message in the inbox, or post it if it `is_new`."""

    purpose = "mail-card"
    message: int
    is_new: bool


@dataclass(frozen=True)
class FilingReceipt(Payload):
    """Say what became of a message, in the thread where it was dropped."""

    purpose = "receipt"
    thread: Thread
    message: int
    is_new: bool

    @classmethod
    def of(cls, item: OutboxItem) -> Self:
        """Read it back. The thread's fields are stored among its own."""
        return from_stored(cls, {**item.payload, "thread": item.payload})

    def stored(self) -> Json:
        """Give it as the outbox keeps it."""
        return {**plain(self.thread), "message": self.message, "is_new": self.is_new}


def mail_in(item: OutboxItem) -> Mail:
    """Read the mail of an item that is one: to the outside, to the team or to the console."""
    return from_stored(Mail, item.payload)


def alert_in(item: OutboxItem) -> Alert:
    """Read the alert of an item for the chat whose purpose is that of no `Payload`."""
    return from_stored(Alert, item.payload)


def draft_change_in(item: OutboxItem) -> DraftCopy | DraftRemoval:
    """Read what an item asks of the Drafts folder."""
    return DraftCopy.of(item) if item.purpose == DraftCopy.purpose else DraftRemoval.of(item)


def words_in(item: OutboxItem) -> Mail | None:
    """Read the subject and body of any item that has them, to show to a person."""
    if item.purpose == DraftCopy.purpose:
        return DraftCopy.of(item).mail
    return mail_in(item) if "body" in item.payload else None
