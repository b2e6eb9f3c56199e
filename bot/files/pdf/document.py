"""A PDF's pages, typeset or scanned, as one run of blocks."""

from dataclasses import replace

from pypdfium2 import raw

from bot.files.content import INSIDE, Part, Unreadable, WorthReading
from bot.files.faults import Cause
from bot.files.formats import File
from bot.files.layout.flow import blocks_of
from bot.files.layout.geometry import Page
from bot.files.names import readable_name
from bot.files.ocr.limits import SECONDS_A_FILE
from bot.files.pdf.pages import attachments_of, opened, pages_of, pictures_of
from bot.files.pdf.skim import dismissed

_FEWEST_WORDS_GAINED = 20


def read_pdf(
    data: bytes, name: str, worth_reading: WorthReading | None = None
) -> list[Part | Unreadable | File]:
    """The document, laid out or only skimmed, and the files attached to it."""
    with opened(data) as document:
        # Looking for pinned files loads every page, so it is done only where some file is embedded.
        attached = dict.fromkeys(attachments_of(document, pinned_too=b"/EmbeddedFile" in data))
        files = [File(f"{name}{INSIDE}{readable_name(title)}", held) for title, held in attached]
        if document.get_formtype() == raw.FORMTYPE_XFA_FULL:
            # Its one page asks for Adobe Reader, which alone draws the form.
            return [Unreadable(name, Cause.UNSUPPORTED.value, "PDF XFA"), *files]
        if worth_reading and (skimmed := dismissed(document, name, worth_reading)):
            return [skimmed, *files]
        pages = pages_of(document)
    return [*_parts(data, name, {page.number: page for page in pages}), *files]


read_pdf.seconds = SECONDS_A_FILE  # type: ignore[attr-defined]


def _parts(data: bytes, name: str, pages: dict[int, Page]) -> list[Part | Unreadable]:
    scans, unread = _scans(data, name, [page.number for page in pages.values() if page.is_scan])
    scans = [scan for scan in scans if _says_more(scan, than=pages[scan.number])]
    pages |= {scan.number: scan for scan in scans}
    blocks = blocks_of(list(pages.values()), name)
    unseen = tuple(
        replace(passage, where=f"{name}, page {page.number}")
        for page in pages.values()
        for passage in page.unseen
    )
    if not blocks and (unread or not unseen):
        return [*unread] or [Unreadable(name, Cause.PICTURE.value, "PDF")]
    return [Part(name, blocks, sum(len(scan.words) for scan in scans), unseen), *unread]


def _scans(data: bytes, name: str, numbers: list[int]) -> tuple[list[Page], list[Unreadable]]:
    if not numbers:
        return [], []
    from bot.files.ocr.scans import read_scans

    return read_scans(name, numbers, pictures_of(data, numbers))


def _says_more(scan: Page, than: Page) -> bool:
    """A title over a photograph is better read as it was typeset."""
    return not than.words or len(scan.words) >= len(than.words) + _FEWEST_WORDS_GAINED
