"""What a page draws, in the order in which it is painted, with nested forms laid flat."""

from collections import defaultdict
from collections.abc import Iterable
from ctypes import c_float, c_int, c_uint
from typing import NamedTuple

from pypdfium2 import PdfMatrix, raw

from bot.files.layout.geometry import Box
from bot.files.sight import Colour

_BAND = 24
_MOST_BANDS = 700


class Drawing(NamedTuple):
    """A run of text, a path, a picture or a shading.

    `placing` and `opacity` come from the forms that hold it. `is_conditional` is set where a clip, or a layer
    that can be switched off, may keep it from showing.
    """

    handle: raw.FPDF_PAGEOBJECT
    kind: int
    box: Box
    order: int
    placing: PdfMatrix | None
    opacity: float
    is_conditional: bool

    @property
    def is_filled(self) -> bool:
        """Of a path: whether its inside is painted."""
        return self._draw_mode()[0]

    @property
    def is_stroked(self) -> bool:
        """Of a path: whether its outline is painted."""
        return self._draw_mode()[1]

    def paint(self, *, of_outline: bool = False) -> tuple[Colour | None, float]:
        """Its colour, where it has a single one, and its opacity."""
        colour, opacity = _paint(self.handle, of_outline)
        is_plain = self.kind in (raw.FPDF_PAGEOBJ_TEXT, raw.FPDF_PAGEOBJ_PATH)
        return colour if is_plain else None, opacity * self.opacity

    def _draw_mode(self) -> tuple[bool, bool]:
        filled, stroked = c_int(), c_int()
        raw.FPDFPath_GetDrawMode(self.handle, filled, stroked)
        return bool(filled.value), bool(stroked.value)


class Shelves:
    """Drawings by their height on the page, so that finding those near a box does not visit them all."""

    def __init__(self, drawings: Iterable[Drawing] = ()) -> None:
        self._bands: defaultdict[int, list[Drawing]] = defaultdict(list)
        for drawing in drawings:
            self.add(drawing)

    def add(self, drawing: Drawing) -> None:
        """Shelve one more."""
        top, bottom = _band(drawing.box.top), _band(drawing.box.bottom)
        for band in range(top, bottom + 1):
            self._bands[band].append(drawing)

    def across(self, box: Box) -> list[Drawing]:
        """Those that meet the box at half its height, in the order of painting."""
        middle = box.middle
        return [
            drawing
            for drawing in self._bands.get(_band(middle), ())
            if drawing.box.top <= middle <= drawing.box.bottom
            and drawing.box.left < box.right
            and box.left < drawing.box.right
        ]


def drawings_on(page: raw.FPDF_PAGE) -> list[Drawing]:
    """From the first that is painted to the last, which lies on top."""
    drawings: list[Drawing] = []
    handles = (raw.FPDFPage_GetObject(page, index) for index in range(raw.FPDFPage_CountObjects(page)))
    _gather(drawings, handles, None)
    return drawings


def matrix_of(handle: raw.FPDF_PAGEOBJECT, placing: PdfMatrix | None) -> PdfMatrix:
    """From a drawing's own coordinates to the page's."""
    own = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(handle, own)
    matrix = PdfMatrix.from_raw(own)
    return matrix if placing is None else matrix.multiply(placing)


def _gather(drawings: list[Drawing], handles: Iterable[raw.FPDF_PAGEOBJECT], form: Drawing | None) -> None:
    placing = matrix_of(form.handle, form.placing) if form else None
    opacity = form.paint()[1] if form else 1.0
    left, bottom, right, top = c_float(), c_float(), c_float(), c_float()
    for handle in handles:
        kind = raw.FPDFPageObj_GetType(handle)
        raw.FPDFPageObj_GetBounds(handle, left, bottom, right, top)
        sides = (left.value, bottom.value, right.value, top.value)
        west, south, east, north = placing.on_rect(*sides) if placing else sides
        # A form may belong to a layer, and pdfium does not say so.
        is_conditional = kind == raw.FPDF_PAGEOBJ_TEXT and (form is not None or _is_conditional(handle))
        box = Box(west, -north, east, -south)
        drawing = Drawing(handle, kind, box, len(drawings), placing, opacity, is_conditional)
        if kind == raw.FPDF_PAGEOBJ_FORM:
            members = range(raw.FPDFFormObj_CountObjects(handle))
            _gather(drawings, (raw.FPDFFormObj_GetObject(handle, index) for index in members), drawing)
        else:
            drawings.append(drawing)


def _is_conditional(handle: raw.FPDF_PAGEOBJECT) -> bool:
    # pdfium keeps a rectangular clip only where it cuts the drawing.
    if raw.FPDFClipPath_CountPaths(raw.FPDFPageObj_GetClipPath(handle)) > 0:
        return True
    marks = (raw.FPDFPageObj_GetMark(handle, index) for index in range(raw.FPDFPageObj_CountMarks(handle)))
    return any(raw.FPDFPageObjMark_GetParamValueType(mark, b"Type") for mark in marks)


def _paint(handle: raw.FPDF_PAGEOBJECT, of_outline: bool) -> tuple[Colour | None, float]:
    red, green, blue, alpha = c_uint(), c_uint(), c_uint(), c_uint()
    getter = raw.FPDFPageObj_GetStrokeColor if of_outline else raw.FPDFPageObj_GetFillColor
    if not getter(handle, red, green, blue, alpha):
        return None, 1.0
    return (red.value, green.value, blue.value), alpha.value / 255


def _band(height: float) -> int:
    return int(max(-_MOST_BANDS, min(_MOST_BANDS, height / _BAND)))
