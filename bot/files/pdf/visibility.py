"""Sets aside the text that does not show: white, invisible, clipped, off the page or covered. And watermarks.

Geometry only names suspects, so that an ordinary page costs little. A proof then settles each of them.
"""

from collections import defaultdict
from collections.abc import Iterator
from ctypes import addressof
from itertools import groupby
from typing import NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from bot.files.content import Veil
from bot.files.layout.geometry import Box
from bot.files.pdf.annotations import Overlays
from bot.files.pdf.drawings import Drawing, Shelves
from bot.files.pdf.glyphs import GAP, Glyphs
from bot.files.pdf.proofs import COARSE, FINE, Proof, proofs_of
from bot.files.pdf.rulings import is_thin
from bot.files.sight import BLACK, LEAST_CONTRAST, WHITE, contrast

_INKLESS = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)
_STRONGEST_WATERMARK = 0.5
_RUNS_COMPARED_BY_PDFIUM = 5


class _Run(NamedTuple):
    """A run of text. `strength` is its contrast with what is under it, unless that is a picture."""

    drawing: Drawing
    strength: float
    is_on_a_picture: bool
    is_overlaid: bool


def set_aside_unseen(
    page: pdfium.PdfPage, glyphs: Glyphs, drawings: list[Drawing], overlays: Overlays
) -> None:
    """Leaves in `glyphs` only what a person sees on the page, less its watermark."""
    left, bottom, right, top = page.get_bbox()
    sheet = Box(left, -top, right, -bottom)
    fills = Shelves(filter(_is_a_fill, drawings))
    runs = [_run(drawing, fills, overlays) for drawing in drawings if drawing.kind == raw.FPDF_PAGEOBJ_TEXT]
    watermark = _watermark(runs)
    suspects = {
        run.drawing.order: run
        for run in runs
        if run.drawing.order not in watermark and _is_suspect(run, sheet)
    }
    if watermark or suspects:
        indexes = _indexes_by_run(glyphs, runs)
        for order in watermark:
            for index in indexes[order]:
                glyphs.replace(index, GAP)
        _settle(page, glyphs, [run for order, run in suspects.items() if indexes[order]], indexes, sheet)
    for blank in overlays.blanks:
        under = (index for index in glyphs.printed() if blank.holds(*glyphs.outline(index).centre))
        glyphs.set_aside(under, Veil.COVERED)


def _settle(
    page: pdfium.PdfPage, glyphs: Glyphs, suspects: list[_Run], indexes: dict[int, list[int]], sheet: Box
) -> None:
    """A patch hides letter by letter, and a clip word by word."""
    if not suspects:
        return
    overlaid = {
        run.drawing.order
        for run in suspects
        if run.is_overlaid and not run.drawing.is_conditional and sheet.encloses(run.drawing.box)
    }
    drawings = [run.drawing for run in suspects]
    for drawing, proof in proofs_of(page, drawings, sheet, FINE if overlaid else COARSE):
        own = indexes[drawing.order]
        if drawing.order in overlaid:
            glyphs.set_aside([index for index in own if not proof.shows(_heart(glyphs, index))], Veil.COVERED)
        elif not proof.shows(drawing.box):
            glyphs.set_aside(own, Veil.HIDDEN)
        elif not all(map(proof.shows, _ends(drawing.box))):
            glyphs.set_aside(list(_cut_off(glyphs, own, proof)), Veil.HIDDEN)


def _ends(box: Box) -> tuple[Box, Box]:
    reach = min(box.height, box.width / 2)
    return box._replace(right=box.left + reach), box._replace(left=box.right - reach)


def _cut_off(glyphs: Glyphs, own: list[int], proof: Proof) -> Iterator[int]:
    """The words that overflow their cell unseen, into the next. Figures stay: half of one would mislead."""
    for _, pairs in groupby(enumerate(own), lambda pair: pair[1] - pair[0]):
        word = [index for _, index in pairs]
        box = Box.around(corner for index in word for corner in glyphs.outline(index).corners)
        if not proof.shows(box) and not any(glyphs.stored[index].isdigit() for index in word):
            yield from word


