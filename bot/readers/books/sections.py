"""Cuts a part into sections: a header, the titles above it and the rows below."""

from dataclasses import dataclass, field, replace
from operator import attrgetter

from bot.files.content import Cell, Line, Part, Table
from bot.readers.books.blocks import fill_grouped_accounts, titled_field
from bot.readers.books.contents import completed, overlooked
from bot.readers.books.header import Header, Row
from bot.readers.books.headings import OwnHeadings
from bot.readers.books.recognition import header_in
from bot.readers.books.tiers import two_tier_header
from bot.readers.books.titles import is_sparse, words_in

_MOST_TITLE_ROWS = 40
_text_of = attrgetter("text")


@dataclass
class Section:
    header: Header
    titles: list[Cell]
    delimiter: str | None
    rows: list[Row] = field(default_factory=list)


def sections_in(part: Part, own: OwnHeadings) -> list[Section]:
    cutter = _Cutter(own)
    for block in part.blocks:
        if isinstance(block, Line):
            cutter.take_line(block)
        else:
            cutter.take_table(block)
    _complete_headers(cutter.sections, own)
    return [section for section in cutter.sections if section.rows or section.header.is_complete]


def _complete_headers(sections: list[Section], own: OwnHeadings) -> None:
    """The pages of one table are judged together, so that a column means the same on each."""
    tables: dict[tuple[str, ...], list[Section]] = {}
    for section in sections:
        tables.setdefault(tuple(map(_text_of, section.header.cells)), []).append(section)
    for pages in tables.values():
        rows = [row for page in pages for row in page.rows]
        whole = completed(pages[0].header, rows, own)
        titles = [title for page in pages for title in page.titles + _opening_title(page)]
        whole = replace(
            whole, overlooked=tuple(overlooked(whole, rows)), titled=titled_field(whole, titles, own)
        )
        for page in pages:
            page.header = replace(whole, cells=page.header.cells)
            fill_grouped_accounts(page.header, page.rows)


def _opening_title(section: Section) -> list[Cell]:
    """The title of the first block may stand below the header."""
    return [words_in(row) for row in section.rows[:1] if is_sparse(row)]


class _Cutter:
    def __init__(self, own: OwnHeadings) -> None:
        self.sections: list[Section] = []
        self._own = own
        self._titles: list[Cell] = []
        self._open: Section | None = None
        self._is_under_rows = False
        self._quantity_column = 0
        self._above: Row | None = None

    def take_line(self, line: Line) -> None:
        """In a text or on a page, a row that lost its cells falls out of its table as a line."""
        if not line.text:
            self._is_under_rows = False
        elif self._open and self._is_under_rows and line.text[0].isdigit():
            self._open.rows.append([Cell(line.text, line.where)])
        else:
            self._titles.append(Cell(line.text, line.where))

    def take_table(self, table: Table) -> None:
        """A table with no header, and as wide as the last, is its next page."""
        if self._open and table.rows and len(table.rows[0]) != len(self._open.header.cells):
            self._open = None
        self._above = None
        for number, row in enumerate(table.rows):
            if not self._open and number > _MOST_TITLE_ROWS:
                break
            if any(map(_text_of, row)):
                self._take_row(row, table.delimiter)
            else:
                self._above = None
        self._is_under_rows = True

    def _take_row(self, row: Row, delimiter: str | None) -> None:
        if self._has_figure(row):
            self._above = None
        elif self._take_header(row, delimiter):
            return
        if not self._open:
            self._titles.append(words_in(row))
        elif self._titles:
            self._start(self._open.header, delimiter).rows.append(row)
        else:
            self._open.rows.append(row)

    def _take_header(self, row: Row, delimiter: str | None) -> bool:
        above, self._above = self._above, row
        if above and (header := two_tier_header(above, row, self._own)):
            self._take_back(above)
            self._above = None
        else:
            header = header_in(row, self._own)
        if header:
            self._start(header, delimiter)
        return header is not None

    def _take_back(self, row: Row) -> None:
        """The last row was taken for a title, an entry or a whole header, and is the top of a header."""
        if not self._open:
            self._titles.pop()
        elif self._open.header.cells is row:
            self._titles = self.sections.pop().titles
        else:
            self._open.rows.pop()

    def _has_figure(self, row: Row) -> bool:
        """A figure among the quantities spares nearly every row from being tried as a header."""
        return self._quantity_column < len(row) and row[self._quantity_column].text[:1].isdigit()

    def _start(self, header: Header, delimiter: str | None) -> Section:
        self._open = Section(header, self._titles, delimiter)
        self.sections.append(self._open)
        self._titles = []
        self._quantity_column = header.columns.get(header.needed["quantity"] or "", 0)
        return self._open
