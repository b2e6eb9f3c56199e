"""HTML: paragraphs as lines and tables as tables, less those that only lay the page out."""

import re
from collections.abc import Iterator
from itertools import count

from lxml import etree

from bot.files.content import Block, Cell, Line, Part, Table
from bot.files.decoding import clean, decode
from bot.files.faults import MAX_CELLS, MAX_DOCUMENT_CELLS, CannotOpen, Cause, check_limit
from bot.files.html_sight import unveil
from bot.files.markup import Element
from bot.files.text import find_tables

_LINE_TAGS = frozenset({"br", "div", "li", "dt", "dd", "tr", "section", "article", "center", "caption"})
_HEADING_TAGS = frozenset({"h1", "h2", "h3", "h4", "h5", "h6"})
_PARAGRAPH_TAGS = _HEADING_TAGS | {"p", "blockquote", "pre", "hr", "ul", "ol", "dl", "table", "td", "th"}
_META_CHARSET = re.compile(rb"<meta[^>]{0,200}charset=[\"']?([\w-]+)", re.IGNORECASE)
# lxml lets these in, as themselves or by number, and then refuses to handle a text that holds one.
_CONTROL = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]"
    r"|&#0*(?:[1-8]|1[124-9]|2[0-9]|3[01]|6553[45])(?![0-9]);?|&#x0*(?:[1-8bcef]|1[0-9a-f]|fff[ef])(?![0-9a-f]);?",
    re.IGNORECASE,
)
_SOURCE_SPACE = re.compile(r"[ \t\r\n]+")
_WIDEST_SPAN = 50
_DEEPEST_TAG = 256
_LONGEST_CELL = 1500


def read_html(data: bytes, name: str, charset: str | None = None) -> Part:
    """The page as a mail client shows it."""
    if not charset and (meta := _META_CHARSET.search(data[:4096])):
        charset = meta[1].decode()
    # Mail clients add text after the end of the document, where the parser would drop it.
    source = re.sub(r"(?i)</(?:html|body)\s*>", "", _CONTROL.sub("", decode(data, charset)))
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, no_network=True)
    root = etree.fromstring(source.encode(errors="replace"), parser) if source.strip() else None
    # The parser stops there without a word, and what follows would be lost.
    if any("Excessive depth" in fault.message for fault in parser.error_log):
        raise CannotOpen(Cause.OVER_LIMIT, f"> {_DEEPEST_TAG} levels")
    if root is None:
        return Part(name, [])
    unseen = unveil(root, name)
    return Part(name, _Flow(name).blocks_of(root), unseen=unseen)


class _Flow:
    """Gathers text as a browser lays it out."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._blocks: list[Block] = []
        self._lines: list[Line] = []
        self._words: list[str] = []
        self._line_numbers = count(1)
        self._table_numbers = count(1)

    def blocks_of(self, element: Element) -> list[Block]:
        self._visit(element, preformatted=False)
        self._end_prose()
        return self._blocks

    def _visit(self, element: Element, *, preformatted: bool) -> None:
        if _is_hidden(element):
            return
        if element.tag == "table" and _holds_data(element):
            for caption in element.iterchildren("caption"):
                self._visit(caption, preformatted=False)
            self._end_prose()
            self._blocks.append(_table(element, f"{self._name}, table {next(self._table_numbers)}"))
            return
        preformatted = preformatted or element.tag == "pre"
        if element.tag == "br" and not "".join(self._words).strip():
            self._end_paragraph()
        self._break_at(element)
        self._write(element.text, preformatted)
        for child in element:
            self._visit(child, preformatted=preformatted)
            self._write(child.tail, preformatted)
        self._break_at(element)

    def _write(self, text: str | None, preformatted: bool) -> None:
        if text and preformatted:
            for line in text.splitlines(keepends=True):
                self._words.append(line.rstrip("\r\n"))
                if line.endswith("\n"):
                    self._end_line()
        elif text:
            follows_space = bool(self._words) and self._words[-1].endswith(" ")
            if words := _SOURCE_SPACE.sub(" ", text).removeprefix(" " if follows_space else ""):
                self._words.append(words)

    def _break_at(self, element: Element) -> None:
        # Outlook makes a paragraph of every line, and styles the spacing away.
        is_spaced = element.tag in _PARAGRAPH_TAGS and not element.get("class", "").startswith("Mso")
        if is_spaced:
            self._end_paragraph()
        elif element.tag in _LINE_TAGS or element.tag in _PARAGRAPH_TAGS:
            self._end_line()

    def _end_line(self) -> None:
        written = "".join(self._words)
        self._words = []
        if text := clean(written).strip():
            self._lines.append(Line(text, f"{self._name}, line {next(self._line_numbers)}"))
        elif "\N{NO-BREAK SPACE}" in written:
            self._end_paragraph()

    def _end_paragraph(self) -> None:
        self._end_line()
        if self._lines and self._lines[-1].text:
            self._lines.append(Line("", self._lines[-1].where))

    def _end_prose(self) -> None:
        self._end_paragraph()
        self._blocks += find_tables(self._lines)
        self._lines = []


def _is_hidden(element: Element) -> bool:
    return "hidden" in element.attrib


def _holds_data(table: Element) -> bool:
    rows = [_cells(row) for row in _rows(table)]
    cells = [cell for row in rows for cell in row]
    return any(len(row) > 1 for row in rows) and not any(map(_holds_layout, cells))


def _holds_layout(cell: Element) -> bool:
    has_inner_rows = len(cell.findall(".//tr")) > 1
    return has_inner_rows or sum(len(str(text).strip()) for text in cell.itertext()) > _LONGEST_CELL


def _rows(parent: Element) -> Iterator[Element]:
    for child in parent:
        if _is_hidden(child):
            continue
        if child.tag == "tr":
            yield child
        elif child.tag != "table":
            yield from _rows(child)


def _cells(row: Element) -> list[Element]:
    return [cell for cell in row if cell.tag in ("td", "th") and not _is_hidden(cell)]


def _table(table: Element, where: str) -> Table:
    rows: list[list[str]] = []
    covered: set[tuple[int, int]] = set()
    elements = list(_rows(table))
    for index, row in enumerate(elements):
        texts: list[str] = []
        for cell in _cells(row):
            while (index, len(texts)) in covered:
                texts.append("")
            across, down = _span(cell, "colspan", _WIDEST_SPAN), _span(cell, "rowspan", len(elements) - index)
            covered.update((index + y, len(texts) + x) for y in range(1, down) for x in range(across))
            check_limit(len(covered), MAX_DOCUMENT_CELLS, "cells")
            texts += [_text_of(cell)] + [""] * (across - 1)
        rows.append(texts)
    width = min(max(map(len, rows)), _WIDEST_SPAN)
    check_limit(sum(max(len(texts), width) for texts in rows), MAX_CELLS, "cells")
    return Table(
        [
            [Cell(text, f"{where}, row {number}") for text in texts + [""] * (width - len(texts))]
            for number, texts in enumerate(rows, 1)
        ]
    )


def _span(cell: Element, attribute: str, most: int) -> int:
    digits = re.match(r"\s*([1-9][0-9]{0,3})", cell.get(attribute, ""))
    return min(int(digits[1]), most) if digits else 1


def _text_of(cell: Element) -> str:
    lines = Part("", _Flow("").blocks_of(cell)).text.splitlines()
    return "\n".join(" ".join(line.split()) for line in lines if line.strip())
