"""The deposit slip of a merger with options (fund events, annex 3): a column for each choice, headed by its ISIN."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from bot.files.content import Cell, Line, Part, Table
from bot.readers import dates, numbers
from bot.readers.document import Document, Evidence, Kind
from bot.readers.form.words import fold
from bot.rules.election import Choice, Deposit
from bot.rules.findings import Finding, error, info, warning
from bot.rules.identifiers import ISIN_AS_A_WORD
from bot.rules.money import exact_sum

_CHOICE = re.compile(r"(?:parts? present|units? presented).*\b(?:051|recevoir|receive)\b")
_ABSORBED = re.compile(r"isin.*absorbe[de]?\b|absorbed.*isin")
_DEPOSIT_DATE = re.compile(r"date de depot|deposit date")
_TOTAL = re.compile(r"\btota(?:ls?|ux)\b")
_LABELS = {
    "presenter": re.compile(r"etablissement presentateur|presenting institution"),
    "account": re.compile(r"(?:n\W*|no |numero )d\W?affilie|participant number"),
    "reference": re.compile(r"n ?/ ?ref\b\W*|our reference"),
}
_MOST_ROWS = 100


def read_deposit_slip(part: Part) -> list[Document]:
    rows = list(_rows(part))
    for rank, header in enumerate(rows):
        columns = {index: cell for index, cell in enumerate(header) if _CHOICE.search(_words(cell))}
        if columns and all(ISIN_AS_A_WORD.search(cell.text) for cell in columns.values()):
            return [_Slip(part.name).read(rows[:rank], header, columns, rows[rank + 1 :])]
    return []


def _rows(part: Part) -> Iterator[list[Cell]]:
    for block in part.blocks[:_MOST_ROWS]:
        match block:
            case Table(rows):
                yield from rows[:_MOST_ROWS]
            case Line(text, where) if ":" in text:
                yield [Cell(text, where)]


def _words(cell: Cell) -> str:
    return fold(" ".join(cell.text[:300].split())) if len(cell.text) > 3 else ""


def _is_blank(cell: Cell) -> bool:
    return not cell.text.strip(" -–")


def _column_of(label: re.Pattern[str], header: list[Cell], choices: dict[int, Cell]) -> int | None:
    return next(
        (at for at, cell in enumerate(header) if at not in choices and label.search(_words(cell))), None
    )


class _Slip:
    def __init__(self, part: str) -> None:
        self._part = part
        self._evidence: dict[str, Evidence] = {}
        self._findings: list[Finding] = []

    def read(
        self, above: list[list[Cell]], header: list[Cell], columns: dict[int, Cell], below: list[list[Cell]]
    ) -> Document:
        isin_at, date_at = (_column_of(label, header, columns) for label in (_ABSORBED, _DEPOSIT_DATE))
        lines = [] if isin_at is None else self._lines(below, len(header), isin_at, columns)
        # A cell that the file types shows nothing of how its author writes numbers.
        mark = numbers.settle_mark(row[at].text for row in lines for at in columns if row[at].value is None)
        deposit = Deposit(
            presenter=self._beside(above, "presenter"),
            account=self._beside(above, "account"),
            reference=self._beside(above, "reference"),
            isin=self._isin([row[isin_at] for row in lines if isin_at is not None]),
            deposit_date=self._day(lines[0][date_at]) if lines and date_at is not None else None,
            choices=tuple(
                Choice(
                    ISIN_AS_A_WORD.findall(cell.text)[-1],
                    self._quantity(f"choices.{rank}.quantity", [row[index] for row in lines], mark),
                )
                for rank, (index, cell) in enumerate(columns.items())
            ),
        )
        return Document(Kind.DEPOSIT, self._part, deposit, self._evidence, self._findings)

    def _lines(
        self, rows: list[list[Cell]], width: int, isin_at: int, columns: dict[int, Cell]
    ) -> list[list[Cell]]:
        """The rows that name an ISIN. Units on any other row but a total are reported."""
        lines = []
        for row in (row for row in rows if len(row) == width):
            if ISIN_AS_A_WORD.search(row[isin_at].text):
                lines.append(row)
            elif not any(_TOTAL.search(_words(cell)) for cell in row):
                self._findings += (
                    warning("unplaced-value", text=row[at].text, where=row[at].where)
                    for at in columns
                    if any(numbers.values(row[at].text))
                )
        return lines

    def _beside(self, rows: list[list[Cell]], field: str) -> str | None:
        for row in rows:
            if row and _LABELS[field].match(_words(row[0])):
                value = row[0].text.partition(":")[2].strip() or (row[1].text.strip() if row[1:] else "")
                if value:
                    self._evidence[field] = Evidence(value, row[0].where)
                    return value
        return None

    def _isin(self, cells: list[Cell]) -> str | None:
        isins = list(dict.fromkeys(isin for cell in cells for isin in ISIN_AS_A_WORD.findall(cell.text)))
        if len(isins) > 1:
            self._findings.append(error("ambiguous-value", field="isin", readings=isins))
        if len(isins) != 1:
            return None
        self._evidence["isin"] = Evidence(cells[0].text, cells[0].where)
        return str(isins[0])

    def _day(self, cell: Cell) -> date | None:
        if day := cell.value if isinstance(cell.value, date) else dates.parse_date(cell.text):
            self._evidence["deposit_date"] = Evidence(cell.text, cell.where)
        elif not _is_blank(cell):
            # Nothing is decided on this date, so the slip still counts.
            self._findings.append(info("illegible-value", field="deposit_date", text=cell.text))
        return day

    def _quantity(self, field: str, cells: list[Cell], mark: numbers.Mark | None) -> Decimal | None:
        filled, quantities = [cell for cell in cells if not _is_blank(cell)], []
        for cell in filled:
            found = [cell.value] if isinstance(cell.value, Decimal) else numbers.values(cell.text, mark)
            if len(found) != 1 or found[0] < 0:
                ambiguous = error("ambiguous-value", field=field, readings=found)
                self._findings.append(
                    ambiguous if len(found) > 1 else error("illegible-value", field=field, text=cell.text)
                )
                return None
            quantities += found
        if filled:
            self._evidence[field] = Evidence(" + ".join(cell.text for cell in filled), filled[0].where)
        return exact_sum(quantities) if filled else None
