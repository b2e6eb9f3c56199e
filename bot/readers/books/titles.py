"""The words above and among a table's rows, which may be all that names its security."""

from bot.files.content import Cell
from bot.readers.books.faults import BadRow, Why
from bot.readers.books.words import shows
from bot.readers.document import Evidence
from bot.rules.identifiers import ISIN_IN_A_WORD, is_isin

_FEWEST_DIGITS = 3
_MOST_CELLS_IN_A_CAPTION = 4
_FEWEST_WORDS_IN_A_SENTENCE = 6


class TitledSecurity:
    """The security of the rows that follow. Each run of titles that names one replaces the run before."""

    def __init__(self) -> None:
        self.evidence: dict[str, Evidence] = {}
        self._named: set[str] = set()
        self._isin: str | None = None
        self._is_among_titles = False

    def take(self, title: Cell) -> None:
        if named := set(isins_in(title.text)):
            self._named = self._named | named if self._is_among_titles else named
            self._is_among_titles = True
            first, *others = self._named
            self._isin = first if is_isin(first) and not others else None
            self.evidence.setdefault("isin", Evidence(title.text, title.where))

    def end_titles(self) -> None:
        self._is_among_titles = False

    def isin(self) -> str | None:
        self.end_titles()
        if self._named and self._isin is None:
            raise BadRow(Why.UNCLEAR_TITLE)
        return self._isin


def isins_in(text: str) -> list[str]:
    """Valid or not: a mistyped one must not pass for no ISIN at all."""
    return [found for found in ISIN_IN_A_WORD.findall(text) if sum(map(str.isdigit, found)) >= _FEWEST_DIGITS]


def is_caption(row: list[Cell]) -> bool:
    """Whether a row that could not be read was never meant as one: a title, a footer or a note."""
    first, *others = (cell.text for cell in row if cell.text)
    if shows("caption", first):
        return len(others) < _MOST_CELLS_IN_A_CAPTION
    if others or first[0].isdigit():
        return False
    return bool(isins_in(first)) or len(first.split()) >= _FEWEST_WORDS_IN_A_SENTENCE


def is_sparse(row: list[Cell]) -> bool:
    """No more than a label, a code and a name."""
    return sum(bool(cell.text) for cell in row) < _MOST_CELLS_IN_A_CAPTION


def words_in(row: list[Cell]) -> Cell:
    filled = [cell for cell in row if cell.text]
    return Cell(" ".join(cell.text for cell in filled), filled[0].where)
