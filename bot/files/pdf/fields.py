"""What was typed or ticked on a page, which is no part of its text: form fields and typewriter notes.

The stored value is read, since the picture of it that a field keeps may be missing or out of date.
"""

from collections.abc import Callable, Iterator
from ctypes import POINTER, c_ushort, cast, create_string_buffer
from statistics import median
from typing import NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from bot.files.content import Unseen, Veil
from bot.files.decoding import clean
from bot.files.layout.geometry import Box, Word
from bot.files.pdf.annotations import annotations_on
from bot.files.sight import Run, passages_in

_TICKED = (raw.FPDF_FORMFIELD_CHECKBOX, raw.FPDF_FORMFIELD_RADIOBUTTON)
_CHOSEN = (raw.FPDF_FORMFIELD_COMBOBOX, raw.FPDF_FORMFIELD_LISTBOX)
_NO_COMMENTS = (
    raw.FPDF_ANNOT_FREETEXT,
    raw.FPDF_ANNOT_WIDGET,
    raw.FPDF_ANNOT_LINK,
    raw.FPDF_ANNOT_POPUP,
    raw.FPDF_ANNOT_FILEATTACHMENT,
)
_LEADERS = "_.…/"
_USUAL_HEIGHT = 11


class Field(NamedTuple):
    text: str
    box: Box


def fields_on(page: pdfium.PdfPage) -> Iterator[Field]:
    for annotation, box in annotations_on(page):
        if text := clean(_text(annotation, page.pdf.formenv).replace("\r", "\n")).strip():
            yield Field(text, box)


def comments_on(page: pdfium.PdfPage) -> Iterator[Unseen]:
    """What reviewers wrote in notes that open on a click. One may correct a value, and none is read as one."""
    for annotation, _ in annotations_on(page):
        if raw.FPDFAnnot_GetSubtype(annotation) not in _NO_COMMENTS:
            words = _string(raw.FPDFAnnot_GetStringValue, annotation, b"Contents")
            yield from passages_in([Run(words, Veil.COMMENT)], "")


def filled_in(printed: list[Word], fields: list[Field]) -> list[Word]:
    """The page as if each value were printed in its field, in place of the dots that awaited it."""
    if not fields:
        return printed
    height = median(word.height for word in printed) if printed else _USUAL_HEIGHT
    words = [word for word in printed if not any(_awaits(word, field.box) for field in fields)]
    return words + [word for field in fields for word in _typeset(field, words, height)]


def _awaits(word: Word, box: Box) -> bool:
    is_blank = not word.text.strip(f"{_LEADERS}☐□")
    return is_blank and box.top < word.middle < box.bottom and word.left < box.right and box.left < word.right


def _typeset(field: Field, printed: list[Word], height: float) -> Iterator[Word]:
    lines = list(filter(None, map(str.strip, field.text.splitlines())))
    box = field.box
    middle = min((box.top + box.bottom) / 2, box.top + height)
    # A field is drawn by hand, and seldom sits quite on its label's line.
    beside = [word.middle for word in printed if box.top <= word.middle <= box.bottom + height / 4]
    middle = min(beside, key=lambda other: abs(other - middle), default=middle)
    pitch = min(height, (box.bottom - box.top) / len(lines))
    for index, line in enumerate(lines):
        right = min(box.left + len(line) * height / 2, box.right - height / 8)
        yield Word(line, box.left + height / 8, right, middle + index * pitch, height)


def _text(annotation: raw.FPDF_ANNOTATION, form: pdfium.PdfFormEnv | None) -> str:
    kind = raw.FPDFAnnot_GetSubtype(annotation)
    if kind not in (raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_WIDGET):
        return ""
    if kind == raw.FPDF_ANNOT_FREETEXT:
        return _string(raw.FPDFAnnot_GetStringValue, annotation, b"Contents")
    field_type = raw.FPDFAnnot_GetFormFieldType(form, annotation) if form else -1
    if field_type < 0:
        # Tools that merge PDFs keep the fields of each page, and lose the form that listed them.
        value = _string(raw.FPDFAnnot_GetStringValue, annotation, b"V")
        state = _string(raw.FPDFAnnot_GetStringValue, annotation, b"AS")
        return _box(state != "Off") if state else value
    if field_type in _TICKED:
        return _box(raw.FPDFAnnot_IsChecked(form, annotation))
    if field_type in _CHOSEN and (chosen := list(_chosen(annotation, form))):
        return ", ".join(chosen)
    return _string(raw.FPDFAnnot_GetFormFieldValue, form, annotation)


def _chosen(annotation: raw.FPDF_ANNOTATION, form: pdfium.PdfFormEnv) -> Iterator[str]:
    """The words that the form shows, where its value is a code for them."""
    for index in range(raw.FPDFAnnot_GetOptionCount(form, annotation)):
        if raw.FPDFAnnot_IsOptionSelected(form, annotation, index):
            yield _string(raw.FPDFAnnot_GetOptionLabel, form, annotation, index)


def _box(is_ticked: bool) -> str:
    return "☒" if is_ticked else "☐"


def _string(getter: Callable[..., int], *arguments: object) -> str:
    buffer = create_string_buffer(getter(*arguments, None, 0))
    getter(*arguments, cast(buffer, POINTER(c_ushort)), len(buffer))
    return buffer.raw[:-2].decode("utf-16-le", "replace")
