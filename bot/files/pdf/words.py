"""A page's text. What runs once a word uses pdfium's raw calls, which cost less than their wrappers."""

import re
from collections import Counter
from collections.abc import Iterator
from ctypes import c_double
from math import atan2, degrees
from typing import NamedTuple

from pypdfium2 import raw

from bot.files.decoding import clean
from bot.files.footnotes import raised
from bot.files.layout.geometry import ASCENT, DESCENT, LEAST_RISE, Box
from bot.files.pdf.glyphs import GAP, SKIP, Glyphs

# pdfium drops the line break after a hyphen, and leaves one of these in the hyphen's place.
HYPHEN_MARKS = "\x02\ufffe"
_LETTER = rf"[^\s{GAP}{SKIP}{HYPHEN_MARKS}]"
_WORD = re.compile(rf"{_LETTER}+(?:{SKIP}+{_LETTER}+)*[{HYPHEN_MARKS}]?|[{HYPHEN_MARKS}]")
_LAST_DIGITS = re.compile(r"(?<=[0-9])[0-9]{1,2}(?=[.,;:)]*$)")
_MOST_DEGREES_ASKEW = 5
_HYPHENS = str.maketrans(dict.fromkeys(HYPHEN_MARKS, "-"))


class Placed(NamedTuple):
    """A word, its slant in degrees, and the indexes of its glyphs."""

    text: str
    box: Box
    slant: int
    span: range


def upright_words(glyphs: Glyphs) -> tuple[list[Placed], int]:
    """The words that run the way the page is read, and the quarter turns that set them upright.

    Text that runs another way is a watermark or a note in the margin. The tiles of a watermark may outnumber
    the page's own words, but they all say the same.
    """
    words = list(_placed_words(glyphs.text, glyphs.text_page))
    wordings = dict.fromkeys((word.slant, word.text) for word in words)
    [(slant, _)] = Counter(slant for slant, _ in wordings).most_common(1) or [(0, 0)]
    quarters = round(slant / 90) % 4
    words = [word for word in words if abs((word.slant - slant + 180) % 360 - 180) <= _MOST_DEGREES_ASKEW]
    return [word._replace(box=word.box.turned(quarters)) for word in words] if quarters else words, quarters


def _placed_words(text: str, text_page: raw.FPDF_TEXTPAGE) -> Iterator[Placed]:
    """Only the two ends of each word are measured."""
    first, last, matrix = raw.FS_RECTF(), raw.FS_RECTF(), raw.FS_MATRIX()
    for match in _WORD.finditer(text):
        raw.FPDFText_GetLooseCharBox(text_page, match.start(), first)
        raw.FPDFText_GetLooseCharBox(text_page, match.end() - 1, last)
        raw.FPDFText_GetMatrix(text_page, match.start(), matrix)
        top, bottom = -max(first.top, last.top), -min(first.bottom, last.bottom)
        left, right = min(first.left, last.left), max(first.right, last.right)
        # Italics that are made by leaning an upright font widen each box, until words seem to touch.
        if matrix.c and matrix.d and not matrix.b and 0 < (lean := matrix.c / matrix.d) < 1:
            baseline = _baseline(text_page, match.start())
            left, right = left + lean * (baseline + bottom), right + lean * (baseline + top)
        size = raw.FPDFText_GetFontSize(text_page, match.start()) * matrix.d
        # Some fonts misstate their height, and pdfium then gives each letter its own.
        if not matrix.b and size / 2 < bottom - top < size * 2:
            top, bottom = -matrix.f - ASCENT * size, -matrix.f + DESCENT * size
        box = Box(left, top, right, bottom)
        slant = round(degrees(atan2(-matrix.b, matrix.a))) % 360
        word = match[0] if matrix.b else _with_mark_raised(match, text_page, size)
        if not (word.isascii() and word.isprintable()):
            word = clean(word.translate(_HYPHENS))
        yield Placed(word, box, slant, range(*match.span()))


def _with_mark_raised(word: re.Match[str], text_page: raw.FPDF_TEXTPAGE, size: float) -> str:
    """pdfium runs a figure and the mark of its note into one word."""
    text = word[0]
    if not (digits := _LAST_DIGITS.search(text)):
        return text
    start = end = digits.end()
    level = _baseline(text_page, word.start()) + LEAST_RISE * abs(size)
    while start > digits.start() and _baseline(text_page, word.start() + start - 1) > level:
        start -= 1
    return text[:start] + raised(text[start:end]) + text[end:]


def _baseline(text_page: raw.FPDF_TEXTPAGE, index: int) -> float:
    x, y = c_double(), c_double()
    raw.FPDFText_GetCharOrigin(text_page, index, x, y)
    return y.value
