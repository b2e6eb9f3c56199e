"""Characters that share one place: bold faked by printing twice, accents set apart, and figures typed over others."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator

from bot.files.content import BLOT, Veil
from bot.files.layout.geometry import Box
from bot.files.pdf.glyphs import SKIP, Glyphs
from bot.files.pdf.words import Placed

_COMBINING = dict(
    zip(
        "´`ˆ^¨˜~¸˚ˇˊˋ",
        "\u0301\u0300\u0302\u0302\u0308\u0303\u0303\u0327\u030a\u030c\u0301\u0300",
        strict=True,
    )
)
_ACCENT = re.compile(f"[{re.escape(''.join(_COMBINING))}\u0300-\u036f]")
_STUTTER = re.compile(r"(.{1,40})\1|.*(.)\2(.)\3")
_FIGURE = re.compile(r"[\W\dA-Z]*\d[\W\dA-Z]*")
# In heights of the line.
_FARTHEST_ECHO = 0.13
_SAME_LINE = 0.3


def resolve_overprints(glyphs: Glyphs, words: list[Placed], quarters: int) -> None:
    """Leaves one character in each place, or a blot where two figures disagree. `words` are upright."""
    crowded = {word for word in words if _STUTTER.match(word.text)}
    for first, second in _overlapping(words):
        if _disagree(first, second):
            glyphs.set_aside([*first.span, *second.span], Veil.OVERPRINTED, leaving=BLOT)
        else:
            crowded |= {first, second}
    _drop_echoes(glyphs, sorted(crowded, key=lambda word: word.span.start), quarters)
    for accent in _ACCENT.finditer(glyphs.text):
        _attach(glyphs, accent.start(), words, quarters)


def _overlapping(words: list[Placed]) -> Iterator[tuple[Placed, Placed]]:
    lines: list[list[Placed]] = []
    level = float("-inf")
    for word in sorted(words, key=lambda word: word.box.middle):
        if word.box.middle - level > _SAME_LINE * word.box.height:
            level = word.box.middle
            lines.append([])
        lines[-1].append(word)
    for line in lines:
        reaching, *rest = sorted(line, key=lambda word: word.box.left)
        for word in rest:
            if reaching.box.right - word.box.left > min(word.box.width / 2, word.box.height / 4):
                yield reaching, word
            if word.box.right > reaching.box.right:
                reaching = word


def _disagree(first: Placed, second: Placed) -> bool:
    """Two figures start or end in one place. Text that only overflows into the next cell does neither."""
    if first.text in second.text or second.text in first.text:
        return False
    offset = min(abs(first.box.left - second.box.left), abs(first.box.right - second.box.right))
    return offset < first.box.height / 3 and all(_FIGURE.fullmatch(word.text) for word in (first, second))


def _drop_echoes(glyphs: Glyphs, words: list[Placed], quarters: int) -> None:
    printed: defaultdict[tuple[str, int], list[tuple[int, Box]]] = defaultdict(list)
    for word in words:
        echoes = []
        for index in word.span:
            cell = glyphs.cell(index).turned(quarters)
            character, band = glyphs.at(index), int(cell.left // 4)
            earlier = (other for near in (band - 1, band, band + 1) for other in printed[character, near])
            # The letters of a ligature follow each other, and share one cell.
            if any(
                _echoes(cell, first) and (before, first) != (index - 1, cell) for before, first in earlier
            ):
                echoes.append(index)
            else:
                printed[character, band].append((index, cell))
        # One letter alone may fall on its like by chance.
        if len(echoes) > 1 or len(echoes) * 2 >= len(word.span):
            for index in echoes:
                glyphs.replace(index, SKIP)


def _echoes(cell: Box, first: Box) -> bool:
    reach = _FARTHEST_ECHO * cell.height
    return (
        abs(cell.left - first.left) < min(reach, cell.width / 2) and abs(cell.bottom - first.bottom) < reach
    )


def _attach(glyphs: Glyphs, accent: int, words: list[Placed], quarters: int) -> None:
    """Puts an accent on the letter that it stands over. One that stands alone is an apostrophe or a sign."""
    x, y = glyphs.outline(accent).turned(quarters).centre
    mark = _COMBINING.get(glyphs.at(accent), glyphs.at(accent))
    near = (
        word
        for word in words
        if word.box.left <= x <= word.box.right and abs(word.box.middle - y) < 0.7 * word.box.height
    )
    for word in sorted(near, key=lambda word: abs(word.box.middle - y)):
        for index in word.span:
            letter = unicodedata.normalize("NFC", glyphs.at(index).replace("ı", "i") + mark)
            if len(letter) == 1 and letter.isalpha():
                cell = glyphs.cell(index).turned(quarters)
                if cell.left <= x <= cell.right:
                    glyphs.replace(index, letter)
                    glyphs.replace(accent, SKIP)
                    return
