"""Excel 97-2003. Read by xlrd, which unlike calamine gives each cell's format and its errors."""

from collections.abc import Iterator
from datetime import datetime
from io import StringIO
from itertools import pairwise

import xlrd

from bot.files.faults import MAX_CELLS, CannotOpen, Cause, check_limit
from bot.files.footnotes import raised
from bot.files.formats import Format
from bot.files.sheets.values import (
    PLAIN,
    NumberFormat,
    Sheet,
    Stored,
    error_text,
    number_format,
    shows_nothing,
)
from bot.files.sheets.veils import Veils, as_shown
from bot.files.sight import WHITE, Look, Run

_NO_FILL, _SOLID_FILL = 0, 1
_SUPERSCRIPT = 1
_TWIPS_A_POINT = 20


def sheets_in(data: bytes) -> Iterator[Sheet]:
    book = _open(data)
    codes = {key: number_format(style.format_str or "") for key, style in book.format_map.items()}
    formats = [codes.get(style.format_key, PLAIN) for style in book.xf_list]
    looks = {index: _look(book, style) for index, style in enumerate(book.xf_list)}
    for sheet in book.sheets():
        check_limit(sum(map(sheet.row_len, range(sheet.nrows))), MAX_CELLS, "cells")
        rows = [[_stored(cell, formats, book.datemode) for cell in row] for row in sheet.get_rows()]
        yield as_shown(sheet.name, enumerate(rows, 1), _veils(book, sheet, looks))


def _veils(book: xlrd.Book, sheet: xlrd.sheet.Sheet, looks: dict[int, Look]) -> Veils:
    veils = Veils(
        is_sheet_hidden=bool(sheet.visibility),
        hidden_rows={index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden},
        grouped_rows={index + 1 for index, row in sheet.rowinfo_map.items() if row.outline_level},
        hidden_columns={
            index for index, column in sheet.colinfo_map.items() if column.hidden or not column.width
        },
        merged=[
            (range(top + 1, end + 1), range(left, right)) for top, end, left, right in sheet.merged_cells
        ],
    )
    if veiling := {index: look.veil for index, look in looks.items() if look.veil}:
        for number, row in enumerate(sheet.get_rows(), 1):
            cells = ((column, veiling.get(cell.xf_index)) for column, cell in enumerate(row))
            veils.cells |= {(number, column): veil for column, veil in cells if veil}
    for (row, column), changes in sheet.rich_text_runlist_map.items():
        cell = sheet.cell(row, column)
        fonts = [(0, book.xf_list[cell.xf_index].font_index), *changes, (len(cell.value), 0)]
        veils.cells.pop((row + 1, column), None)
        veils.runs[row + 1, column] = [
            _run(cell.value[start:end], book, font, looks[cell.xf_index])
            for (start, font), (end, _) in pairwise(fonts)
        ]
    return veils


def _run(text: str, book: xlrd.Book, font: int, cell: Look) -> Run:
    is_raised = font < len(book.font_list) and book.font_list[font].escapement == _SUPERSCRIPT
    return Run(raised(text) if is_raised else text, _set_in(book, font, cell).veil)


def _look(book: xlrd.Book, style: xlrd.formatting.XF) -> Look:
    fill, code = style.background, book.format_map.get(style.format_key)
    papers = {_NO_FILL: WHITE, _SOLID_FILL: book.colour_map.get(fill.pattern_colour_index)}
    cell = Look(
        is_hidden=bool(code) and shows_nothing(code.format_str or ""), paper=papers.get(fill.fill_pattern)
    )
    return _set_in(book, style.font_index, cell)


def _set_in(book: xlrd.Book, font_index: int, cell: Look) -> Look:
    if font_index >= len(book.font_list):
        return cell
    font = book.font_list[font_index]
    ink = book.colour_map.get(font.colour_index)
    return cell._replace(
        is_struck=bool(font.struck_out), ink=ink, points=font.height / _TWIPS_A_POINT or None
    )


def _open(data: bytes) -> xlrd.Book:
    try:
        return xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=StringIO()
        )
    except MemoryError:
        raise
    except Exception as fault:  # It meets a broken file with assertions and faults of every kind.
        if "encrypted" in str(fault):
            raise CannotOpen(Cause.PROTECTED) from fault
        raise CannotOpen(Cause.DAMAGED, Format.XLS.value) from fault


def _stored(cell: xlrd.sheet.Cell, formats: list[NumberFormat], epoch: int) -> Stored:
    value: Stored = cell.value
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER if cell.xf_index < len(formats) and formats[cell.xf_index] != PLAIN:
            style: NumberFormat = formats[cell.xf_index]
            return style.show(cell.value)
        case xlrd.XL_CELL_DATE:
            return _moment(cell.value, epoch)
        case xlrd.XL_CELL_BOOLEAN:
            return bool(value)
        case xlrd.XL_CELL_ERROR:
            return error_text(xlrd.error_text_from_code.get(value, ""))
    return value


def _moment(serial: float, epoch: int) -> Stored:
    try:
        moment: datetime = xlrd.xldate_as_datetime(serial, epoch)
    except (OverflowError, ValueError):
        return serial
    return moment if serial >= 1 else moment.time()
