"""What is drawn on a page, in points, with y growing downwards as one reads."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from bot.files.content import Unseen
from bot.files.footnotes import raised

# How far a line of text reaches above and below its baseline, as shares of the font's size.
ASCENT, DESCENT = 0.9, 0.25
# How far above the line a superscript stands, at the least, in the same unit.
LEAST_RISE = 0.12

Point = tuple[float, float]


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: Iterable[Point]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, self.middle

    @property
    def corners(self) -> tuple[Point, Point]:
        return (self.left, self.top), (self.right, self.bottom)

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom

    def encloses(self, other: "Box") -> bool:
        return other.within(self) == other

    def meets(self, other: "Box") -> bool:
        return (
            self.left <= other.right
            and other.left <= self.right
            and self.top <= other.bottom
            and other.top <= self.bottom
        )

    def within(self, other: "Box") -> "Box":
        """What the two have in common. It is inside out if they do not meet."""
        return Box(
            max(self.left, other.left),
            max(self.top, other.top),
            min(self.right, other.right),
            min(self.bottom, other.bottom),
        )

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
    unseen: tuple[Unseen, ...] = ()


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
