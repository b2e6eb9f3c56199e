"""Filing what a message says under its cases."""

from functools import partial

from sqlalchemy import bindparam, select

from bot.desk import answers, books, known_events, trust
from bot.desk.acknowledgements import acknowledge
from bot.desk.desk import Work
from bot.desk.imports import file_books
from bot.desk.inbox import triage
from bot.desk.notices import file_notice
from bot.desk.opening import attach, open_case
from bot.desk.refresh import refresh
from bot.desk.search.texts import keep_text
from bot.files.content import Automatic, Envelope
from bot.plain import plain
from bot.readers.document import Document, Kind, Reading
from bot.readers.reclaim.books import with_the_books
from bot.rules.election import Deposit
from bot.rules.fields import changes
from bot.rules.forms import Notice, Reclaim
from bot.rules.transfer import Transfer
from bot.store.states import CaseKind, Channel, Outcome
from bot.store.tables import Case, Filed, Message, Outgoing

_BOOKS = frozenset({Kind.POSITIONS, Kind.TRADES, Kind.SETTLEMENT})
_POSTED = select(Outgoing.id).where(Outgoing.key == bindparam("key"))


def file_reading(work: Work, message: Message, reading: Reading) -> None:
    reading = answers.with_bounce_recognised(work, message, reading)
    message.envelope = plain(reading.envelope)
    envelope = reading.envelope or Envelope()
    if sent_by_us(work, envelope.message_id):
        message.outcome = Outcome.UNRELATED
        return
    message.answers = answers.file_answer(work, message, reading)
    documents = [one for one in reading.documents if is_news(one, envelope, message.answers)]
    filed = file_documents(work, message, documents)
    unreadable = _file_unreadable(work, message, [one for one in documents if one.kind is Kind.UNREADABLE])
    if thread := message.origin.get("slack"):
        work.post(Channel.SLACK, "receipt", {**thread, "message": message.id, "is_new": True})
    acknowledge(work, message, [one for one in filed if one.case.kind is not CaseKind.TRANSFER])
    message.outcome = Outcome.FILED if documents or message.answers else Outcome.UNRELATED
    triage.admit(work, message, reading, unreadable)
    keep_text(work, message.id, reading.text)


def file_documents(work: Work, message: Message, documents: list[Document]) -> list[Filed]:
    """Returns those that are a case's own: not the tables."""
    filed = [
        _file(work, message, one)
        for one in documents
        if isinstance(one.fields, Reclaim | Notice | Deposit | Transfer)
    ]
    if tables := [one for one in documents if one.kind in _BOOKS]:
        file_books(work, message, tables)
    return filed


def sent_by_us(work: Work, message_id: str | None) -> bool:
    """The team's address, or a client list, may well deliver to a mailbox that the bot watches."""
    return bool(message_id and work.session.connection().scalar(_POSTED, {"key": message_id}))


def is_news(document: Document, envelope: Envelope, answered: Case | None) -> bool:
    if document.kind is Kind.OTHER or envelope.automatic is Automatic.BOUNCE:
        return False
    if answered is None:
        return True
    if envelope.automatic is Automatic.REPLY:
        return False
    if not isinstance(document.fields, Reclaim | Notice):
        return True
    # A reply quotes the form, or our own words about it: that is not a second claim.
    fields = plain(document.fields)
    if answered.kind is CaseKind.OUR_CLAIM:
        return fields.get("trade_reference", "") not in (None, answered.fields["trade_reference"])
    known = [answered.fields, *(one.fields for one in answered.documents)]
    return all(any(new is not None for _, _, new in changes(one, fields)) for one in known)


def _file(work: Work, message: Message, document: Document) -> Filed:
    if isinstance(document.fields, Notice):
        return file_notice(work, message, document, document.fields)
    if isinstance(document.fields, Reclaim):
        document = with_the_books(
            document,
            partial(books.find_trade, work, isin=document.fields.isin),
            lambda isin: books.trades_on(work, [isin]),
        )
    event = (
        known_events.on_security(work, document.fields.isin)
        if isinstance(document.fields, Deposit) and document.fields.isin
        else None
    )
    filed = attach(work, open_case(work, CaseKind(document.kind), parent=event), message, document)
    if event and not trust.may_speak_for(work, message, event):
        filed.held_for = {"why": "stranger", "changes": []}
    refresh(work, filed.case)
    return filed


def _file_unreadable(work: Work, message: Message, documents: list[Document]) -> Case | None:
    if not documents:
        return None
    case = open_case(work, CaseKind.UNREADABLE)
    for document in documents:
        attach(work, case, message, document)
    refresh(work, case)
    return case
