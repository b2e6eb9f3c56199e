"""The tables. A change here needs a migration: a test compares the two."""

from __future__ import annotations

from datetime import date, datetime

from sqlalchemy import BigInteger, ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column, relationship

from bot.store.columns import Json, Row, Terms
from bot.store.origin import Origin, OriginColumn
from bot.store.states import (
    CaseKind,
    CaseState,
    Channel,
    Delivery,
    DraftState,
    InboxState,
    Outcome,
    Purpose,
    ReminderState,
)


def reference_of(case_id: int | None) -> str:
    return f"OST-{case_id}"


def mail_reference_of(message_id: int) -> str:
    return f"MAIL-{message_id}"


class Message(Row):
    """Something that arrived. The raw bytes are committed before anything reads them."""

    __tablename__ = "messages"

    id: Mapped[int] = mapped_column(primary_key=True)
    fingerprint: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str]
    origin: Mapped[Origin] = mapped_column(OriginColumn)
    received_at: Mapped[datetime]
    outcome: Mapped[Outcome] = mapped_column(default=Outcome.PENDING, index=True)
    envelope: Mapped[Json | None]
    answers_id: Mapped[int | None] = mapped_column(ForeignKey("cases.id"), index=True)
    raw: Mapped[bytes] = mapped_column(deferred=True)

    answers: Mapped[Case | None] = relationship(back_populates="replies")

    @property
    def reference(self) -> str:
        return mail_reference_of(self.id)


class InboxItem(Row):
    """A message that no case took, or not whole. `findings` say why it needs a look, if it does.

    `case` is the unreadable message's own case and, once it is taken, the case that took it. `told_at` is when the
    team heard of it, and `post` where it is in the chat.
    """

    __tablename__ = "inbox"
    __table_args__ = (Index(None, "state", "message_id"),)

    message_id: Mapped[int] = mapped_column(ForeignKey("messages.id"), primary_key=True)
    state: Mapped[InboxState]
    findings: Mapped[list[Json]]
    case_id: Mapped[int | None] = mapped_column(ForeignKey("cases.id"), index=True)
    told_at: Mapped[datetime | None] = mapped_column(index=True)
    post: Mapped[Json | None]

    message: Mapped[Message] = relationship()
    case: Mapped[Case | None] = relationship()


class MailHistoryEntry(Row):
    """A line of the history of a message in the inbox. Triggers refuse to update or delete one."""

    __tablename__ = "mail_history"

    id: Mapped[int] = mapped_column(primary_key=True)
    message_id: Mapped[int] = mapped_column(ForeignKey("messages.id"), index=True)
    at: Mapped[datetime]
    actor: Mapped[str]
    action: Mapped[str]
    details: Mapped[Json]


class MailText(Row):
    """A message's words, attachments included, so that neither indexing nor showing them opens a file."""

    __tablename__ = "mail_texts"

    message_id: Mapped[int] = mapped_column(ForeignKey("messages.id"), primary_key=True)
    text: Mapped[str]


class MailTerms(Row):
    """What a message is found by. On SQLite, triggers keep an FTS5 table in step with this one."""

    __tablename__ = "mail_terms"

    number: Mapped[int] = mapped_column(ForeignKey("messages.id"), primary_key=True)
    terms: Mapped[str] = mapped_column(Terms)


class CaseTerms(Row):
    """The same, for a case."""

    __tablename__ = "case_terms"

    number: Mapped[int] = mapped_column(ForeignKey("cases.id"), primary_key=True)
    terms: Mapped[str] = mapped_column(Terms)


class Unindexed(Row):
    """A case or a message whose terms are still to be worked out, with the name of the table that awaits them."""

    __tablename__ = "unindexed"

    missing_from: Mapped[str] = mapped_column(primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)


class Cursor(Row):
    """How far a mailbox has been read.

    When the server renumbers it, the UIDs up to `rescan_until` are read again, except for mail from before
    `ignore_before`, which was never the bot's to answer.
    """

    __tablename__ = "cursors"

    mailbox: Mapped[str] = mapped_column(primary_key=True)
    uid_validity: Mapped[int] = mapped_column(BigInteger)
    last_uid: Mapped[int] = mapped_column(BigInteger)
    rescan_until: Mapped[int] = mapped_column(BigInteger, default=0)
    ignore_before: Mapped[datetime | None]


