"""The straight lines on a page, whether stroked, drawn as a rectangle's sides, or filled as thin bars."""

from collections.abc import Iterator
from ctypes import c_float
from itertools import pairwise
from typing import NamedTuple

from pypdfium2 import PdfMatrix, raw

from bot.files.layout.geometry import Box, Point
from bot.files.pdf.drawings import Drawing, matrix_of

_THICKEST = 3.5
_SHORTEST = 4
_MOST_SEGMENTS = 5000


class Ruling(NamedTuple):
    """A line, and the path that it is part of."""

    box: Box
    path: Drawing


def rulings_in(drawings: list[Drawing]) -> list[Ruling]:
    """The lines that the paths among these drawings make."""
    paths = (drawing for drawing in drawings if drawing.kind == raw.FPDF_PAGEOBJ_PATH)
    return [Ruling(box, path) for path in paths for box in _boxes(path) if is_thin(box) and _is_long(box)]


def is_thin(box: Box) -> bool:
    """Whether it is a line rather than a surface."""
    return min(box.width, box.height) <= _THICKEST


def _boxes(path: Drawing) -> Iterator[Box]:
    if is_thin(path.box):
        yield path.box
        return
    is_stroked = path.is_stroked
    for figure in _figures(path.handle, matrix_of(path.handle, path.placing)):
        # The sides of a plain fill are no rulings: word processors shade a cell line by line.
        yield from map(Box.around, pairwise(figure) if is_stroked else [figure])


def _figures(path: raw.FPDF_PAGEOBJECT, matrix: PdfMatrix) -> list[list[Point]]:
    figures: list[list[Point]] = []
    x, y = c_float(), c_float()
    for index in range(min(raw.FPDFPath_CountSegments(path), _MOST_SEGMENTS)):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if not figures or raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_MOVETO:
            figures.append([])
        across, up = matrix.on_point(x.value, y.value)
        figures[-1].append((across, -up))
    return figures


def _is_long(box: Box) -> bool:
    return max(box.width, box.height) >= _SHORTEST
