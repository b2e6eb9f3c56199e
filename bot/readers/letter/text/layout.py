"""A part as a row of passages. Tables typed as text are made tables again."""

import re
from collections.abc import Iterator
from itertools import groupby

from bot.files.content import Block, Cell, Line, Part, Table
from bot.files.decoding import clean
from bot.readers.letter.text.passage import Passage
from bot.readers.letter.text.sentences import sentences
from bot.readers.letter.text.tables import cells

_RULE = re.compile(r"[-=_+|:─━ ]{4,}")
_QUOTE_MARKS = re.compile(r"^(?:> ?)+")
_WIDE_GAP = re.compile(r" {2,}")
_GLUED_HEADING = re.compile(
    r"[a-zé]ISIN|\)[A-Z][a-z]|(?:ISIN|[Aa]bsorb[a-zé]+|[Ff]und|[Cc]lass|[Mm]erging|[Rr]eceiving)[A-Z][a-z]"
)
_GLUED_ISIN = re.compile(r"[a-zé][A-Z]{2}\d[A-Z\d]{8}\d")
_DOT_LEADER = re.compile(r"(?<![.…])(?:[.…]{4,}+|(?<= )\.{3}(?= [A-Z\d]))(?: ?:)?")
_GLUE = re.compile(r"(?<=[a-zé)])(?=[A-Z])|(?<=ISIN)(?=[A-Z])")


def passages_of(part: Part) -> list[Passage]:
    found: list[Passage] = []
    for _, run in groupby(_with_typed_tables(part.blocks), key=type):
        blocks = list(run)
        found += sentences([_tidy(block) for block in blocks if isinstance(block, Line)])
        found += (cell for block in blocks if isinstance(block, Table) for cell in cells(block))
    return found


def _with_typed_tables(blocks: list[Block]) -> Iterator[Block]:
    kept = (block for block in blocks if isinstance(block, Table) or not _RULE.fullmatch(block.text))
    for has_columns, run in groupby(kept, key=lambda block: len(_columns(block)) > 1):
        if has_columns:
            yield from _as_table([block for block in run if isinstance(block, Line)])
        else:
            yield from run


def _as_table(lines: list[Line]) -> Iterator[Block]:
    rows = [[Cell(text, line.where) for text in _columns(line)] for line in lines]
    if len(rows) > 1 and len(rows[0]) == len(rows[1]) - 1:
        rows[0].insert(0, Cell("", lines[0].where))
    aligned = len(rows) > 1 and len({len(row) for row in rows}) == 1
    if aligned or (len(rows) > 1 and all("|" in line.text or "\t" in line.text for line in lines)):
        yield Table(rows)
    else:
        yield from lines


def _columns(block: Block) -> list[str]:
    if isinstance(block, Table):
        return []
    text = _QUOTE_MARKS.sub("", block.text).strip(" ")
    if "|" in text:
        return text.removeprefix("|").removesuffix("|").split("|")
    if "\t" in text.strip():
        return text.split("\t")
    columns = _WIDE_GAP.split(text)
    # Typists leave two spaces after a stop, and justified text leaves them anywhere.
    is_prose = "   " not in text and any(column.endswith((".", ",")) for column in columns)
    return [] if is_prose else columns


def _tidy(line: Line) -> Line:
    text = clean(_QUOTE_MARKS.sub("", line.text)).replace("œ", "oe")
    text = _DOT_LEADER.sub(" : ", text)
    if _GLUED_HEADING.search(text) or _GLUED_ISIN.search(text):
        text = _GLUE.sub(" ", text)
    return Line(" ".join(text.split()).strip("| "), line.where)
