"""OpenDocument spreadsheets. Read here, as calamine drops the type that marks a percentage."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from itertools import takewhile

from bot.files.archive import Archive
from bot.files.content import Veil
from bot.files.faults import MAX_CELLS, MAX_UNPACKED_BYTES, check_limit
from bot.files.markup import Element, attribute, count_in, name_of, stream_xml
from bot.files.odf_styles import Styles
from bot.files.sheets.values import NOT_CALCULATED, PERCENT, NumberFormat, Sheet, Stored, error_text
from bot.files.sheets.veils import Veils, as_shown
from bot.files.sight import Look
from bot.files.word.odt import text_of

_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TYPE, _VALUE, _DATE = f"{_OFFICE}value-type", f"{_OFFICE}value", f"{_OFFICE}date-value"
_FORMULA, _REPEATS = f"{_TABLE}formula", f"{_TABLE}number-columns-repeated"
_STYLE, _DEFAULT_STYLE = f"{_TABLE}style-name", f"{_TABLE}default-cell-style-name"
_VISIBILITY = f"{_TABLE}visibility"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_PARAGRAPH, _SPAN = f"{_TEXT}p", f"{_TEXT}p/{_TEXT}span"
_LIBREOFFICE_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_MOST_COLUMNS = 16_384
_PLAIN = Look()


def sheets_in(data: bytes) -> Iterator[Sheet]:
    archive = Archive(data)
    members = [
        archive.read(name, MAX_UNPACKED_BYTES) for name in (*archive.matching(r"styles\.xml"), "content.xml")
    ]
    styles = Styles(style for xml in members for style in _styles_in(xml))
    sheet = _Sheet(styles)
    for element in stream_xml(members[-1], "table-column", "table-row", "table"):
        match name_of(element):
            case "table-column":
                sheet.add_columns(element)
            case "table-row":
                sheet.add_rows(element)
            case _:
                sheet.veils.is_sheet_hidden = styles.look(element.get(_STYLE, ""), Look()).is_hidden
                yield as_shown(attribute(element, "name"), sheet.rows, sheet.veils)
                sheet = _Sheet(styles)


def _styles_in(xml: bytes) -> Iterator[Element]:
    """They all come before the first cell."""
    return takewhile(lambda element: name_of(element) == "style", stream_xml(xml, "style", "table-row"))


class _Sheet:
    def __init__(self, styles: Styles) -> None:
        self.rows: list[tuple[int, list[Stored]]] = []
        self.veils = Veils()
        self._styles = styles
        self._styles_of_columns: list[str] = []
        self._number = 1
        self._width = 0

    def add_columns(self, element: Element) -> None:
        start = len(self._styles_of_columns)
        columns = range(start, min(start + count_in(element.get(_REPEATS)), _MOST_COLUMNS))
        self._styles_of_columns += [element.get(_DEFAULT_STYLE, "")] * len(columns)
        if element.get(_VISIBILITY, "visible") != "visible":
            self.veils.hidden_columns.update(columns)

    def add_rows(self, element: Element) -> None:
        numbers = range(self._number, self._number + count_in(element.get(f"{_TABLE}number-rows-repeated")))
        self._number = numbers.stop
        row, veiled = self._row(element, numbers.start)
        if not row:
            return
        self._width = max(self._width, len(row))
        check_limit(numbers[-1] * self._width, MAX_CELLS, "cells")
        self.rows += [(number, row.copy()) for number in numbers]
        self.veils.cells |= {(number, column): veil for column, veil in veiled.items() for number in numbers}
        if element.get(_VISIBILITY, "visible") != "visible":
            self.veils.hidden_rows.update(numbers)
            if next(element.iterancestors(f"{_TABLE}table-row-group"), None) is not None:
                self.veils.grouped_rows.update(numbers)

    def _row(self, element: Element, number: int) -> tuple[list[Stored], dict[int, Veil]]:
        """Up to its last value: a run of empty cells fills every row to the edge of the sheet."""
        row: list[Stored] = []
        veiled: dict[int, Veil] = {}
        end = 0
        for cell in element:
            column, end = end, end + count_in(cell.get(_REPEATS))
            if (value := _stored(cell)) == "":
                continue
            check_limit(end, MAX_CELLS, "cells")
            row += [""] * (column - len(row)) + [value] * (end - column)
            default = element.get(_DEFAULT_STYLE) or "".join(self._styles_of_columns[column : column + 1])
            look = self._styles.look(cell.get(_STYLE, default), _PLAIN)
            if isinstance(value, str) and cell.find(_SPAN) is not None:
                paragraphs = cell.iterchildren(_PARAGRAPH)
                runs = [run for paragraph in paragraphs for run in self._styles.unveil(paragraph, look)]
                self.veils.runs |= {(number, repeat): runs for repeat in range(column, end)}
            elif look is not _PLAIN and (veil := look.veil):
                veiled |= dict.fromkeys(range(column, end), veil)
            if across := cell.get(f"{_TABLE}number-columns-spanned"):
                down = count_in(cell.get(f"{_TABLE}number-rows-spanned"))
                self.veils.merged.append(
                    (range(number, number + down), range(column, column + count_in(across)))
                )
        return row, veiled


def _stored(cell: Element) -> Stored:
    kind = cell.get(_TYPE)
    text = "\n".join([text_of(child) for child in cell if child.tag == _PARAGRAPH])
    if cell.get(_FORMULA):
        if cell.get(_LIBREOFFICE_TYPE) == "error" or text.startswith(("#", "Err:")):
            return error_text(text)
        if kind is None and not len(cell):
            return NOT_CALCULATED
    if kind in ("float", "currency", "percentage", "date"):
        with suppress(ValueError):
            return _typed(cell, kind, text)
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    return text or cell.get(f"{_OFFICE}string-value", "")


def _typed(cell: Element, kind: str, text: str) -> Stored:
    if kind == "date":
        return datetime.fromisoformat(cell.get(_DATE, ""))
    number = float(cell.get(_VALUE, ""))
    if kind == "percentage":
        return PERCENT.show(number)
    if text.endswith("%"):
        return NumberFormat(is_percent=True).show(number)
    return NumberFormat(width=len(text)).show(number) if text.startswith("0") and text.isdigit() else number