class Case(Row):
    """A claim, an event, or something else that a person must see to.

    `fields`, `result`, `findings`, `summary` and `books` are derived, from the documents, the corrections and the
    desk's books. A case that an event gave rise to has it as `parent`, and is told from its siblings by `topic`.
    """

    __tablename__ = "cases"
    __table_args__ = ({"sqlite_autoincrement": True},)

    id: Mapped[int] = mapped_column(primary_key=True)
    kind: Mapped[CaseKind]
    state: Mapped[CaseState] = mapped_column(index=True)
    opened_at: Mapped[datetime]
    corrections: Mapped[Json] = mapped_column(default=dict)
    assignee: Mapped[str | None]
    overruled: Mapped[list[str]] = mapped_column(default=list)
    fields: Mapped[Json] = mapped_column(default=dict)
    result: Mapped[Json] = mapped_column(default=dict)
    findings: Mapped[list[Json]] = mapped_column(default=list)
    summary: Mapped[Json] = mapped_column("glance", default=dict)
    books: Mapped[Json | None]
    parent_id: Mapped[int | None] = mapped_column(ForeignKey("cases.id"), index=True)
    topic: Mapped[str | None]

    # Without `post_update`, this loop makes every flush sort its rows one by one.
    parent: Mapped[Case | None] = relationship(
        remote_side="Case.id", back_populates="children", post_update=True
    )
    children: Mapped[list[Case]] = relationship(order_by="Case.id", back_populates="parent", post_update=True)
    documents: Mapped[list[FiledDocument]] = relationship(order_by="FiledDocument.id", back_populates="case")
    replies: Mapped[list[Message]] = relationship(order_by="Message.id", back_populates="answers")
    keys: Mapped[list[CaseKey]] = relationship(cascade="all, delete-orphan")
    history: Mapped[list[HistoryEntry]] = relationship(order_by="HistoryEntry.id", back_populates="case")
    drafts: Mapped[list[Draft]] = relationship(order_by="Draft.id", back_populates="case")
    reminders: Mapped[list[Reminder]] = relationship(order_by="Reminder.id", back_populates="case")

    @property
    def reference(self) -> str:
        return reference_of(self.id)

    @property
    def accepted(self) -> list[FiledDocument]:
        return [document for document in self.documents if document.held_for is None]

    @property
    def first_message(self) -> Message | None:
        return self.documents[0].message if self.documents else None

    @property
    def sent_drafts(self) -> list[Draft]:
        return [draft for draft in self.drafts if draft.state is DraftState.SENT]

    @property
    def is_promised(self) -> bool:
        """Whether the counterparty's last word from us is an agreement, whatever has happened here since."""
        return any(draft.purpose is Purpose.AGREEMENT for draft in self.sent_drafts[-1:])

    @property
    def waiting_draft(self) -> Draft | None:
        return next((draft for draft in self.drafts if draft.state is DraftState.WAITING), None)


class FiledDocument(Row):
    """A document as it was read, filed under its case. With `held_for`, it does not count until accepted."""

    __tablename__ = "documents"

    id: Mapped[int] = mapped_column(primary_key=True)
    case_id: Mapped[int] = mapped_column(ForeignKey("cases.id"), index=True)
    message_id: Mapped[int] = mapped_column(ForeignKey("messages.id"), index=True)
    part: Mapped[str]
    language: Mapped[str | None]
    fields: Mapped[Json]
    evidence: Mapped[Json]
    findings: Mapped[list[Json]]
    held_for: Mapped[Json | None]

    case: Mapped[Case] = relationship(back_populates="documents")
    message: Mapped[Message] = relationship()

    @property
    def is_held(self) -> bool:
        return self.held_for is not None and not self.held_for.get("rejected")


class CaseKey(Row):
    """What a case can be found by: an ISIN, a COAF, a trade.

    `kind` is the case's, repeated here to find the one event among the thousands of claims on an ISIN.
    """

    __tablename__ = "keys"
    __table_args__ = (Index(None, "key", "kind", "case_id"),)

    case_id: Mapped[int] = mapped_column(ForeignKey("cases.id"), primary_key=True)
    key: Mapped[str] = mapped_column(primary_key=True)
    kind: Mapped[CaseKind]


class HistoryEntry(Row):
    """A line of a case's history. Triggers refuse to update or delete one."""

    __tablename__ = "history"

    id: Mapped[int] = mapped_column(primary_key=True)
    case_id: Mapped[int] = mapped_column(ForeignKey("cases.id"), index=True)
    at: Mapped[datetime]
    actor: Mapped[str]
    action: Mapped[str]
    details: Mapped[Json]

    case: Mapped[Case] = relationship(back_populates="history")


