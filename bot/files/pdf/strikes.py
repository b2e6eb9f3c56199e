"""Text that a line runs through. An underline runs below it, and a table's ruling runs on past it."""

from bisect import bisect
from collections.abc import Iterator

from pypdfium2 import raw

from bot.files.content import Veil
from bot.files.layout.geometry import Box
from bot.files.pdf.annotations import Overlays
from bot.files.pdf.drawings import Drawing
from bot.files.pdf.glyphs import Glyphs
from bot.files.pdf.rulings import Ruling, is_thin
from bot.files.pdf.words import Placed
from bot.files.sight import WHITE, contrast

# How far from the middle of a line of text a strike may run, in heights of that line.
_HIGHEST, _LOWEST = -0.2, 0.17
_LEAST_SHARE_OVER_TEXT = 0.6
_PALEST = 0.3
_TALLEST_STROKE = 20


def strike_out(
    glyphs: Glyphs,
    words: list[Placed],
    drawings: list[Drawing],
    rulings: list[Ruling],
    overlays: Overlays,
    quarters: int,
) -> list[Box]:
    """Sets the struck characters aside, and returns the rulings that are no strikes. `words` are upright."""
    text = _Text(glyphs, words, quarters)
    for marked in overlays.strikes:
        box = marked.turned(quarters)
        text.strike(box, [word for word in words if box.top <= word.box.middle <= box.bottom])
    for stroke in overlays.pen_strokes:
        if (box := stroke.turned(quarters)).height < min(_TALLEST_STROKE, box.width):
            text.strike(box, text.crossed_by(box))
    kept = []
    for box, path in [*rulings, *_slanted_strokes(drawings)]:
        line = box.turned(quarters)
        crossed = text.crossed_by(line) if line.width > line.height else []
        if crossed and _is_a_strike(line, path, crossed, drawings):
            text.strike(line, crossed)
        elif is_thin(line):
            kept.append(line)
    return kept


class _Text:
    def __init__(self, glyphs: Glyphs, words: list[Placed], quarters: int) -> None:
        self._glyphs = glyphs
        self._quarters = quarters
        self._words = sorted(words, key=lambda word: word.box.middle)
        self._middles = [word.box.middle for word in self._words]

    def crossed_by(self, line: Box) -> list[Placed]:
        level = line.middle
        start, end = (
            bisect(self._middles, level + reach) for reach in (-_TALLEST_STROKE / 3, _TALLEST_STROKE / 3)
        )
        return [
            word
            for word in self._words[start:end]
            if word.box.left < line.right
            and line.left < word.box.right
            and _HIGHEST * word.box.height <= level - word.box.middle <= _LOWEST * word.box.height
            and self._under(line, word)
        ]

    def strike(self, line: Box, words: list[Placed]) -> None:
        for word in words:
            self._glyphs.set_aside(self._under(line, word), Veil.STRUCK)

    def _under(self, line: Box, word: Placed) -> list[int]:
        centres = ((index, self._glyphs.cell(index).turned(self._quarters).centre[0]) for index in word.span)
        return [index for index, centre in centres if line.left <= centre <= line.right]


def _is_a_strike(line: Box, path: Drawing, crossed: list[Placed], drawings: list[Drawing]) -> bool:
    left, right = min(word.box.left for word in crossed), max(word.box.right for word in crossed)
    slack = crossed[0].box.height
    hugs_the_text = left - slack <= line.left and line.right <= right + slack
    colour, opacity = path.paint(of_outline=not path.is_filled)
    if contrast(colour or WHITE, WHITE) * opacity < _PALEST:
        return False
    if hugs_the_text:
        return True
    # A row is struck from edge to edge, after it is written. The line of a form was there before its text.
    is_over_the_text = any(
        drawing.kind == raw.FPDF_PAGEOBJ_TEXT and drawing.box.meets(path.box)
        for drawing in drawings[: path.order]
    )
    return is_over_the_text and right - left >= _LEAST_SHARE_OVER_TEXT * line.width


def _slanted_strokes(drawings: list[Drawing]) -> Iterator[Ruling]:
    for drawing in drawings:
        box = drawing.box
        is_flat = drawing.kind == raw.FPDF_PAGEOBJ_PATH and not is_thin(box) and box.height < _TALLEST_STROKE
        if is_flat and raw.FPDFPath_CountSegments(drawing.handle) == 2:
            yield Ruling(box, drawing)
