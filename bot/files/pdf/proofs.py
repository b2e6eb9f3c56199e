"""Whether text shows, settled as the eye would: the page is drawn without it and with it, and compared.

That holds for any shape, picture, clip, layer or transparency, where geometry could only guess.
"""

from collections.abc import Iterator
from contextlib import closing
from typing import TYPE_CHECKING, NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from bot.files.layout.geometry import Box
from bot.files.pdf.drawings import Drawing, Shelves
from bot.files.sight import LEAST_CONTRAST

if TYPE_CHECKING:
    from PIL.Image import Image

COARSE, FINE = 1.0, 2.5
_MOST_DOTS_A_SIDE = 2500
_MOST_PROOFS = 4


class Proof(NamedTuple):
    """The ink that some runs of text add to an area of the page."""

    ink: "Image"
    area: Box
    scale: float

    def shows(self, box: Box) -> bool:
        """Whether any of that ink is in the box."""
        dots = box.moved(-self.area.left, -self.area.top).scaled(self.scale)
        left, top = max(round(dots.left), 0), max(round(dots.top), 0)
        right = min(max(round(dots.right), round(dots.left) + 1), self.ink.width)
        bottom = min(max(round(dots.bottom), round(dots.top) + 1), self.ink.height)
        return (
            left < right and top < bottom and self.ink.crop((left, top, right, bottom)).getbbox() is not None
        )


def proofs_of(
    page: pdfium.PdfPage, runs: list[Drawing], sheet: Box, scale: float
) -> Iterator[tuple[Drawing, Proof]]:
    """Each run with its proof, at `scale` dots a point. Runs that overlap are drawn apart."""
    from PIL import ImageChops

    area = Box.around(corner for run in runs for corner in run.box.grown(2).corners).within(sheet)
    scale = min(scale, _MOST_DOTS_A_SIDE / max(area.width, area.height, 1))
    _switch(runs, is_on=False)
    try:
        without = _picture(page, area, scale)
        for batch in _apart(runs):
            _switch(batch, is_on=True)
            difference = ImageChops.difference(without, _picture(page, area, scale)).convert("L")
            _switch(batch, is_on=False)
            # Small print is drawn paler than its ink.
            ink = difference.point([0 if level < 255 * LEAST_CONTRAST / 2 else 255 for level in range(256)])
            yield from ((run, Proof(ink, area, scale)) for run in batch)
    finally:
        _switch(runs, is_on=True)


def _apart(runs: list[Drawing]) -> list[list[Drawing]]:
    batches: list[list[Drawing]] = [[] for _ in range(_MOST_PROOFS)]
    shelves = [Shelves() for _ in batches]
    for run in runs:
        core = run.box.grown(-min(run.box.width / 4, 1))
        free = next((index for index, shelf in enumerate(shelves) if not shelf.across(core)), -1)
        batches[free].append(run)
        shelves[free].add(run)
    return list(filter(None, batches))


def _switch(runs: list[Drawing], *, is_on: bool) -> None:
    for run in runs:
        raw.FPDFPageObj_SetIsActive(run.handle, is_on)


def _picture(page: pdfium.PdfPage, area: Box, scale: float) -> "Image":
    width, height = max(round(area.width * scale), 1), max(round(area.height * scale), 1)
    left, _, _, top = page.get_bbox()
    rotation = page.get_rotation()
    across, down = reversed(page.get_size()) if rotation % 180 else page.get_size()
    placing = (
        round((left - area.left) * scale),
        round((-top - area.top) * scale),
        round(across * scale),
        round(down * scale),
        -rotation // 90 % 4,
    )
    with closing(
        pdfium.PdfBitmap.new_native(width, height, raw.FPDFBitmap_BGRx, rev_byteorder=True)
    ) as bitmap:
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, width, height)
        raw.FPDF_RenderPageBitmap(bitmap, page, *placing, raw.FPDF_ANNOT)
        if page.formenv:
            raw.FPDF_FFLDraw(page.formenv, bitmap, page, *placing, raw.FPDF_ANNOT)
        picture: Image = bitmap.to_pil().convert("RGB")
    return picture
