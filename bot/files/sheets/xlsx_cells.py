"""What a sheet's XML says and calamine does not: styles, errors, and what is hidden or merged."""

import re
from collections.abc import Collection, Mapping
from typing import cast

from lxml import etree

from bot.files.faults import CannotOpen, Cause
from bot.files.formats import Format
from bot.files.markup import Element, count_in, name_of, stream_xml
from bot.files.sheets.addresses import column_index, column_letters
from bot.files.sheets.values import NOT_CALCULATED, error_text
from bot.files.sheets.xlsx_styles import RichRun, rich_runs

_ADDRESS = re.compile(r"([A-Z]{1,3})([1-9][0-9]{0,6})")
_TOO_SMALL_TO_SEE = re.compile(r"0(\.[0-4][0-9]*)?")
_PAINT = ("tablePart", "conditionalFormatting", "picture")
_MOST_COLUMNS = 16_384


class SheetMarkup:
    """One pass over a sheet, a row at a time. The rows and columns of cells count from 0.

    Only the cells in one of the `styles` are listed as styled: a long table has millions of others.
    """

    def __init__(
        self,
        xml: bytes,
        styles: Collection[int],
        rich_strings: Mapping[int, list[RichRun]],
        *,
        is_uncalculated: bool,
    ) -> None:
        self.styled: list[tuple[int, int, int]] = []
        """The row, column and style of each."""
        self.rich: list[tuple[int, int, int, list[RichRun]]] = []
        """The same for each cell whose text changes font midway, with its runs."""
        self.faults: list[tuple[int, int, str]] = []
        """Errors, and formulas with no result, each with the text that stands for it."""
        self.hidden_rows: dict[int, bool] = {}
        """By number, from 1: whether the row belongs to an outline."""
        self.hidden_columns: set[int] = set()
        self.merged: list[tuple[range, range]] = []
        """The rows, from 1, and the columns of each merged area."""
        self.has_painted_areas = False
        """Whether a table, a rule or a picture may give a cell a background that its style does not."""
        self._styles = styles
        self._telling_cells = _cells_worth_a_look(styles, has_rich_strings=bool(rich_strings))
        self._rich_strings = rich_strings
        self._is_uncalculated = is_uncalculated
        self._row_number = self._height = self._width = 0
        # Calamine reads sheets that hold a control character, or a prefix that was never declared.
        for element in stream_xml(xml, "row", "col", "mergeCell", *_PAINT, lenient=True):
            match name_of(element):
                case "row":
                    self._read_row(element)
                case "col" if _is_hidden(element, "width"):
                    first, last = count_in(element.get("min")) or 1, count_in(element.get("max"), 0)
                    self.hidden_columns.update(range(first - 1, min(last, _MOST_COLUMNS)))
                case "mergeCell":
                    self._read_merger(element.get("ref", ""))
                case name if name in _PAINT:
                    self.has_painted_areas = True

    @property
    def area(self) -> int:
        """From A1 to the last value. A declared size may be stale, and counts cells that are only styled."""
        return self._height * self._width

    def _read_row(self, row: Element) -> None:
        """A row or a cell may leave its address out, and then follows the one before."""
        self._row_number = count_in(row.get("r"), 0) or self._row_number + 1
        if _is_hidden(row, "ht"):
            self.hidden_rows[self._row_number] = bool(count_in(row.get("outlineLevel"), 0))
        cells = row.iterchildren("{*}c", reversed=True)
        if (last := next(filter(len, cells), None)) is None:
            return
        if last.get("r") is None:
            _fill_in_addresses(row, self._row_number)
        bottom, right = _place(last.get("r", ""))
        self._height, self._width = max(self._height, bottom + 1), max(self._width, right + 1)
        holders = (part.getparent() for part in row.iter("{*}f", "{*}is"))
        for cell in dict.fromkeys([*cast(list[Element], self._telling_cells(row)), *holders]):
            if cell is not None and name_of(cell) == "c" and len(cell):
                if cell.get("r") is None:
                    _fill_in_addresses(row, self._row_number)
                self._read_cell(cell, *_place(cell.get("r", "")))

    def _read_cell(self, cell: Element, row: int, column: int) -> None:
        style, kind = count_in(cell.get("s"), -1), cell.get("t")
        if style in self._styles:
            self.styled.append((row, column, style))
        if name_of(cell[0]) == "f" and self._lacks_its_result(cell):
            self.faults.append((row, column, NOT_CALCULATED))
        elif kind == "e" and (code := cell.findtext("{*}v")) is not None:
            self.faults.append((row, column, error_text(code)))
        elif runs := self._runs(cell, kind):
            self.rich.append((row, column, max(style, 0), runs))

    def _lacks_its_result(self, formula: Element) -> bool:
        """A program that cannot calculate stores no result, or 0."""
        result = formula.findtext("{*}v")
        is_blank_text = result == "" and formula.get("t") == "str"
        return not (result or is_blank_text) or (self._is_uncalculated and result == "0")

    def _runs(self, cell: Element, kind: str | None) -> list[RichRun] | None:
        if kind == "s" and self._rich_strings:
            return self._rich_strings.get(count_in(cell.findtext("{*}v"), -1))
        if kind == "inlineStr":
            return [run for string in cell.iterchildren("{*}is") for run in rich_runs(string)]
        return None

    def _read_merger(self, area: str) -> None:
        corners = area.split(":")
        if len(corners) == 2 and all(map(_ADDRESS.fullmatch, corners)):
            (top, left), (bottom, right) = map(_place, corners)
            self.merged.append((range(top + 1, bottom + 2), range(left, right + 1)))


def _cells_worth_a_look(styles: Collection[int], *, has_rich_strings: bool) -> etree.XPath:
    """The parser picks them out of a row many times as fast as a loop would."""
    tests = ["@t='e'"]
    if has_rich_strings:
        tests.append("@t='s'")
    if styles:
        tests.append(f"contains(' {' '.join(map(str, styles))} ', concat(' ', @s, ' '))")
    return etree.XPath(f"*[{' or '.join(tests)}]", regexp=False)


def _fill_in_addresses(row: Element, number: int) -> None:
    column = -1
    for cell in row.iterchildren("{*}c"):
        address = cell.get("r") or f"{column_letters(column + 1)}{number}"
        cell.set("r", address)
        _, column = _place(address)


def _is_hidden(line: Element, size: str) -> bool:
    return line.get("hidden") in ("1", "true") or _TOO_SMALL_TO_SEE.fullmatch(line.get(size, "")) is not None


def _place(address: str) -> tuple[int, int]:
    if not (match := _ADDRESS.fullmatch(address)):
        raise CannotOpen(Cause.DAMAGED, Format.XLSX.value)
    return int(match[2]) - 1, column_index(match[1])
