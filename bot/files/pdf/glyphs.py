"""A page's characters one by one, from which those that the eye does not read can be taken out."""

import re
from collections.abc import Iterable
from ctypes import c_double, c_ushort
from itertools import groupby

from pypdfium2 import raw

from bot.files.content import Unseen, Veil
from bot.files.layout.geometry import Box
from bot.files.sight import Run, passages_in

# Each stands for a character that was taken out. A gap ends a word, and a skip does not.
GAP, SKIP = "\0", "\x01"
_PRINTED = re.compile(r"\S")
_UNMAPPED = re.compile(r"[\0\ue000-\uf8ff\ufffd]")
# Where the numbers of the glyphs stand for the text, these are its spaces and its digits.
_CONTROL = re.compile(r"[\x01\x03-\x08\x0e-\x1f]")
_FEWEST_JUDGED = 40


class Glyphs:
    """Each character keeps the index that pdfium knows it by."""

    def __init__(self, text_page: raw.FPDF_TEXTPAGE) -> None:
        self.text_page = text_page
        self.stored = _characters(text_page)
        self._changes: dict[int, str] = {}
        self._veils: dict[int, Veil] = {}

    @property
    def text(self) -> str:
        """What is left to read."""
        if not self._changes:
            return self.stored
        return "".join([self._changes.get(index, stored) for index, stored in enumerate(self.stored)])

    @property
    def are_garbled(self) -> bool:
        """Whether a font does not say which characters it draws. The page then shows well, and copies as noise."""
        count = len(self.stored)
        unmapped, controls = len(_UNMAPPED.findall(self.stored)), len(_CONTROL.findall(self.stored))
        return count >= _FEWEST_JUDGED and (unmapped * 2 > count or controls * 12 > count)

    @property
    def changes(self) -> int:
        """How many characters no longer read as they are stored."""
        return len(self._changes)

    def at(self, index: int) -> str:
        """The character as it now reads."""
        return self._changes.get(index, self.stored[index])

    def printed(self) -> list[int]:
        """The index of every character but the spaces."""
        return [match.start() for match in _PRINTED.finditer(self.stored)]

    def replace(self, index: int, character: str) -> None:
        """Read another character in its place."""
        self._changes[index] = character

    def set_aside(self, indexes: Iterable[int], veil: Veil, leaving: str = GAP) -> None:
        """Take characters out, and remember why."""
        for index in indexes:
            self._changes[index] = leaving
            self._veils[index] = veil

    def unseen(self) -> tuple[Unseen, ...]:
        """What was set aside, in passages."""
        if not self._veils:
            return ()
        passages: list[Unseen] = []
        for veil, run in groupby(self.printed(), self._veils.get):
            if veil:
                indexes = list(run)
                passages += passages_in([Run(self.stored[indexes[0] : indexes[-1] + 1], veil)], "")
        return tuple(passages)

    def cell(self, index: int) -> Box:
        """The room that the character takes on its line."""
        sides = raw.FS_RECTF()
        raw.FPDFText_GetLooseCharBox(self.text_page, index, sides)
        return Box(sides.left, -sides.top, sides.right, -sides.bottom)

    def outline(self, index: int) -> Box:
        """The box around its ink."""
        left, right, bottom, top = c_double(), c_double(), c_double(), c_double()
        raw.FPDFText_GetCharBox(self.text_page, index, left, right, bottom, top)
        return Box(left.value, -top.value, right.value, -bottom.value)


def _characters(text_page: raw.FPDF_TEXTPAGE) -> str:
    count = max(raw.FPDFText_CountChars(text_page), 0)
    buffer = (c_ushort * (2 * count + 1))()
    written = raw.FPDFText_GetText(text_page, 0, count, buffer) - 1
    text = bytes(buffer)[: 2 * max(written, 0)].decode("utf-16-le", "replace")
    if len(text) == count:
        return text
    return "".join(chr(min(raw.FPDFText_GetUnicode(text_page, index), 0x10FFFF)) for index in range(count))