class Draft(Row):
    """A mail that waits for a person.

    `facts` are the fields that it was written from, `basis` a digest of all that it rests on, `written_body`
    what the template made of it,
    and `copy_id` the Message-ID of its copy in the Drafts folder.
    """

    __tablename__ = "drafts"

    id: Mapped[int] = mapped_column(primary_key=True)
    case_id: Mapped[int] = mapped_column(ForeignKey("cases.id"), index=True)
    purpose: Mapped[Purpose]
    state: Mapped[DraftState]
    basis: Mapped[str]
    mail: Mapped[Json]
    facts: Mapped[Json]
    written_body: Mapped[str]
    is_edited: Mapped[bool] = mapped_column(default=False)
    copy_id: Mapped[str]
    approved_by: Mapped[list[str]] = mapped_column(default=list)

    case: Mapped[Case] = relationship(back_populates="drafts")


class Reminder(Row):
    """One of the reminders of a deadline. `is_last` marks the one nearest to it."""

    __tablename__ = "reminders"
    __table_args__ = (Index(None, "state", "due_at"), Index(None, "state", "is_last", "deadline"))

    id: Mapped[int] = mapped_column(primary_key=True)
    case_id: Mapped[int] = mapped_column(ForeignKey("cases.id"), index=True)
    kind: Mapped[str]
    deadline: Mapped[date]
    is_last: Mapped[bool]
    due_at: Mapped[datetime]
    state: Mapped[ReminderState]
    escalate_at: Mapped[datetime | None] = mapped_column(index=True)
    is_snoozed: Mapped[bool] = mapped_column(default=False)
    note: Mapped[str | None]

    case: Mapped[Case] = relationship(back_populates="reminders")


class OutboxItem(Row):
    """Something to send, written in the transaction that caused it.

    A mail's `key` is its Message-ID. Only an acknowledgement has a `domain`, which its hourly cap counts.
    """

    __tablename__ = "outbox"
    __table_args__ = (
        Index(None, "state", "channel", "id"),
        Index(None, "state", "channel", "domain", "id"),
        Index(None, "channel", "attempted_at"),
        Index(None, "domain", "created_at", "recipient"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    key: Mapped[str] = mapped_column(unique=True)
    case_id: Mapped[int | None] = mapped_column(ForeignKey("cases.id"), index=True)
    channel: Mapped[Channel]
    purpose: Mapped[str]
    recipient: Mapped[str | None]
    domain: Mapped[str | None]
    payload: Mapped[Json]
    state: Mapped[Delivery] = mapped_column(default=Delivery.WAITING)
    created_at: Mapped[datetime]
    attempts: Mapped[int] = mapped_column(default=0)
    attempted_at: Mapped[datetime | None]
    retry_at: Mapped[datetime | None]
    problem: Mapped[str | None]

    case: Mapped[Case | None] = relationship()


class Mark(Row):
    """When something last happened, by name."""

    __tablename__ = "marks"

    name: Mapped[str] = mapped_column(primary_key=True)
    at: Mapped[datetime]


class Outage(Row):
    """A mailbox or a way out that fails. `is_told` says that the team has been alerted."""

    __tablename__ = "outages"

    link: Mapped[str] = mapped_column(primary_key=True)
    since: Mapped[datetime]
    problem: Mapped[str]
    is_told: Mapped[bool]


class Card(Row):
    """Where a case's card is in the chat."""

    __tablename__ = "cards"

    case_id: Mapped[int] = mapped_column(ForeignKey("cases.id"), primary_key=True)
    channel: Mapped[str]
    ts: Mapped[str]


class SlackPost(Row):
    """A Slack message meant for the bot, kept from before Slack is told that it arrived.

    Its `key` is its channel and time stamp, which a redelivery shares. `event` is emptied once handled.
    """

    __tablename__ = "slack_posts"

    key: Mapped[str] = mapped_column(primary_key=True)
    event: Mapped[Json]
    is_handled: Mapped[bool] = mapped_column(default=False, index=True)


class PositionRow(Row):
    """The books keep a row's values as plain data, and as columns only what it is found by."""

    __tablename__ = "positions"

    id: Mapped[int] = mapped_column(primary_key=True)
    isin: Mapped[str] = mapped_column(index=True)
    data: Mapped[Json]


class TradeRow(Row):
    __tablename__ = "trades"

    key: Mapped[str] = mapped_column(primary_key=True)
    matching_key: Mapped[str | None] = mapped_column(index=True)
    isin: Mapped[str | None] = mapped_column(index=True)
    data: Mapped[Json]
