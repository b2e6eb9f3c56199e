"""The sums on a whole table, from two files. Nothing is stored."""

from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from bot.commands import options
from bot.commands.call import Answer, Call
from bot.errors import Refused, refused_if_unusable
from bot.readers.document import Document
from bot.rules.books import Positions, SettlementMessage, Trades
from bot.rules.findings import Finding, Severity
from bot.rules.forms import Notice
from bot.rules.notice import condition
from bot.writers.explanations import worded

if TYPE_CHECKING:
    from bot.rules.event import Event
    from bot.writers.workbook import Sheet

NoticeFile = Annotated[Path, Argument(metavar="NOTICE", help="A letter, CA-Form, MT564 or seev.031.")]
TableFile = Annotated[Path, Argument(metavar="TABLE", help="A CSV file or a workbook.")]
Decimals = Annotated[
    int | None,
    Option(min=0, max=options.MOST_DECIMALS, help="Of the new security, if the notice does not say."),
]
Workbook = Annotated[Path | None, Option(metavar="FILE", help="Also write the result as a workbook.")]


def positions(
    call: Call, notice: NoticeFile, table: TableFile, decimals: Decimals = None, workbook: Workbook = None
) -> Answer:
    """Give each account of a table its new units and fraction indemnity."""
    from bot.rules.allocation import allocate
    from bot.writers import books

    event, doubts = _event(call, notice, decimals)
    documents = _documents(call, table, (Positions,), "positions")
    rows = [
        row
        for document in documents
        if isinstance(document.fields, Positions)
        for row in document.fields.positions
    ]
    allocation = allocate(call.progress(rows, "positions"), event)
    files = {}
    if workbook:
        sheets = books.position_sheets(allocation, call.texts, condition(event.notice))
        files = _workbook(call, workbook, sheets)
    return _answer(call, "positions", books.positions_data(allocation, call.texts), doubts, documents, files)


def trades(
    call: Call, notice: NoticeFile, table: TableFile, decimals: Decimals = None, workbook: Workbook = None
) -> Answer:
    """Decide each pending trade of a table, and draft the bilateral instructions."""
    from bot.rules.replacement import Replacement, replace_trade
    from bot.writers import books

    event, doubts = _event(call, notice, decimals)
    documents = _documents(call, table, (Trades, SettlementMessage), "trades")
    rows = [
        row for document in documents if isinstance(document.fields, Trades) for row in document.fields.trades
    ]
    rows += [
        document.fields.trade for document in documents if isinstance(document.fields, SettlementMessage)
    ]
    replacements: Iterable[Replacement] = (
        replace_trade(trade, event) for trade in call.progress(rows, "trades")
    )
    files = {}
    if workbook:
        replacements = kept = list(replacements)
        files = _workbook(call, workbook, books.trade_sheets(kept, call.texts, condition(event.notice)))
    return _answer(
        call, "trades", {"trades": books.trades_data(replacements, call.texts)}, doubts, documents, files
    )


def _event(call: Call, path: Path, decimals: int | None) -> tuple["Event", list[Finding]]:
    from bot.rules import joining
    from bot.rules.event import Event

    documents = _documents(call, path, (Notice,), "notice")
    notices = [document.fields for document in documents if isinstance(document.fields, Notice)]
    if not all(joining.is_about(later, notices[0], notices[:1]) for later in notices[1:]):
        raise Refused("several-events", name=path)
    received = [joining.Received(announced, announced.issued_on or date.min) for announced in notices]
    notice, conflicts = joining.join(received)
    event = Event(notice, joining.priced_on(received), decimals, call.fraction_threshold, call.calendar)
    return event, [
        *condition(notice),
        *conflicts,
        *(finding for document in documents for finding in document.findings),
    ]


def _documents(call: Call, path: Path, wanted: tuple[type, ...], what: str) -> list[Document]:
    from bot import readers

    with refused_if_unusable(path), call.working("reading"):
        documents = readers.read(path.read_bytes(), path.name, call.columns).documents
    if not (found := [document for document in documents if isinstance(document.fields, wanted)]):
        causes = [call.texts.finding(finding) for document in documents for finding in document.findings[:3]]
        raise Refused("not-in-file", name=path, what=what, causes=causes)
    return found


def _workbook(call: Call, path: Path, sheets: "list[Sheet]") -> dict[str, bytes]:
    from bot.writers.workbook import workbook

    with call.working("export"):
        return {str(path): workbook(sheets)}


def _answer(
    call: Call,
    layout: str,
    data: dict[str, object],
    doubts: list[Finding],
    table: list[Document],
    files: dict[str, bytes],
) -> Answer:
    findings = [*doubts, *(finding for document in table for finding in document.findings)]
    failed = any(finding.severity is Severity.ERROR for finding in findings)
    return Answer(layout, {**data, "findings": worded(findings, call.texts)}, failed=failed, files=files)
