"""What is drawn on a page, in points, with y growing downwards as one reads."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from bot.files.footnotes import raised

# How far a line of text reaches above and below its baseline, as shares of the font's size.
ASCENT, DESCENT = 0.9, 0.25
# How far above the line a superscript stands, at the least, in the same unit.
LEAST_RISE = 0.12


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def turned(self, quarters: int) -> "Box":
        """The same box once the sheet is turned anticlockwise."""
        box = self
        for _ in range(quarters):
            box = Box(box.top, -box.right, box.bottom, -box.left)
        return box

    def moved(self, right: float, down: float) -> "Box":
        return Box(self.left + right, self.top + down, self.right + right, self.bottom + down)

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def scaled(self, factor: float) -> "Box":
        return Box(*(side * factor for side in self))


class Word(NamedTuple):
    text: str
    left: float
    right: float
    middle: float
    height: float

    @classmethod
    def within(cls, box: Box, text: str) -> "Word":
        return cls(text, box.left, box.right, (box.top + box.bottom) / 2, box.bottom - box.top)


@dataclass(frozen=True, slots=True)
class Page:
    number: int
    words: list[Word]
    rulings: list[Box]
    is_scan: bool = False


def lines_of(words: Iterable[Word]) -> list[list[Word]]:
    """Words in reading order, a list for each printed line."""
    lines: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.middle):
        if lines and word.middle - (first := lines[-1][0]).middle < 0.35 * max(word.height, first.height):
            lines[-1].append(word)
        else:
            lines.append([word])
    return [sorted(line, key=lambda word: word.left) for line in lines]


def text_of(line: Iterable[Word]) -> str:
    """Words that touch are one word, which a change of font or of drawing order cut in two."""
    text, before = "", None
    for word in line:
        if before is None or not text:
            text = word.text
        elif abs(word.left - before.right) >= 0.05 * word.height:
            text += f" {word.text}"
        else:
            is_raised = (
                word.height < before.height and before.middle - word.middle > LEAST_RISE * before.height
            )
            text += raised(word.text) if is_raised else word.text
        before = word
    return text
