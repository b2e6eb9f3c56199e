"""A header on two rows: groups above their parts, or headings that wrap."""

from itertools import zip_longest

from bot.files.content import Cell
from bot.readers.books.header import Header, Row, read_header
from bot.readers.books.headings import OwnHeadings, is_heading_word
from bot.readers.books.recognition import header_in
from bot.readers.books.titles import isins_in

_NO_CELL = Cell("", "")


def two_tier_header(upper: Row, lower: Row, own: OwnHeadings) -> Header | None:
    """None unless the two rows say more together than the lower one does alone."""
    if not (_is_tier(upper) and _is_tier(lower)):
        return None
    if sum(is_heading_word(cell.text) for cell in lower) < 2:
        return None
    joined = _joined(upper, lower)
    header = header_in(joined, own)
    # Left alone, the upper row would give the first part of each group for the whole.
    if not header and (top := header_in(upper, own)):
        header = read_header(joined, top.kind, own)
    alone = header_in(lower, own)
    if header and alone and _worth(header) <= _worth(alone):
        return None
    return header


def _is_tier(row: Row) -> bool:
    texts = [cell.text for cell in row if cell.text]
    return len(texts) > 1 and not any(text[0].isdigit() or isins_in(text) for text in texts)


def _worth(header: Header) -> tuple[bool, int]:
    return header.is_complete, len(header.columns)


def _joined(upper: Row, lower: Row) -> Row:
    """A merged heading covers the empty cells on its right, if it has a part below it."""
    cells = []
    group = ""
    for above, below in zip_longest(upper, lower, fillvalue=_NO_CELL):
        if not below.text:
            group = ""
            cells.append(above if above.where else below)
        else:
            group = above.text or group
            cells.append(Cell(f"{group} {below.text}".lstrip(), below.where))
    return cells