def _heart(glyphs: Glyphs, index: int) -> Box:
    """The middle of a letter, since a patch laid by hand may leave its tips showing."""
    box = glyphs.outline(index)
    if not glyphs.stored[index].isalnum():
        return box
    return Box(box.left, box.top + box.height / 4, box.right, box.bottom - box.height / 4)


def _run(text: Drawing, fills: Shelves, overlays: Overlays) -> _Run:
    mode = raw.FPDFTextObj_GetTextRenderMode(text.handle)
    ink, opacity = text.paint(of_outline=mode == raw.FPDF_TEXTRENDERMODE_STROKE)
    near = fills.across(text.box)
    under = [fill for fill in near if fill.order < text.order and fill.box.holds(*text.box.centre)]
    paper = under[-1].paint()[0] if under else WHITE
    strength = 0 if mode in _INKLESS else contrast(ink or BLACK, paper or WHITE) * opacity
    is_overlaid = bool(near and near[-1].order > text.order) or any(map(text.box.meets, overlays.patches))
    return _Run(text, strength, paper is None, is_overlaid)


def _is_suspect(run: _Run, sheet: Box) -> bool:
    is_off_the_page = not sheet.meets(run.drawing.box)
    return run.strength < LEAST_CONTRAST or run.is_overlaid or run.drawing.is_conditional or is_off_the_page


def _is_a_fill(drawing: Drawing) -> bool:
    if drawing.kind == raw.FPDF_PAGEOBJ_TEXT or is_thin(drawing.box):
        return False
    if drawing.kind != raw.FPDF_PAGEOBJ_PATH:
        return True
    # A thick line, as a marker pen draws, has no more than two ends.
    return drawing.is_filled or raw.FPDFPath_CountSegments(drawing.handle) == 2


def _watermark(runs: list[_Run]) -> set[int]:
    """Pale text that runs across the rest, and its other tiles. A slanted one is told by its slant."""
    pale = [
        run.drawing
        for run in runs
        if LEAST_CONTRAST <= run.strength <= _STRONGEST_WATERMARK and not run.is_on_a_picture
    ]
    if not pale:
        return set()
    shelves = Shelves(pale)
    crossing = {
        drawing.order: drawing
        for run in runs
        if run.strength > _STRONGEST_WATERMARK
        for drawing in shelves.across(run.drawing.box)
        if drawing.box.within(run.drawing.box).width > min(drawing.box.width, run.drawing.box.width) / 4
    }
    looks = set(map(_look, crossing.values()))
    return {drawing.order for drawing in pale if _look(drawing) in looks} if looks else set()


def _look(text: Drawing) -> object:
    return text.paint(), round(text.box.width), round(text.box.height)


def _indexes_by_run(glyphs: Glyphs, runs: list[_Run]) -> dict[int, list[int]]:
    orders = {addressof(run.drawing.handle.contents): run.drawing.order for run in runs}
    indexes: defaultdict[int, list[int]] = defaultdict(list)
    for index in glyphs.printed():
        if handle := raw.FPDFText_GetTextObject(glyphs.text_page, index):
            indexes[orders.get(addressof(handle.contents), -1)].append(index)
    # Of a text that is printed twice, pdfium keeps the first, which may be a shadow or lie under a patch.
    for place, run in enumerate(runs):
        if not indexes[run.drawing.order] and not run.is_overlaid:
            for earlier in runs[max(place - _RUNS_COMPARED_BY_PDFIUM, 0) : place]:
                if run.strength >= earlier.strength and _coincide(run.drawing.box, earlier.drawing.box):
                    indexes[run.drawing.order] += indexes.pop(earlier.drawing.order, [])
    return indexes


def _coincide(first: Box, second: Box) -> bool:
    return all(abs(side - other) < first.height / 3 for side, other in zip(first, second, strict=True))
