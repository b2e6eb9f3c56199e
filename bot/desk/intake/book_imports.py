"""Positions, trades and settlement messages arrive: they feed the books, or are held for a person."""

from dataclasses import replace

from bot.desk import history
from bot.desk.books.positions import store_positions
from bot.desk.books.trades import repeats_among, store_message, store_trades
from bot.desk.cases.opening import attach_document, create_case
from bot.desk.cases.refresh import follow_the_books, refresh
from bot.desk.intake import trust
from bot.desk.outbox.posting import tell_team
from bot.desk.stored import as_findings
from bot.desk.summary import summary_view
from bot.desk.unit_of_work import UnitOfWork
from bot.readers.document import Document
from bot.rules.books import Positions, SettlementMessage, Trades
from bot.rules.findings import Severity, error
from bot.store.states import CaseKind, CaseState
from bot.store.tables import Case, Message

_ISINS_KEPT = 50
_REPEATS_KEPT = 200


def file_books(work: UnitOfWork, message: Message, documents: list[Document]) -> None:
    """Open one case for a message's tables, and feed the books if its sender is trusted.

    One case for the message. The rows themselves are not filed: they are in the books, and in the original.
    """
    case = create_case(work, CaseKind.BOOKS)
    is_trusted = trust.may_feed_the_books(work, message)
    for document in map(_with_its_unplaced_rows, documents):
        filed = attach_document(work, case, message, document, _outline(document))
        filed.held_for = None if is_trusted else {"why": "untrusted-books", "changes": []}
    if is_trusted:
        feed(work, case, documents)
    refresh(work, case)
    if case.state is CaseState.TO_REVIEW:
        doubts = [work.texts().finding(finding) for finding in as_findings(case.findings)]
        tell_team(work, "books-to-check", case, case=summary_view(case), doubts=doubts)


def feed(work: UnitOfWork, case: Case, documents: list[Document]) -> None:
    """Store the tables' rows in the books, and reassess the open cases on their securities."""
    isins: set[str] = set()
    repeats: list[tuple[str, str]] = []
    for document in documents:
        match document.fields:
            case Positions(positions):
                isins |= store_positions(work, positions)
            case Trades(trades):
                repeats += repeats_among(work, trades)
                isins |= store_trades(work, trades)
            case SettlementMessage() as message if _can_be_relied_on(document):
                isins |= store_message(work, message)
    work.record(case, history.Imported(isins=len(isins), repeats=repeats[:_REPEATS_KEPT]))
    follow_the_books(work, isins)


def _can_be_relied_on(document: Document) -> bool:
    return not any(
        finding.severity is Severity.ERROR or finding.code == "cancellation-requested"
        for finding in document.findings
    )


def _outline(document: Document) -> dict[str, object]:
    match document.fields:
        case Positions(rows) | Trades(rows):
            isins = [row.isin for row in rows]
        case SettlementMessage() as message:
            isins = [message.trade.isin]
        case _:
            isins = []
    return {
        "table": document.kind.value,
        "rows": len(isins),
        "isins": list(filter(None, dict.fromkeys(isins)))[:_ISINS_KEPT],
    }


def _with_its_unplaced_rows(document: Document) -> Document:
    """A table with no ISIN serves `calc`, where the notice gives it, but cannot be kept."""
    match document.fields:
        case Positions(rows) | Trades(rows) if count := sum(row.isin is None for row in rows):
            return replace(document, findings=[*document.findings, error("rows-without-isin", count=count)])
    return document
