"""Filing what a message says under its cases."""

from functools import partial

from sqlalchemy import bindparam, select

from bot.desk.books.trades import find_trade, trades_on
from bot.desk.case_types import known_events
from bot.desk.case_types.registry import CASE_TYPES, case_type_of
from bot.desk.cases.opening import attach_document, create_case
from bot.desk.cases.refresh import refresh
from bot.desk.inbox import triage
from bot.desk.intake import replies, trust
from bot.desk.intake.acknowledgements import acknowledge
from bot.desk.intake.book_imports import file_books
from bot.desk.intake.notices import file_notice
from bot.desk.messages.texts import keep_text
from bot.desk.payloads import FilingReceipt
from bot.desk.unit_of_work import UnitOfWork
from bot.files.content import Automatic, Envelope
from bot.plain import plain
from bot.readers.document import Document, Kind, Reading
from bot.readers.reclaim.books import with_the_books
from bot.rules.election import Deposit
from bot.rules.fields import changes
from bot.rules.forms import Notice, Reclaim
from bot.store.states import CaseKind, Outcome
from bot.store.tables import Case, FiledDocument, Message, OutboxItem

_BOOKS = frozenset({Kind.POSITIONS, Kind.TRADES, Kind.SETTLEMENT})
_POSTED = select(OutboxItem.id).where(OutboxItem.key == bindparam("key"))


def file_reading(work: UnitOfWork, message: Message, reading: Reading) -> None:
    """File all that one message says: as a reply, as documents, or in the inbox. Then acknowledge it."""
    reading = replies.with_bounce_recognised(work, message, reading)
    message.envelope = plain(reading.envelope)
    envelope = reading.envelope or Envelope()
    if sent_by_us(work, envelope.message_id):
        message.outcome = Outcome.UNRELATED
        return
    message.answers = replies.file_answer(work, message, reading)
    documents = [document for document in reading.documents if is_news(document, envelope, message.answers)]
    filed = file_documents(work, message, documents)
    unreadable = _file_unreadable(
        work, message, [document for document in documents if document.kind is Kind.UNREADABLE]
    )
    if thread := message.origin.thread:
        work.post(FilingReceipt(thread, message.id, is_new=True))
    acknowledge(
        work, message, [document for document in filed if case_type_of(document.case).is_acknowledged]
    )
    message.outcome = Outcome.FILED if documents or message.answers else Outcome.UNRELATED
    triage.admit(work, message, reading, unreadable)
    keep_text(work, message.id, reading.text)


def file_documents(work: UnitOfWork, message: Message, documents: list[Document]) -> list[FiledDocument]:
    """File each document under its case, and the tables under one. Return the former."""
    filed = [
        _file(work, message, document)
        for document in documents
        if document.fields and document.kind.value in CASE_TYPES
    ]
    if tables := [document for document in documents if document.kind in _BOOKS]:
        file_books(work, message, tables)
    return filed


def sent_by_us(work: UnitOfWork, message_id: str | None) -> bool:
    """Tell whether the mail with this Message-ID is the bot's own.

    The team's address, or a client list, may well deliver to a mailbox that the bot watches.
    """
    return bool(message_id and work.session.connection().scalar(_POSTED, {"key": message_id}))


def is_news(document: Document, envelope: Envelope, answered: Case | None) -> bool:
    """Tell whether a document is to be filed: a bounce, or a reply that only quotes its case, brings nothing new."""
    if document.kind is Kind.OTHER or envelope.automatic is Automatic.BOUNCE:
        return False
    if answered is None:
        return True
    if envelope.automatic is Automatic.REPLY:
        return False
    if not isinstance(document.fields, Reclaim | Notice):
        return True
    # A reply quotes the form, or our own words about it: that is not a second claim.
    fields = document.plain_fields
    if answered.kind is CaseKind.OUR_CLAIM:
        return fields.get("trade_reference", "") not in (None, answered.fields["trade_reference"])
    known = [answered.fields, *(document.fields for document in answered.documents)]
    return all(any(new is not None for _, _, new in changes(earlier, fields)) for earlier in known)


def _file(work: UnitOfWork, message: Message, document: Document) -> FiledDocument:
    if isinstance(document.fields, Notice):
        return file_notice(work, message, document, document.fields)
    if isinstance(document.fields, Reclaim):
        document = with_the_books(
            document,
            partial(find_trade, work, isin=document.fields.isin),
            lambda isin: trades_on(work, [isin]),
        )
    event = (
        known_events.on_security(work, document.fields.isin)
        if isinstance(document.fields, Deposit) and document.fields.isin
        else None
    )
    filed = attach_document(work, create_case(work, CaseKind(document.kind), parent=event), message, document)
    if event and not trust.may_speak_for(work, message, event):
        filed.held_for = {"why": "stranger", "changes": []}
    refresh(work, filed.case)
    return filed


def _file_unreadable(work: UnitOfWork, message: Message, documents: list[Document]) -> Case | None:
    if not documents:
        return None
    case = create_case(work, CaseKind.UNREADABLE)
    for document in documents:
        attach_document(work, case, message, document)
    refresh(work, case)
    return case
