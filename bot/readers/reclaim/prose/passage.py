"""A message as running text: its sentences, the concepts in them, and the place of every word."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cached_property
from itertools import chain, groupby
from operator import attrgetter

from bot.files.content import Block, Cell, Line, Part, Table
from bot.readers.cues import Cues, Hit, Lexicon, fold
from bot.readers.proposals import Evidence

# Between two lines stands a newline if the sentence may run on, and this if it cannot.
BREAK = "\v"

_CONCEPTS = Lexicon("claims.concepts")
_ABBREVIATIONS = Cues("claims.abbreviations")
_SWIFT_FRAME = re.compile(r"\{[1-5S]:.*|-\}.*|^:20:.*|^:7[79][A-Z]?:|^//|^[-.=_*+ ]+$")
_NARRATIVE = re.compile(
    rf"(?i)[{BREAK}\n](?:\W?F?79\W+(?:narrative|texte?|narratif|message)\b"
    r"|(?:champ|field|tag|zone|texte?|narrative) \(?79\b)"
)
_BULLET = re.compile(r"(?:[-–*•·▪>]|\(?\d{1,2}[.)/]|\(?[a-z]\))\s")
_LABELLED = re.compile(
    r".{1,60}\.{4}|[A-ZÀ-Ý][^:.,]{0,40}?[ .]*[:=](?!\d\d\b)|[a-zà-ÿ][^:., ]{0,20}(?: \S+)? ?: "
)
_STOP = re.compile(rf"{BREAK}|[.!?](?=\s+[A-ZÀ-Ý])|;(?=\s)")
_INSIDE_A_CODE = re.compile(r"(?<=\d)[a-z]{2,}(?=\d)")
_SPACES = str.maketrans("\n\t_", "   ")
# Eight pages. A claim says all it has to well before that.
_MOST_READ = 24_000
_QUOTED_AROUND = 60


class Passage:
    """`text` and `folded` are of one length, so that a position holds in both."""

    def __init__(self, part: Part) -> None:
        self.lines: list[Line] = []
        self._starts: list[int] = []
        self.text = ""
        for joint, line in _joined(part):
            if len(self.text) > _MOST_READ:
                break
            self._starts.append(len(self.text) + len(joint))
            self.lines.append(line)
            self.text += joint + line.text[:_MOST_READ]
        self.folded = fold(self.text).translate(_SPACES)

    @cached_property
    def concepts(self) -> list[Hit]:
        """In the order of the text. The letters of a reference such as XS2709RD0041 mean nothing."""
        return _CONCEPTS.scan(_INSIDE_A_CODE.sub(lambda code: "0" * len(code[0]), self.folded))

    def concepts_in(self, start: int, end: int) -> list[Hit]:
        """Those that start between two positions."""
        first, last = (bisect_left(self.concepts, edge, key=attrgetter("start")) for edge in (start, end))
        return self.concepts[first:last]

    def sentence(self, position: int) -> tuple[int, int]:
        """Where the sentence around a position starts and ends."""
        index = min(bisect_right(self._stops, position), len(self._stops) - 1)
        return self._stops[index - 1], self._stops[index]

    def sentences(self) -> Iterator[tuple[int, int]]:
        """Where each starts and ends."""
        return zip(self._stops, self._stops[1:], strict=False)

    @cached_property
    def narrative(self) -> int:
        """Where the sender's words start in a SWIFT message that a terminal printed. Above is the terminal's."""
        found = _NARRATIVE.search(self.text)
        return found.end() if found else 0

    def words_between(self, one: tuple[int, int], other: tuple[int, int]) -> int:
        """How many words part two spans, in either order."""
        return len(self.folded[min(one[1], other[1]) : max(one[0], other[0])].split())

    def where(self, position: int) -> str:
        """The place of the line that holds a position."""
        return self.lines[bisect_right(self._starts, position) - 1].where

    def evidence(self, start: int, end: int) -> Evidence:
        """Those words, with what stands near them on their line."""
        index = bisect_right(self._starts, start) - 1
        line, opening = self.lines[index], self._starts[index]
        first, last = self.sentence(start)
        first, last = max(first, opening), min(last, opening + len(line.text))
        before, after = self.text[first:start], self.text[end:last]
        if len(before) > _QUOTED_AROUND:
            before = before[-_QUOTED_AROUND:].partition(" ")[2]
        if len(after) > _QUOTED_AROUND:
            after = after[:_QUOTED_AROUND].rpartition(" ")[0]
        return Evidence(" ".join(f"{before}{self.text[start:end]}{after}".split()), line.where)

    @cached_property
    def _stops(self) -> list[int]:
        stops = (
            stop.end()
            for stop in _STOP.finditer(self.text)
            if stop[0] != "."
            or not _ABBREVIATIONS.closes(self.folded[max(0, stop.start() - 12) : stop.start()])
        )
        return [0, *stops, len(self.text)]


def _joined(part: Part) -> Iterator[tuple[str, Line]]:
    """Each line or cell, with what joins it to the one before."""
    above = ""
    for block in chain.from_iterable(map(_unindented, part.blocks)):
        if isinstance(block, Table):
            yield from _cells(block)
            above = ""
            continue
        text = _SWIFT_FRAME.sub("", block.text.strip()).strip()
        if text:
            runs_on = above and not _BULLET.match(text) and not _LABELLED.match(text)
            yield "\n" if runs_on else BREAK, Line(text.lstrip("*•·▪ "), block.where)
        # What a colon announces may stand below a blank line.
        above = text or (above if above.endswith(":") else "")


def _unindented(block: Block) -> Iterator[Block]:
    """Lines that were only indented pass for rows of a table, with one cell each."""
    if isinstance(block, Line):
        yield block
        return
    for is_line, rows in groupby(
        block.rows, key=lambda row: not any(cell.text for cell in row[:1] + row[2:])
    ):
        if is_line:
            yield from (
                Line(text, cell.where) for row in rows for cell in row[1:2] for text in cell.text.split("\n")
            )
        else:
            yield Table(list(rows))


def _cells(table: Table) -> Iterator[tuple[str, Line]]:
    """A row at a time. Under a row of headings, each cell follows its own, and that of its row if it has one."""
    headings: list[Cell] = []
    unheaded_above = 0
    for row in table.rows:
        filled = [cell for cell in row if cell.text]
        has_figures = any(re.search(r"\d", cell.text.replace("T2S", "")) for cell in filled)
        groups = [filled]
        # Where two lists stand side by side, a row of words among their figures heads nothing.
        if not has_figures and len(filled) > max(bool(row and row[0].text) + 1, unheaded_above):
            headings = row
        elif headings and len(filled) > 2:
            label = [] if headings[0].text else row[:1]
            groups = [[heading, *label, cell] for heading, cell in zip(headings, row, strict=False)][
                len(label) :
            ]
        unheaded_above = len(filled) if has_figures and not headings else 0
        for group in groups:
            for index, cell in enumerate(group):
                yield "\t" if index else BREAK, Line(_SWIFT_FRAME.sub("", cell.text), cell.where)
