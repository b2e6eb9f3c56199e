"""A row read as the header of a book: the column of each field, and what stands in the way."""

from collections.abc import Callable
from dataclasses import dataclass

from bot.files.content import Cell
from bot.readers.books.headings import OwnHeadings, fields_of, is_composed, ranks
from bot.readers.books.words import vocabulary
from bot.readers.document import Evidence, Kind
from bot.rules.findings import Finding, error

Row = list[Cell]

# Nothing is decided on these, so a doubt about their column need not stop the reading.
_DESCRIPTIVE = frozenset({"name", "counterparty"})
_PAIRS = ({"received_quantity", "delivered_quantity"}, {"debit_amount", "credit_amount"})


@dataclass(frozen=True)
class Header:
    """`candidates` has, for each field found, the indexes of the columns that are as likely to hold it.

    `overlooked` has the unused headings whose columns seem to matter. `titled` is a needed field that has no
    column, and that titles state.
    """

    kind: Kind
    cells: Row
    candidates: dict[str, list[int]]
    overlooked: tuple[str, ...] = ()
    titled: str | None = None

    @property
    def columns(self) -> dict[str, int]:
        return {field: indexes[0] for field, indexes in self.candidates.items() if len(indexes) == 1}

    @property
    def needed(self) -> dict[str, str | None]:
        """For each thing that a table must state, the field that states it here."""
        return {
            need: next((field for field in fields if field in self.candidates), None)
            for need, fields in vocabulary("headings")[self.kind]["needed"].items()
        }

    @property
    def is_complete(self) -> bool:
        return all(self.needed.values())

    @property
    def unused(self) -> list[str]:
        used = self.columns.values()
        return [cell.text for index, cell in enumerate(self.cells) if cell.text and index not in used]

    @property
    def evidence(self) -> dict[str, Evidence]:
        cells = {field: self.cells[index] for field, index in self.columns.items()}
        return {field: Evidence(cell.text, cell.where) for field, cell in cells.items()}

    def faults(self) -> list[Finding]:
        where = self.cells[0].where
        seen = [cell.text for cell in self.cells if cell.text]
        missing = [
            error("missing-column", where=where, column=need, headers=seen)
            for need, field in self.needed.items()
            if field is None and need != self.titled
        ]
        return missing + [
            error(
                "rival-columns", where=where, column=field, headers=[self.cells[one].text for one in rivals]
            )
            for field, rivals in self.candidates.items()
            if len(rivals) > 1 and field not in _DESCRIPTIVE
        ]


def read_header(
    row: Row, kind: Kind, own: OwnHeadings, may_hold: Callable[[str, int], bool] = lambda _field, _index: True
) -> Header:
    """`may_hold` is asked of a field and a column whose heading is composed."""
    free = {index: found for index, cell in enumerate(row) if (found := ranks(cell.text, kind, own))}
    candidates = {}
    for field in fields_of(kind):
        offers = {
            index: found[field]
            for index, found in free.items()
            if field in found and (not is_composed(found[field]) or may_hold(field, index))
        }
        if offers:
            candidates[field] = [index for index, rank in offers.items() if rank == min(offers.values())]
            free = {index: found for index, found in free.items() if index not in candidates[field]}
    return Header(kind, row, _less_half_pairs(candidates))


def _less_half_pairs(candidates: dict[str, list[int]]) -> dict[str, list[int]]:
    """With the debits alone, every sale would pass for free of payment."""
    halves = {field for pair in _PAIRS if not pair <= candidates.keys() for field in pair}
    return {field: indexes for field, indexes in candidates.items() if field not in halves}
