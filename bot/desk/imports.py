"""Positions, trades and settlement messages arrive: they feed the books, or are held for a person."""

from dataclasses import replace

from sqlalchemy import select

from bot.desk import books, trust
from bot.desk.desk import Work
from bot.desk.opening import attach, open_case
from bot.desk.posting import tell_team
from bot.desk.refresh import refresh
from bot.desk.stored import as_findings
from bot.desk.views import summary
from bot.readers.document import Document
from bot.rules.books import Positions, SettlementMessage, Trades
from bot.rules.findings import Severity, error
from bot.store.states import OPEN_STATES, CaseKind, CaseState
from bot.store.tables import Case, Key, Message

_ISINS_KEPT = 50
_REPEATS_KEPT = 200
_MOST_ISINS_IN_A_QUERY = 50


def file_books(work: Work, message: Message, documents: list[Document]) -> None:
    """One case for the message. The rows themselves are not filed: they are in the books, and in the original."""
    case = open_case(work, CaseKind.BOOKS)
    is_trusted = trust.may_feed_the_books(work, message)
    for document in map(_with_its_unplaced_rows, documents):
        filed = attach(work, case, message, document, _outline(document))
        filed.held_for = None if is_trusted else {"why": "untrusted-books", "changes": []}
    if is_trusted:
        feed(work, case, documents)
    refresh(work, case)
    if case.state is CaseState.TO_REVIEW:
        doubts = [work.texts().finding(one) for one in as_findings(case.findings)]
        tell_team(work, "books-to-check", case, case=summary(case), doubts=doubts)


def feed(work: Work, case: Case, documents: list[Document]) -> None:
    isins: set[str] = set()
    repeats: list[tuple[str, str]] = []
    for document in documents:
        match document.fields:
            case Positions(positions):
                isins |= books.store_positions(work, positions)
            case Trades(trades):
                repeats += books.repeats_among(work, trades)
                isins |= books.store_trades(work, trades)
            case SettlementMessage() as message if _can_be_relied_on(document):
                isins |= books.store_message(work, message)
    work.record(case, "imported", isins=len(isins), repeats=repeats[:_REPEATS_KEPT])
    follow_the_books(work, isins)


def follow_the_books(work: Work, isins: set[str]) -> None:
    """Bring the open events and claims on these securities up to date."""
    followers = select(Key.key, Case).join(Case).where(Case.state.in_(OPEN_STATES))
    if len(isins) <= _MOST_ISINS_IN_A_QUERY:
        followers = followers.where(Key.key.in_(isins))
    found = work.session.execute(followers.where(Case.kind.in_([CaseKind.NOTICE, CaseKind.RECLAIM]))).all()
    for case in sorted({case for key, case in found if key in isins}, key=lambda case: case.id):
        case.books = None
        refresh(work, case)


def _can_be_relied_on(document: Document) -> bool:
    return not any(
        one.severity is Severity.ERROR or one.code == "cancellation-requested" for one in document.findings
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
