"""Finds in a sheet's XML the few cells that calamine says too little of.

They are searched for, not parsed: a parser that visits every cell would take longer than all the rest.
"""

import re
from collections.abc import Iterator, Mapping
from typing import TypeVar

from bot.files.faults import MAX_CELLS, CannotOpen, Cause
from bot.files.formats import Format
from bot.files.markup import parse_xml
from bot.files.sheets.addresses import column_index, column_letters
from bot.files.sheets.values import NOT_CALCULATED, error_text
from bot.files.sheets.xlsx_styles import RichRun, rich_runs

_ROOT_PREFIX = re.compile(rb"<(\w{1,30}:)worksheet\b")
_DIMENSION = re.compile(rb"""<dimension ref=["'](?:\w+:)?([A-Z]{1,3})(\d{1,7})["']""")
_ADDRESS = re.compile(rb"""\sr=["']([A-Z]{0,3})([1-9]\d{0,6})["']""")
_UNADDRESSED = re.compile(rb"""<c(?! r="[A-Z])(?=[\s/>])(?![^<>]*\sr=)""")
_ROW_OR_CELL = re.compile(rb"<(row|c)(?=[\s/>])([^<>]*)>")
_FILLED = re.compile(rb"<c(\s[^<>]*)(?<!/)>(?!\s*</c>)")
_ERROR = re.compile(rb"""<c(?=\s[^<>]*\bt=["']e["'])([^<>]*)>\s*(?:<f[^<>]*>[^<]*(?:</f>\s*)?)?<v>([^<]*)""")
_FORMULA = re.compile(rb"<c(\s[^<>]*)>\s*<f\b[^<>]*>[^<]*(?:</f>\s*)?(?:<v\b[^<>]*>([^<]*))?")
_YIELDS_TEXT = re.compile(rb"""\st=["']str["']""")
_SHARED_STRING = re.compile(rb"""<c(?=\s[^<>]*\bt=["']s["'])([^<>]*)>\s*<v>(\d{1,9})<""")
_INLINE_RUNS = re.compile(rb"<c(\s[^<>]*)>\s*(<is>\s*<r>.*?</is>)", re.DOTALL)
_HIDING = rb"""\s(?:hidden=["'](?:1|true)|(?:ht|width)=["']0(?:\.[0-4]\d*)?)["'][^<>]*>"""
_HIDDEN_ROW, _HIDDEN_COLUMNS = (re.compile(rb"<%b\b[^<>]*?%b" % (tag, _HIDING)) for tag in (b"row", b"col"))
_MERGED = re.compile(rb"""<mergeCell\s+ref=["']([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})["']""")
_PAINT = re.compile(rb"<(?:tablePart|conditionalFormatting|picture)\s")
_SMALL_SHEET_BYTES = 1_000_000
_MOST_COLUMNS = 16_384

_Effect = TypeVar("_Effect")


