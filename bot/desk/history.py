"""What the history can say: one class for each kind of line, which `UnitOfWork.record` stores.

A line is stored as its `action` and its fields, and worded only when shown, in the reader's language. The history
is never rewritten. So never rename an action or a field, and give a new field a default.
"""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, ClassVar, Self

from pydantic import SkipValidation

from bot.desk.stored import from_stored
from bot.store.states import Delivery
from bot.store.tables import Case, HistoryEntry

# The path, old value and new value of each field that changed.
Changes = list[tuple[str, Any, Any]]


@dataclass(frozen=True)
class Line:
    """A line of a case's history. The phrase `history.<action>` words it, from its fields."""

    action: ClassVar[str]

    @classmethod
    def of(cls, entry: HistoryEntry) -> Self:
        """Read it back from its entry."""
        return from_stored(cls, entry.details)

    @classmethod
    def all_in(cls, case: Case) -> list[Self]:
        """Read every line of this kind in the case's history, oldest first."""
        return [cls.of(entry) for entry in entries(case, cls)]


@dataclass(frozen=True)
class MailLine:
    """A line of the history of a message in the inbox. The phrase `mail-history.<action>` words it."""

    action: ClassVar[str]


def entries(case: Case, *kinds: type[Line]) -> list[HistoryEntry]:
    """List the case's entries of these kinds, oldest first, for a caller that needs to know when or by whom."""
    actions = {kind.action for kind in kinds}
    return [entry for entry in case.history if entry.action in actions]


# How a case begins, and what comes to it.


@dataclass(frozen=True)
class Opened(Line):
    """A person opened the case by hand."""

    action = "opened"


@dataclass(frozen=True)
class OpenedByEvent(Line):
    """The `parent` event called for the case."""

    action = "opened-by"
    parent: str


@dataclass(frozen=True)
class Received(Line):
    """A document was filed, from a message that `sender` sent or that was brought in `by` a person."""

    action = "received"
    name: str
    sender: str | None
    by: str | None


@dataclass(frozen=True)
class MadeOfMail(Line):
    """A person made the case of a message in the inbox."""

    action = "made-of-mail"
    mail: str


@dataclass(frozen=True)
class MailAttached(Line):
    """A person kept a message of the inbox with the case."""

    action = "mail-attached"
    mail: str
    sender: str | None


@dataclass(frozen=True)
class MailDetached(Line):
    """A person put that message back in the inbox."""

    action = "mail-detached"
    mail: str


@dataclass(frozen=True)
class ReplyReceived(Line):
    """Someone wrote about the case. `words` are the first of their message."""

    action = "reply-received"
    sender: str | None
    automatic: bool
    message: int
    words: str


@dataclass(frozen=True)
class Acknowledged(Line):
    """The bot told the sender that their message had arrived."""

    action = "acknowledged"
    to: str


@dataclass(frozen=True)
class NotAcknowledged(Line):
    """The bot did not. The phrase `silence.<reason>` says why."""

    action = "not-acknowledged"
    reason: str


@dataclass(frozen=True)
class Updated(Line):
    """A new notice changed the event."""

    action = "updated"
    changes: Changes


@dataclass(frozen=True)
class Reread(Line):
    """The readers of a later release read the document otherwise."""

    action = "reread"
    changes: Changes


@dataclass(frozen=True)
class Imported(Line):
    """Tables fed the books. `repeats` pairs the references of trades that seem to be there twice."""

    action = "imported"
    isins: int
    repeats: list[tuple[str, str]]


# What a person decides.


@dataclass(frozen=True)
class Accepted(Line):
    """A person accepted the held documents, which came from these parts."""

    action = "accepted"
    parts: list[str]


@dataclass(frozen=True)
class Rejected(Line):
    """A person set them aside."""

    action = "rejected"
    parts: list[str]


@dataclass(frozen=True)
class Corrected(Line):
    """A person set a field, when the case had this many accepted `documents`."""

    action = "corrected"
    field: str
    old: Any
    new: Any
    documents: int


