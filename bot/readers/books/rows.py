"""A row's values, by field."""

from decimal import Decimal
from typing import Any

from bot.files.content import Cell
from bot.files.sheets.values import NOT_CALCULATED
from bot.readers.books.answers import PENCE, currency_within
from bot.readers.books.cells import cell_reader
from bot.readers.books.faults import BadRow, Why
from bot.readers.books.header import Header, Row
from bot.readers.books.notation import AMOUNTS, Notation
from bot.readers.books.titles import isins_in
from bot.readers.books.words import shows, vocabulary
from bot.rules.findings import Finding, error
from bot.rules.money import pounds

Values = dict[str, Any]

_NO_CELL = Cell("", "")
_LONGEST_QUOTE = 120


class RowReader:
    """A row's key is the field that names it: its account or its reference, or else its ISIN."""

    def __init__(self, header: Header, notation: Notation, *, is_delimited: bool) -> None:
        self._header = header
        self.titled = header.titled
        self._columns = columns = header.columns
        needed = {need: field for need, field in header.needed.items() if field}
        self._key = needed.get("reference") or needed.get("account", "isin")
        self.quantity_field = needed["quantity"]
        self._amount = needed.get("amount")
        self._readers = {
            field: cell_reader(field, header.cells[index].text, notation) for field, index in columns.items()
        }
        # A blank ISIN or status, where others are given, would be taken for any security or for pending.
        required = {self._key, self.quantity_field, "side", "isin"} - {"received_quantity"}
        required |= {"matching_status"} if "matching_status" in columns else {"status"}
        self._plan = [
            (field, index, self._readers[field], field in required)
            for field, index in sorted(columns.items(), key=lambda column: column[1])
        ]
        self._width = max(index for index, cell in enumerate(header.cells) if cell.text) + 1
        self._net_labels = frozenset(vocabulary("answers")["net"])
        self._is_delimited = is_delimited
        self._labelled = [columns[field] for field in (self._key, "isin", "nature") if field in columns]

    def values(self, row: Row) -> Values:
        if len(row) < self._width:
            raise BadRow(Why.TOO_FEW_CELLS)
        # A delimiter within a value, as in 1250,5, has pushed every cell after it along.
        if self._is_delimited and len(row) > self._width and any(cell.text for cell in row[self._width :]):
            raise BadRow(Why.TOO_MANY_CELLS)
        values: Values = {"where": row[self._columns[self._key]].where}
        for field, index, read, is_required in self._plan:
            try:
                values[field] = value = read(row[index])
            except BadRow as fault:
                raise BadRow(fault.why, field) from None
            if value is None and is_required:
                is_cut_short = index + 1 < self._width and not any(cell.text for cell in row[index:])
                raise BadRow(Why.TOO_FEW_CELLS if is_cut_short else Why.MISSING, field)
        if self._amount and values.get("currency") in (None, "GBP", PENCE):
            is_credit = self._amount == "debit_amount" and values["credit_amount"]
            own = self._currency_of_amount(row, "credit_amount" if is_credit else self._amount)
            if not values.get("currency") or own in ("GBP", PENCE):
                values["currency"] = own
        return _in_pounds(values) if values.get("currency") == PENCE else values

    def is_total(self, row: Row) -> bool:
        """A row with a key is no total for the name that it bears, which may be "Total Gestion"."""
        if not (key := self._cell(row, self._key).text):
            return any(_says_total(cell.text) for cell in row)
        if self._amount and key.lower() in self._net_labels:
            return True
        return any(_says_total(row[index].text) for index in self._labelled if index < len(row))

    def is_security_title(self, row: Row) -> bool:
        """An ISIN and a name in cells of their own, in a table that has no column for them."""
        first = next(cell.text for cell in row if cell.text)
        has_quantity = self._cell(row, self.quantity_field).text[:1].isdigit()
        return "isin" not in self._columns and not has_quantity and bool(isins_in(first))

    def is_lone_figure(self, row: Row) -> bool:
        figures = (self._cell(row, self.quantity_field), self._cell(row, self._amount))
        return all(not cell.text or any(cell is figure for figure in figures) for cell in row)

    def quantity(self, row: Row) -> Decimal | None:
        """Of a total. A formula that was saved without its result states none."""
        if self._cell(row, self.quantity_field).text == NOT_CALCULATED:
            return None
        try:
            quantity: Decimal | None = self._readers[self.quantity_field](
                self._cell(row, self.quantity_field)
            )
        except BadRow as fault:
            raise BadRow(fault.why, self.quantity_field) from None
        return quantity

    def finding(self, row: Row, fault: BadRow) -> Finding:
        field = next((field for field in fault.fields if field in self._columns), None)
        cell, key = self._cell(row, field), self._cell(row, self._key).text.removeprefix("'")
        text = cell.text if field else " | ".join(one.text for one in row if one.text)
        return error(
            "bad-row",
            where=cell.where or row[0].where,
            column=self._cell(self._header.cells, field).text,
            text=text[:_LONGEST_QUOTE],
            why=fault.why,
            **({"key": key} if key else {}),
        )

    def _cell(self, row: Row, field: str | None) -> Cell:
        index = self._columns.get(field or "", len(row))
        return row[index] if index < len(row) else _NO_CELL

    def _currency_of_amount(self, row: Row, field: str) -> str | None:
        cell, heading = self._cell(row, field), self._cell(self._header.cells, field)
        return currency_within(cell.text) or currency_within(heading.text)


def _in_pounds(values: Values) -> Values:
    return (
        values
        | {field: pounds(values[field]) for field in AMOUNTS if values.get(field)}
        | {"currency": "GBP"}
    )


def _says_total(text: str) -> bool:
    is_code = text.isalnum() and not text.isalpha()
    return not is_code and shows("total", text)
