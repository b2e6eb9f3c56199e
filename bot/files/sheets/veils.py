"""A sheet as it shows: without its hidden rows and columns, and without what is struck or written in white."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, product

from bot.files.content import Unseen, Veil
from bot.files.sheets.addresses import column_letters
from bot.files.sheets.values import Sheet, Stored, show
from bot.files.sight import Run, passages_in

_TOTAL = re.compile(r"\btota(?:l|ux)\b", re.IGNORECASE)
_MOST_CELLS_QUOTED = 30


@dataclass(slots=True)
class Veils:
    """What a file says of how a sheet shows. Rows count from 1, and columns from 0.

    `grouped_rows` belong to an outline. `runs` gives the cells that are not set one way throughout.
    """

    is_sheet_hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    grouped_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    cells: dict[tuple[int, int], Veil] = field(default_factory=dict)
    runs: dict[tuple[int, int], list[Run]] = field(default_factory=dict)
    merged: list[tuple[range, range]] = field(default_factory=list)


def as_shown(name: str, rows: Iterable[tuple[int, list[Stored]]], veils: Veils) -> Sheet:
    """The sheet with every veiled value taken out of its rows, and kept with its address."""
    cells = dict(rows)
    if not any(row[column] != "" for row in cells.values() for column in _within(veils.hidden_columns, row)):
        return _as_shown(name, _Cells(cells), veils)
    copy = _Cells({number: row.copy() for number, row in cells.items()})
    wider = _as_shown(name, copy, replace(veils, hidden_columns=set()))
    return _as_shown(name, _Cells(cells), veils)._replace(with_hidden_columns=wider)


def _within(columns: set[int], row: list[Stored]) -> set[int]:
    return columns.intersection(range(len(row))) if columns else columns


def _as_shown(name: str, cells: "_Cells", veils: Veils) -> Sheet:
    hidden_rows = veils.hidden_rows - set(_details_of_totals(cells, veils))
    for area in veils.merged:
        cells.merge(*area, hidden_rows, veils.hidden_columns)
    left_out = set(hidden_rows)
    for number in sorted(hidden_rows & cells.rows.keys()):
        cells.note(cells.rows.pop(number), Veil.HIDDEN_ROW, f"row {number}")
    for column in sorted(veils.hidden_columns & set(range(cells.width))):
        values = [cells.take(number, column) for number in cells.rows]
        cells.note(values, Veil.HIDDEN_COLUMN, f"column {column_letters(column)}")
    for (number, column), runs in veils.runs.items():
        cells.rewrite(number, column, runs)
    for number, veiled in _by_row(veils.cells).items():
        if cells.veil(number, veiled):
            left_out.add(number)
    columns = [column for column in range(cells.width) if column not in veils.hidden_columns]
    return Sheet(
        name, cells.only(columns), columns, frozenset(left_out), tuple(cells.unseen), veils.is_sheet_hidden
    )


class _Cells:
    def __init__(self, rows: dict[int, list[Stored]]) -> None:
        self.rows = rows
        self.width = max(map(len, rows.values()), default=0)
        self.unseen: list[Unseen] = []

    def at(self, number: int, column: int) -> Stored:
        row = self.rows.get(number, ())
        return row[column] if column < len(row) else ""

    def take(self, number: int, column: int) -> Stored:
        if (value := self.at(number, column)) != "":
            self.rows[number][column] = ""
        return value

    def note(self, values: Iterable[Stored], veil: Veil, where: str) -> None:
        filled = [value for value in values if value != ""][:_MOST_CELLS_QUOTED]
        self.unseen += passages_in([Run(" | ".join(show(value).text for value in filled), veil)], where)

    def merge(self, numbers: range, columns: range, hidden_rows: set[int], hidden_columns: set[int]) -> None:
        """A merged area shows its first cell's value, in whatever part of it is not hidden."""
        first = self.at(numbers.start, columns.start)
        numbers = numbers[: len(self.rows)]
        places = list(product(numbers, range(columns.start, min(columns.stop, self.width))))
        for row, column in places:
            # An export may repeat the value in every cell of the area, which is what the eye reads there.
            if self.at(row, column) not in ("", first):
                self.note([self.take(row, column)], Veil.COVERED, _address(row, column))
        shown = (
            (row, column) for row, column in places if row not in hidden_rows and column not in hidden_columns
        )
        if first != "" and places and (place := next(shown, places[0])) != places[0]:
            cells = self.rows.setdefault(place[0], [])
            cells += [""] * (place[1] + 1 - len(cells))
            cells[place[1]] = self.take(*places[0])

    def rewrite(self, number: int, column: int, runs: list[Run]) -> None:
        if self.take(number, column) != "":
            self.rows[number][column] = "".join(run.text for run in runs if not run.veil)
            self.unseen += passages_in(runs, _address(number, column))

    def veil(self, number: int, veiled: dict[int, Veil]) -> bool:
        """Takes these cells out of a row, and tells whether that was all it held."""
        taken = {column: value for column in veiled if (value := self.take(number, column)) != ""}
        if len(taken) > 1 and all(value == "" for value in self.rows[number]):
            self.note(taken.values(), veiled[min(taken)], f"row {number}")
            return True
        for column, value in taken.items():
            self.note([value], veiled[column], _address(number, column))
        return False

    def only(self, columns: list[int]) -> list[tuple[int, Sequence[Stored]]]:
        if len(columns) == self.width:
            return sorted(self.rows.items())
        return [
            (number, [row[column] for column in columns if column < len(row)])
            for number, row in sorted(self.rows.items())
        ]


def _details_of_totals(cells: _Cells, veils: Veils) -> Iterator[int]:
    """Rows that an outline folds under a total are what that total shows, so they count."""
    folded = sorted(veils.hidden_rows & veils.grouped_rows)
    for _, stretch in groupby(enumerate(folded), lambda pair: pair[1] - pair[0]):
        numbers = [number for _, number in stretch]
        beside = {numbers[0] - 1, numbers[-1] + 1} - veils.hidden_rows
        values = (value for number in beside for value in cells.rows.get(number, ()))
        if any(isinstance(value, str) and _TOTAL.search(value) for value in values):
            yield from numbers


def _by_row(cells: dict[tuple[int, int], Veil]) -> dict[int, dict[int, Veil]]:
    rows: defaultdict[int, dict[int, Veil]] = defaultdict(dict)
    for (number, column), veil in cells.items():
        rows[number][column] = veil
    return rows


def _address(number: int, column: int) -> str:
    return f"cell {column_letters(column)}{number}"