@dataclass(frozen=True)
class Edited(Line):
    """A person reworded the draft."""

    action = "edited"
    subject: str
    body: str


@dataclass(frozen=True)
class Approved(Line):
    """A person approved the draft with this seal, and confirmed these warnings."""

    action = "approved"
    purpose: str
    amount: str | None
    currency: str | None
    confirmed: list[str]
    seal: str
    alone: bool
    awaits_second: bool


@dataclass(frozen=True)
class Overruled(Line):
    """An approver set these errors aside."""

    action = "overruled"
    codes: list[str]
    reason: str


@dataclass(frozen=True)
class Disputed(Line):
    """A person declined to pay the claim as it stands."""

    action = "disputed"
    reason: str | None


@dataclass(frozen=True)
class Answered(Line):
    """A person recorded what the counterparty says of our claim."""

    action = "answered"
    agreed: bool


@dataclass(frozen=True)
class Elected(Line):
    """A person recorded the buyer's option on a trade."""

    action = "elected"
    trade: str
    option: str | None


@dataclass(frozen=True)
class Exported(Line):
    """Instructions were exported: by trade and then by leg, the terms of each. They may be very many."""

    action = "exported"
    legs: SkipValidation[dict[str, dict[str, str]]]


@dataclass(frozen=True)
class Assigned(Line):
    """The case was given to an operator, or to nobody."""

    action = "assigned"
    to: str | None


@dataclass(frozen=True)
class Paid(Line):
    """A person marked the claim as paid."""

    action = "paid"


@dataclass(frozen=True)
class Closed(Line):
    """A person closed the case. One that lapses by itself has no such line."""

    action = "closed"
    reason: str | None


# What leaves.


@dataclass(frozen=True)
class Drafted(Line):
    """The bot wrote a draft."""

    action = "drafted"
    purpose: str


@dataclass(frozen=True)
class Sent(Line):
    """The draft went to the outbox."""

    action = "sent"
    purpose: str
    to: tuple[str, ...]


@dataclass(frozen=True)
class Chased(Line):
    """Our claim was chased by mail, or else handed to a person."""

    action = "chased"
    by_mail: bool


@dataclass(frozen=True)
class NotDelivered(Line):
    """A mail failed, bounced, or may not have left."""

    action = "not-delivered"
    purpose: str
    state: Delivery
    problem: str | None


@dataclass(frozen=True)
class Resent(Line):
    """A person had it sent again."""

    action = "resent"
    purpose: str


@dataclass(frozen=True)
class Dismissed(Line):
    """It was given up."""

    action = "dismissed"
    purpose: str


# Reminders.


@dataclass(frozen=True)
class ReminderSet(Line):
    """A person set a reminder of their own."""

    action = "reminder-set"
    at: datetime
    note: str


@dataclass(frozen=True)
class Reminded(Line):
    """The team was reminded of a date."""

    action = "reminded"
    kind: str
    deadline: date
    late: bool


@dataclass(frozen=True)
class Escalated(Line):
    """Nobody had dealt with that date as its cut-off neared."""

    action = "escalated"
    kind: str
    deadline: date


@dataclass(frozen=True)
class ReminderDone(Line):
    """A person marked a reminder as done."""

    action = "reminder-done"
    kind: str
    deadline: date


@dataclass(frozen=True)
class ReminderSnoozed(Line):
    """A person put it off."""

    action = "reminder-snoozed"
    kind: str
    until: datetime


# The history of a message in the inbox.


@dataclass(frozen=True)
class MailDismissed(MailLine):
    """A person took the message off the inbox."""

    action = "dismissed"
    reason: str | None


@dataclass(frozen=True)
class MailKeptWithCase(MailLine):
    """A person kept it with this case."""

    action = "attached"
    case: str


@dataclass(frozen=True)
class MailMadeACase(MailLine):
    """A person made this case of it."""

    action = "made-a-case"
    case: str


@dataclass(frozen=True)
class MailPutBack(MailLine):
    """A person returned it to the inbox."""

    action = "put-back"


@dataclass(frozen=True)
class MailReread(MailLine):
    """The readers of a later release could file it."""

    action = "reread"
