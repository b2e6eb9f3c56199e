"""A page's text. What runs once a word uses pdfium's raw calls, which cost less than their wrappers."""

import re
from collections.abc import Iterator
from ctypes import c_double, c_ushort
from math import atan2, pi

from pypdfium2 import raw

from bot.files.decoding import clean
from bot.files.footnotes import raised
from bot.files.layout.geometry import ASCENT, DESCENT, LEAST_RISE, Box

# pdfium drops the line break after a hyphen, and leaves one of these in the hyphen's place.
HYPHEN_MARKS = "\x02\ufffe"
_WORD = re.compile(rf"[^\s\0{HYPHEN_MARKS}]+[{HYPHEN_MARKS}]?|[{HYPHEN_MARKS}]")
_LAST_DIGITS = re.compile(r"(?<=[0-9])[0-9]{1,2}(?=[.,;:)]*$)")
_HYPHENS = str.maketrans(dict.fromkeys(HYPHEN_MARKS, "-"))


def placed_words(text_page: raw.FPDF_TEXTPAGE) -> Iterator[tuple[str, Box, int]]:
    """Each word, its box, and its slant in eighths of a turn. Only its two ends are measured."""
    first, last, matrix = raw.FS_RECTF(), raw.FS_RECTF(), raw.FS_MATRIX()
    for match in _WORD.finditer(_characters(text_page)):
        raw.FPDFText_GetLooseCharBox(text_page, match.start(), first)
        raw.FPDFText_GetLooseCharBox(text_page, match.end() - 1, last)
        raw.FPDFText_GetMatrix(text_page, match.start(), matrix)
        top, bottom = -max(first.top, last.top), -min(first.bottom, last.bottom)
        size = raw.FPDFText_GetFontSize(text_page, match.start()) * matrix.d
        # Some fonts misstate their height, and pdfium then gives each letter its own.
        if not matrix.b and size / 2 < bottom - top < size * 2:
            top, bottom = -matrix.f - ASCENT * size, -matrix.f + DESCENT * size
        box = Box(min(first.left, last.left), top, max(first.right, last.right), bottom)
        slant = round(atan2(-matrix.b, matrix.a) * 4 / pi) % 8
        word = match[0] if matrix.b else _with_mark_raised(match, text_page, size)
        yield (word if word.isascii() and word.isprintable() else clean(word.translate(_HYPHENS))), box, slant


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


def _characters(text_page: raw.FPDF_TEXTPAGE) -> str:
    """The page's text, with each character at the index that pdfium knows it by."""
    count = max(raw.FPDFText_CountChars(text_page), 0)
    buffer = (c_ushort * (2 * count + 1))()
    written = raw.FPDFText_GetText(text_page, 0, count, buffer) - 1
    text = bytes(buffer)[: 2 * max(written, 0)].decode("utf-16-le", "replace")
    if len(text) == count:
        return text
    return "".join(chr(min(raw.FPDFText_GetUnicode(text_page, index), 0x10FFFF)) for index in range(count))
