"""A long PDF's plain text, which is enough to tell a prospectus from a letter at a fraction of the cost."""

from contextlib import closing

import pypdfium2 as pdfium

from bot.files.content import Block, Line, Part, WorthReading
from bot.files.decoding import clean
from bot.files.faults import MAX_SKIMMED_PAGES, MAX_TEXT_BYTES
from bot.files.pdf.words import HYPHEN_MARKS

_MOST_PAGES_ALWAYS_READ = 10
_FEWEST_CHARACTERS_ON_A_TYPESET_PAGE = 100


def dismissed(document: pdfium.PdfDocument, name: str, worth_reading: WorthReading) -> Part | None:
    """The plain lines of a long document that is not worth reading. A scan cannot be judged by its text."""
    if len(document) <= _MOST_PAGES_ALWAYS_READ:
        return None
    pages = _plain_pages(document)
    typeset = sum(len(page) >= _FEWEST_CHARACTERS_ON_A_TYPESET_PAGE for page in pages)
    if typeset * 2 < len(pages) or worth_reading("\n".join(pages)):
        return None
    lines: list[Block] = []
    for number, page in enumerate(pages, 1):
        where = f"{name}, page {number}"
        lines += [Line(text, where) for text in page.splitlines()]
    return Part(name, lines, is_skimmed=True)


def _plain_pages(document: pdfium.PdfDocument) -> list[str]:
    pages: list[str] = []
    characters = 0
    while len(pages) < min(len(document), MAX_SKIMMED_PAGES) and characters < MAX_TEXT_BYTES:
        with closing(document[len(pages)]) as page, closing(page.get_textpage()) as text_page:
            text = text_page.get_text_range()
        for mark in HYPHEN_MARKS:
            text = text.replace(mark, "-")
        pages.append(clean(text.replace("\r\n", "\n")))
        characters += len(text)
    return pages
