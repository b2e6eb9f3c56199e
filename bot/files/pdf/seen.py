"""A typeset page as the eye reads it: each step takes out of its glyphs what the next must not meet."""

from statistics import median

import pypdfium2 as pdfium

from bot.files.content import Veil
from bot.files.layout.geometry import Box, Word
from bot.files.pdf.annotations import overlays_on
from bot.files.pdf.drawings import drawings_on
from bot.files.pdf.glyphs import Glyphs
from bot.files.pdf.overprints import resolve_overprints
from bot.files.pdf.rulings import rulings_in
from bot.files.pdf.spacing import close_up
from bot.files.pdf.strikes import strike_out
from bot.files.pdf.visibility import set_aside_unseen
from bot.files.pdf.words import Placed, upright_words
from bot.files.sight import SMALLEST_POINTS


def as_seen(page: pdfium.PdfPage, glyphs: Glyphs) -> tuple[list[Word], list[Box], int]:
    """The words and the rulings, upright, and the quarter turns that made them so."""
    drawings, overlays = drawings_on(page.raw), overlays_on(page)
    set_aside_unseen(page, glyphs, drawings, overlays)
    words, quarters = upright_words(glyphs)
    placed_at = glyphs.changes
    _set_aside_specks(glyphs, words)
    rulings = strike_out(glyphs, words, drawings, rulings_in(drawings), overlays, quarters)
    if glyphs.changes > placed_at:
        words, placed_at = upright_words(glyphs)[0], glyphs.changes
    resolve_overprints(glyphs, words, quarters)
    close_up(glyphs, quarters)
    if glyphs.changes > placed_at:
        words = upright_words(glyphs)[0]
    return [Word.within(word.box, word.text) for word in words], rulings, quarters


def _set_aside_specks(glyphs: Glyphs, words: list[Placed]) -> None:
    """A wide sheet that was shrunk to fit the page is small throughout, and is read with a zoom."""
    if specks := [word for word in words if word.box.height < SMALLEST_POINTS]:
        usual = median(word.box.height for word in words)
        for word in specks:
            if word.box.height * 3 < usual and word.box.width < SMALLEST_POINTS * len(word.span):
                glyphs.set_aside(word.span, Veil.HIDDEN)
