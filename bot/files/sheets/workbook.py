"""The sheets of a workbook as tables, each cell with its place."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain

from bot.files.bulk import collector_paused, for_each_cell, table_of
from bot.files.content import INSIDE, Part, Table
from bot.files.faults import MAX_CELLS, MAX_PARTS, CannotOpen, Cause, check_limit
from bot.files.formats import Format
from bot.files.isolation import isolated
from bot.files.sheets.addresses import column_letters
from bot.files.sheets.values import Sheet, Stored, show

# Past this, a cell is placed by its row: an address for each would double the memory.
_MOST_ADDRESSED_CELLS = 20_000
_VALUES_REMEMBERED = 4096


def read_workbook(data: bytes, name: str, kind: Format) -> list[Part]:
    with collector_paused():
        parts = [_part(sheet, f"{name}{INSIDE}{sheet.name}") for sheet in isolated(load_sheets, data, kind)]
    if not parts:
        raise CannotOpen(Cause.EMPTY)
    return parts


def load_sheets(data: bytes, kind: Format) -> list[Sheet]:
    """Plain values cross from the worker several times faster than cells would."""
    if kind is Format.XLSX:
        from bot.files.sheets.xlsx import sheets_in
    elif kind is Format.XLS:
        from bot.files.sheets.xls import sheets_in
    else:
        from bot.files.sheets.ods import sheets_in

    sheets = []
    cells = 0
    with collector_paused():
        for sheet in map(_trimmed, sheets_in(data)):
            if sheet.rows or sheet.unseen:
                sheets.append(sheet)
                cells += len(sheet.rows) * len(sheet.columns)
                check_limit(cells, MAX_CELLS, "cells")
                check_limit(len(sheets), MAX_PARTS, "parts")
    return sheets


def _trimmed(sheet: Sheet) -> Sheet:
    """The rows that hold something, all of one width, less the empty columns to their left."""
    rows = [(number, row) for number, row in sheet.rows if row.count("") < len(row)]
    width = max((len(row) for _, row in rows), default=0)
    check_limit(width * len(rows), MAX_CELLS, "cells")
    rows = [
        (number, row if len(row) == width else [*row, *[""] * (width - len(row))]) for number, row in rows
    ]
    margin = next((column for column in range(width) if any(row[column] != "" for _, row in rows)), 0)
    # A column repeats its values, and one copy of each crosses from the worker.
    first_copy = lru_cache(_VALUES_REMEMBERED, typed=True)(lambda value: value)
    trimmed = [(number, list(map(first_copy, row[margin:]))) for number, row in rows]
    wider = sheet.with_hidden_columns and _trimmed(sheet.with_hidden_columns)
    return sheet._replace(rows=trimmed, columns=sheet.columns[margin:width], with_hidden_columns=wider)


def _part(sheet: Sheet, name: str) -> Part:
    unseen = tuple(replace(passage, where=f"{name}, {passage.where}") for passage in sheet.unseen)
    return Part(
        name,
        [_table(sheet, name)] if sheet.rows else [],
        unseen=unseen,
        is_hidden=sheet.is_hidden,
        with_hidden_columns=sheet.with_hidden_columns and _part(sheet.with_hidden_columns, name),
    )


def _table(sheet: Sheet, name: str) -> Table:
    numbers, rows = zip(*_with_gaps(sheet), strict=True)
    width = len(rows[0])
    shown = list(map(lru_cache(_VALUES_REMEMBERED, typed=True)(show), chain.from_iterable(rows)))
    if len(shown) > _MOST_ADDRESSED_CELLS:
        wheres = for_each_cell((f"{name}, row {number}" for number in numbers), width)
    else:
        columns = list(map(column_letters, sheet.columns))
        wheres = (f"{name}, cell {column}{number}" for number in numbers for column in columns)
    return table_of([cell.text for cell in shown], wheres, [cell.value for cell in shown], width)


def _with_gaps(sheet: Sheet) -> Iterator[tuple[int, Sequence[Stored]]]:
    """One empty row stands for any run of them."""
    expected = sheet.rows[0][0]
    for number, row in sheet.rows:
        if number > expected and not sheet.veiled_rows.issuperset(range(expected, number)):
            yield expected, [""] * len(row)
        yield number, row
        expected = number + 1
