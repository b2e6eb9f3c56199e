"""A report in blocks, which states an account or a side once for the rows below."""

import re
from typing import NamedTuple

from bot.files.content import Cell
from bot.readers.books import answers
from bot.readers.books.faults import BadRow, Why
from bot.readers.books.header import Header, Row
from bot.readers.books.headings import OwnHeadings, ranks
from bot.readers.books.titles import isins_in
from bot.readers.books.words import shows
from bot.readers.dates import find_dates
from bot.readers.document import Evidence, Kind

# A label, a code with a digit, and perhaps a name. A second code would make it a list or a range.
_ACCOUNT = re.compile(
    r"(?P<label>[^\d:]{2,40}?)(?P<gap> ?[:#] ?| )(?P<code>(?:[A-Z][A-Z./-]*)?\d[\w./-]*(?: \d+)*)"
    r"(?: [-–—( ]*(?!(?:et|and|à|to) \S*\d)[^\W\d][^\s\d]*(?: .*)?)?"
)
_YEAR = re.compile(r"20\d\d")
# From this rank on, as with "Client", what follows the label is a name.
_RANK_OF_A_NAME = 3
_SHORTEST_SIDE = 3


class _Statement(NamedTuple):
    rank: float
    value: object


def titled_field(header: Header, titles: list[Cell], own: OwnHeadings) -> str | None:
    """The field that the header lacks, if one of the titles states it."""
    field = "account" if header.kind is Kind.POSITIONS else "side"
    if header.needed[field] or (field == "account" and "isin" not in header.columns):
        return None
    return field if any(_statement(field, title.text, own) for title in titles) else None


class TitledValue:
    """It lapses at the first break in the rows: the next block may have a title that is not understood."""

    def __init__(self, kind: Kind, own: OwnHeadings) -> None:
        self.evidence: dict[str, Evidence] = {}
        self._field = "account" if kind is Kind.POSITIONS else "side"
        self._own = own
        self._stated: set[_Statement] = set()
        self._is_closed = False
        self._is_used = False

    def is_stated_by(self, title: Cell) -> bool:
        return _statement(self._field, title.text, self._own) is not None

    def take(self, title: Cell) -> None:
        self.mark_break()
        if statement := _statement(self._field, title.text, self._own):
            self._stated = {statement} if self._is_closed else self._stated | {statement}
            self._is_closed = False
            self.evidence.setdefault(self._field, Evidence(title.text, title.where))

    def mark_break(self) -> None:
        if self._is_used:
            self._stated = set()
            self._is_used = False

    def end_titles(self) -> None:
        self._is_closed = True

    def lapse(self) -> None:
        self._stated = set()

    def value(self) -> object:
        self._is_used = True
        best = min((one.rank for one in self._stated), default=None)
        values = {one.value for one in self._stated if one.rank == best}
        if len(values) != 1:
            raise BadRow(Why.MISSING if self._field == "account" else Why.UNKNOWN_SIDE)
        return values.pop()


def fill_grouped_accounts(header: Header, rows: list[Row]) -> None:
    """A blank or merged cell takes the account above, but only if a subtotal in that name closes the group."""
    index = header.columns.get("account")
    if index is None or header.kind is not Kind.POSITIONS:
        return
    account = ""
    blanks: list[int] = []
    for number, row in enumerate(rows):
        if index >= len(row):
            account = ""
        elif not (text := row[index].text):
            blanks.append(number)
        else:
            if blanks and account and _is_total_of(account, text):
                for blank in blanks:
                    rows[blank] = _with_text(rows[blank], index, account, header)
            account, blanks = text, []


def _is_total_of(account: str, text: str) -> bool:
    return shows("total", text) and f" {account} " in f" {text} " and text != account


def _with_text(row: Row, index: int, text: str, header: Header) -> Row:
    """A row that names no security is no entry of the group, and may be a total of its own."""
    isin = header.columns.get("isin", len(row))
    if isin >= len(row) or not isins_in(row[isin].text):
        return row
    return [*row[:index], Cell(text, row[index].where), *row[index + 1 :]]


def _statement(field: str, text: str, own: OwnHeadings) -> _Statement | None:
    return _account(text, own) if field == "account" else _side(text)


def _account(text: str, own: OwnHeadings) -> _Statement | None:
    found = _ACCOUNT.fullmatch(text)
    if not found or isins_in(code := found["code"]):
        return None
    rank = ranks(found["label"], Kind.POSITIONS, own).get("account", _RANK_OF_A_NAME)
    is_date = any(day.start <= found.start("code") < day.end for day in find_dates(text))
    is_year = found["gap"] == " " and _YEAR.fullmatch(code)
    if rank >= _RANK_OF_A_NAME or is_date or is_year or shows("date_label", found["label"]):
        return None
    return _Statement(rank, code)


def _side(text: str) -> _Statement | None:
    if len(text) < _SHORTEST_SIDE or not text[0].isalpha():
        return None
    try:
        return _Statement(0, answers.side(text))
    except BadRow:
        return None
