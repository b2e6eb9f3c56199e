"""The kinds and states that rows can be in. The values are stored, and shown in JSON: never rename one."""

from enum import StrEnum


class CaseKind(StrEnum):
    RECLAIM = "reclaim"
    NOTICE = "notice"
    OUR_CLAIM = "our-claim"
    PAPER = "paper"
    DEPOSIT = "deposit"
    TRANSFER = "transfer"
    FAIL = "fail"
    BOOKS = "books"
    UNREADABLE = "unreadable"


# The kinds that a person may open by hand, by the word that `ostbot open` takes.
OPENED_BY_HAND = {
    "claim": CaseKind.RECLAIM,
    "event": CaseKind.NOTICE,
    "transfer": CaseKind.TRANSFER,
    "fail": CaseKind.FAIL,
}


class CaseState(StrEnum):
    TO_REVIEW = "to-review"
    AWAITING_REPLY = "awaiting-reply"
    AGREED = "agreed"
    DISPUTED = "disputed"
    NOTIFIED = "notified"
    UNDER_WAY = "under-way"
    SENT = "sent"
    COUNTED = "counted"
    CANCELLED = "cancelled"
    PAID = "paid"
    CLOSED = "closed"

    @property
    def is_final(self) -> bool:
        return self in {CaseState.PAID, CaseState.CLOSED}


OPEN_STATES = [state for state in CaseState if not state.is_final]


class Outcome(StrEnum):
    """What became of a message that arrived."""

    HELD = "held"
    PENDING = "pending"
    FILED = "filed"
    UNRELATED = "unrelated"
    ERASED = "erased"


class InboxState(StrEnum):
    """Where a message stands that no case took, or not whole."""

    NEEDS_A_LOOK = "needs-a-look"
    KEPT = "kept"
    DISMISSED = "dismissed"
    TAKEN = "taken"

    @property
    def is_dealt_with(self) -> bool:
        return self in {InboxState.DISMISSED, InboxState.TAKEN}


class Purpose(StrEnum):
    """What a draft says. Each has a template of that name."""

    AGREEMENT = "agreement"
    DISPUTE = "dispute"
    REQUEST = "request"
    CLAIM = "claim"
    PAPER = "paper"
    CLIENT_NOTICE = "client-notice"


class DraftState(StrEnum):
    WAITING = "waiting"
    SENT = "sent"
    REPLACED = "replaced"


class ReminderState(StrEnum):
    PENDING = "pending"
    SENT = "sent"
    DONE = "done"
    OVERTAKEN = "overtaken"
    WITHDRAWN = "withdrawn"


class Channel(StrEnum):
    MAIL = "mail"
    DRAFTS = "drafts"
    # Stored under the name of the first platform, and shown so in JSON.
    CHAT = "slack"
    CONSOLE = "console"


class Delivery(StrEnum):
    WAITING = "waiting"
    SENDING = "sending"
    SENT = "sent"
    IN_DOUBT = "in-doubt"
    FAILED = "failed"
    BOUNCED = "bounced"
    DISMISSED = "dismissed"
