"""What a reviewer laid over a page: patches that may cover its text, and lines that may strike it."""

from collections.abc import Iterator
from ctypes import c_uint
from typing import NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from bot.files.layout.geometry import Box

_UNSHOWN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
_SEE_THROUGH = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP, raw.FPDF_ANNOT_TEXT, raw.FPDF_ANNOT_UNDERLINE)


class Overlays(NamedTuple):
    """`patches` may be opaque, which a picture of the page tells. `blanks` are opaque, but pdfium draws none."""

    patches: list[Box]
    blanks: list[Box]
    strikes: list[Box]
    pen_strokes: list[Box]


def overlays_on(page: pdfium.PdfPage) -> Overlays:
    """The annotations that show, by what each may do to the text under it."""
    overlays = Overlays([], [], [], [])
    for annotation, box in annotations_on(page):
        kind = raw.FPDFAnnot_GetSubtype(annotation)
        if kind == raw.FPDF_ANNOT_STRIKEOUT:
            overlays.strikes.extend(list(_marked_lines(annotation)) or [box])
        elif kind == raw.FPDF_ANNOT_FREETEXT and _has_only_a_background(annotation):
            overlays.blanks.append(box)
        elif kind not in _SEE_THROUGH:
            overlays.patches.append(box)
        if kind in (raw.FPDF_ANNOT_LINE, raw.FPDF_ANNOT_INK):
            overlays.pen_strokes.append(box)
    return overlays


def annotations_on(page: pdfium.PdfPage) -> Iterator[tuple[raw.FPDF_ANNOTATION, Box]]:
    """Each annotation that shows, and its box. It is valid until the next is asked for."""
    sides = raw.FS_RECTF()
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        try:
            if not raw.FPDFAnnot_GetFlags(annotation) & _UNSHOWN and raw.FPDFAnnot_GetRect(annotation, sides):
                yield annotation, Box.around([(sides.left, -sides.top), (sides.right, -sides.bottom)])
        finally:
            raw.FPDFPage_CloseAnnot(annotation)


def _marked_lines(annotation: raw.FPDF_ANNOTATION) -> Iterator[Box]:
    quad = raw.FS_QUADPOINTSF()
    for index in range(raw.FPDFAnnot_CountAttachmentPoints(annotation)):
        raw.FPDFAnnot_GetAttachmentPoints(annotation, index, quad)
        yield Box.around([(quad.x1, -quad.y1), (quad.x2, -quad.y2), (quad.x3, -quad.y3), (quad.x4, -quad.y4)])


def _has_only_a_background(note: raw.FPDF_ANNOTATION) -> bool:
    """pdfium gives an annotation's colour only where it has no picture of itself."""
    red, green, blue, alpha = c_uint(), c_uint(), c_uint(), c_uint()
    has_colour = raw.FPDFAnnot_HasKey(note, b"C") and raw.FPDFAnnot_GetColor(
        note, raw.FPDFANNOT_COLORTYPE_Color, red, green, blue, alpha
    )
    return bool(has_colour and alpha.value == 255 and red.value + green.value + blue.value)