class SheetXml:
    """Rows and columns count from 0."""

    def __init__(self, xml: bytes) -> None:
        if prefix := _ROOT_PREFIX.search(xml, 0, 2000):
            xml = xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
        self._xml = _addressed(xml) if _UNADDRESSED.search(xml) else xml
        self._end_of_cells = max(self._xml.rfind(b"</sheetData"), 0)

    def area(self) -> int:
        """From A1 to the last value. A declared size may be stale, and counts cells that are only styled."""
        if declared := _DIMENSION.search(self._xml, 0, 2000):
            area = (column_index(declared[1]) + 1) * int(declared[2])
            # A false one in a large sheet is left to the worker's limit on memory.
            if area <= MAX_CELLS and len(self._xml) > _SMALL_SHEET_BYTES:
                return area
        rows = columns = 0
        for cell in _FILLED.finditer(self._xml):
            row, column = _place(cell[1])
            rows, columns = max(rows, row + 1), max(columns, column + 1)
        return rows * columns

    def styled(self, formats: Mapping[int, _Effect]) -> Iterator[tuple[int, int, _Effect]]:
        """The cells that have one of these styles, and what it does."""
        if formats:
            styles = b"|".join(b"%d" % index for index in formats)
            for cell in re.finditer(rb"""<c([^<>]*\ss=["'](%b)["'][^<>]*)(?<!/)>""" % styles, self._xml):
                yield *_place(cell[1]), formats[int(cell[2])]

    def rich_cells(
        self, shared: Mapping[int, list[RichRun]]
    ) -> Iterator[tuple[int, int, int, list[RichRun]]]:
        """The cells whose text changes font midway, each with the index of its style."""
        for cell in _SHARED_STRING.finditer(self._xml) if shared else ():
            if runs := shared.get(int(cell[2])):
                yield *_place(cell[1]), _number(cell[1], b"s") or 0, runs
        for cell in _INLINE_RUNS.finditer(self._xml) if b"<rPr" in self._xml else ():
            yield *_place(cell[1]), _number(cell[1], b"s") or 0, list(rich_runs(parse_xml(cell[2])))

    def hidden_rows(self) -> Iterator[tuple[int, bool]]:
        """The number of each, from 1, and whether it belongs to an outline."""
        for row in _HIDDEN_ROW.finditer(self._xml):
            if number := _number(row[0], b"r"):
                yield number, bool(_number(row[0], b"outlineLevel"))

    def hidden_columns(self) -> Iterator[int]:
        """Those of no width too."""
        for columns in _HIDDEN_COLUMNS.finditer(self._xml, 0, self._xml.find(b"<sheetData")):
            first, last = _number(columns[0], b"min") or 1, _number(columns[0], b"max") or 0
            yield from range(first - 1, min(last, _MOST_COLUMNS))

    def merged(self) -> Iterator[tuple[range, range]]:
        """The rows, from 1, and the columns of each merged area."""
        for area in _MERGED.finditer(self._xml, self._end_of_cells):
            yield (
                range(int(area[2]), int(area[4]) + 1),
                range(column_index(area[1]), column_index(area[3]) + 1),
            )

    def has_painted_areas(self) -> bool:
        """Whether a table, a rule or a picture may give a cell a background that its style does not."""
        return _PAINT.search(self._xml, self._end_of_cells) is not None

    def faults(self, *, is_uncalculated: bool) -> Iterator[tuple[int, int, str]]:
        """Errors, and formulas with no result. A program that cannot calculate may store 0 for one."""
        if b'"e"' in self._xml or b"'e'" in self._xml:
            for cell in _ERROR.finditer(self._xml):
                yield *_place(cell[1]), error_text(cell[2].decode(errors="replace"))
        if b"</f>" in self._xml:
            for cell in _FORMULA.finditer(self._xml):
                is_blank_text = cell[2] == b"" and _YIELDS_TEXT.search(cell[1])
                if not (cell[2] or is_blank_text) or (is_uncalculated and cell[2] == b"0"):
                    yield *_place(cell[1]), NOT_CALCULATED


def _number(attributes: bytes, name: bytes) -> int | None:
    number = re.search(rb"""\s%b=["'](\d{1,9})["']""" % name, attributes)
    return int(number[1]) if number else None


def _place(attributes: bytes) -> tuple[int, int]:
    address = _ADDRESS.search(attributes)
    if not address or not address[1]:
        raise CannotOpen(Cause.DAMAGED, Format.XLSX.value)
    return int(address[2]) - 1, column_index(address[1])


def _addressed(xml: bytes) -> bytes:
    """A row or a cell may leave its address out, and then follows the one before."""
    row = column = 0

    def with_address(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        address = _ADDRESS.search(tag[2])
        if tag[1] == b"row":
            row, column = int(address[2]) if address else row + 1, -1
            return tag[0] if address else b'<row r="%d"%b>' % (row, tag[2])
        column = column_index(address[1]) if address else column + 1
        return tag[0] if address else b'<c r="%b%d"%b>' % (column_letters(column).encode(), row, tag[2])

    return _ROW_OR_CELL.sub(with_address, xml)
