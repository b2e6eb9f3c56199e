"""Figures and codes whose characters are set wide apart, as in a comb of boxes, where pdfium guesses spaces."""

import re
from itertools import pairwise

from pypdfium2 import raw

from bot.files.pdf.glyphs import SKIP, Glyphs

_SPELT_OUT = re.compile(r"(?<!\S)[0-9A-Z](?: [0-9A-Z.,/-]){2,}(?!\S)")
# In heights of the line. The columns of a table stand further apart.
_WIDEST_GAP = 0.6


def close_up(glyphs: Glyphs, quarters: int) -> None:
    """Takes out the spaces that the file does not hold, within a run of lone characters."""
    for run in _SPELT_OUT.finditer(glyphs.text):
        for before, after in pairwise(range(run.start(), run.end(), 2)):
            left, right = (glyphs.cell(index).turned(quarters) for index in (before, after))
            is_close = 0 <= right.left - left.right < _WIDEST_GAP * left.height
            if is_close and raw.FPDFText_IsGenerated(glyphs.text_page, before + 1) == 1:
                glyphs.replace(before + 1, SKIP)
