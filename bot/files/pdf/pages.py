"""Pages out of pdfium: as words and rulings, or as pictures where they are scans."""

import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import chain
from typing import TYPE_CHECKING

import pypdfium2 as pdfium
from pypdfium2 import raw

from bot.files.faults import MAX_BYTES, MAX_PAGES, MAX_PARTS, CannotOpen, Cause, check_limit
from bot.files.layout.geometry import Page
from bot.files.pdf.annotations import annotations_on
from bot.files.pdf.fields import comments_on, fields_on, filled_in
from bot.files.pdf.glyphs import Glyphs
from bot.files.pdf.seen import as_seen

if TYPE_CHECKING:
    from PIL.Image import Image

# pdfium is not thread safe, even across documents.
_PDFIUM = threading.Lock()
_MOST_WORDS_STAMPED_ON_A_SCAN = 40
_SMALLEST_SCAN = 0.2
_DOTS_A_POINT = 300 / 72
_MOST_DOTS_A_SIDE = 3600


def pages_of(document: pdfium.PdfDocument) -> list[Page]:
    """Every page, as the eye sees it."""
    check_limit(len(document), MAX_PAGES, "pages")
    return [_page(document, index) for index in range(len(document))]


def pictures_of(data: bytes, numbers: list[int]) -> Iterator["Image"]:
    for number in numbers:
        with opened(data) as document, closing(document[number - 1]) as page:
            scale = min(_DOTS_A_POINT, _MOST_DOTS_A_SIDE / max(page.get_size()))
            with closing(page.render(scale, grayscale=True)) as bitmap:
                picture = bitmap.to_pil().convert("L")
        yield picture


@contextmanager
def opened(data: bytes) -> Iterator[pdfium.PdfDocument]:
    """The document, for this thread alone. A fault of pdfium's becomes the cause of a refusal."""
    with _PDFIUM:
        try:
            with closing(pdfium.PdfDocument(data)) as document:
                document.init_forms()
                yield document
        except pdfium.PdfiumError as fault:
            is_locked = fault.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
            raise CannotOpen(Cause.PROTECTED if is_locked else Cause.DAMAGED, "PDF") from fault


def attachments_of(document: pdfium.PdfDocument, *, pinned_too: bool) -> Iterator[tuple[str, bytes]]:
    """The name and contents of each file attached to the document, and of those pinned to its pages."""
    check_limit(document.count_attachments(), MAX_PARTS, "files")
    total = 0
    listed = map(document.get_attachment, range(document.count_attachments()))
    for attachment in chain(listed, _pinned(document) if pinned_too else ()):
        try:
            data = bytes(attachment.get_data())
        except pdfium.PdfiumError:
            data = b""
        total += len(data)
        check_limit(total, MAX_BYTES, "B")
        yield attachment.get_name(), data


def _pinned(document: pdfium.PdfDocument) -> Iterator[pdfium.PdfAttachment]:
    for index in range(min(len(document), MAX_PAGES)):
        with closing(document[index]) as page:
            for annotation, _ in annotations_on(page):
                if handle := raw.FPDFAnnot_GetFileAttachment(annotation):
                    yield pdfium.PdfAttachment(handle, document)


def _page(document: pdfium.PdfDocument, index: int) -> Page:
    with closing(document[index]) as page, closing(page.get_textpage()) as text_page:
        glyphs = Glyphs(text_page.raw)
        has_no_text = not glyphs.stored.strip() or glyphs.are_garbled or _is_a_scanners_guess(page, text_page)
        if has_no_text and raw.FPDFPage_CountObjects(page):
            return Page(index + 1, [], [], is_scan=True)
        words, rulings, quarters = as_seen(page, glyphs)
        is_scan = len(words) <= _MOST_WORDS_STAMPED_ON_A_SCAN and _pictured_share(page) >= _SMALLEST_SCAN
        fields = [field._replace(box=field.box.turned(quarters)) for field in fields_on(page)]
        return Page(
            index + 1, filled_in(words, fields), rulings, is_scan, (*glyphs.unseen(), *comments_on(page))
        )


def _is_a_scanners_guess(page: pdfium.PdfPage, text_page: pdfium.PdfTextPage) -> bool:
    """A scanner lays its own OCR over the picture as invisible text, with nothing to say how sure it was."""
    count = text_page.count_chars()
    samples = (raw.FPDFText_GetTextObject(text_page, count * tenth // 10) for tenth in range(10))
    modes = [raw.FPDFTextObj_GetTextRenderMode(sample) for sample in samples if sample]
    return modes.count(raw.FPDF_TEXTRENDERMODE_INVISIBLE) * 2 > len(modes) and _pictured_share(page) > 0


def _pictured_share(page: pdfium.PdfPage) -> float:
    drawings = page.get_objects([raw.FPDF_PAGEOBJ_IMAGE, raw.FPDF_PAGEOBJ_FORM], max_depth=1)
    bounds = (one.get_bounds() for one in drawings if _has_picture(page, one))
    area: float = sum((right - left) * (top - bottom) for left, bottom, right, top in bounds)
    width, height = page.get_size()
    return area / float(width * height)


def _has_picture(page: pdfium.PdfPage, drawing: pdfium.PdfObject) -> bool:
    return drawing.type == raw.FPDF_PAGEOBJ_IMAGE or any(
        page.get_objects([raw.FPDF_PAGEOBJ_IMAGE], form=drawing)
    )
