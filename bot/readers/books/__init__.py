"""The desk's own tables: its positions, or an MBR, and its pending trades."""

from dataclasses import replace
from types import MappingProxyType

from bot.files.bulk import collector_paused
from bot.files.content import Part
from bot.readers.books.book import read_book
from bot.readers.books.headings import OwnHeadings, fields_of
from bot.readers.books.recognition import is_another_document
from bot.readers.books.sections import sections_in
from bot.readers.document import Document, Kind
from bot.rules.findings import warning

__all__ = ["COLUMN_FIELDS", "read_books"]

_KINDS = (Kind.POSITIONS, Kind.TRADES)

COLUMN_FIELDS = frozenset(field for kind in _KINDS for field in fields_of(kind))


def read_books(part: Part, columns: OwnHeadings = MappingProxyType({})) -> list[Document]:
    """At most one document of each kind. `columns` has the desk's own headings for `COLUMN_FIELDS`."""
    shown = _books_in(part, columns)
    wider = _books_in(part.with_hidden_columns, columns) if part.with_hidden_columns else []
    if not _only_fills_gaps(wider, shown):
        return shown
    return [replace(book, findings=[*book.findings, warning("hidden-columns-read")]) for book in wider]


def _only_fills_gaps(wider: list[Document], shown: list[Document]) -> bool:
    """A status or an ISIN holds though its column is hidden. A hidden rival of a column that shows does not."""
    ours, theirs = ({item for book in books for item in book.evidence.items()} for books in (shown, wider))
    has_rivals = any(finding.code == "rival-columns" for book in wider for finding in book.findings)
    return ours < theirs and not has_rivals


def _books_in(part: Part, columns: OwnHeadings) -> list[Document]:
    with collector_paused():
        sections = sections_in(part, columns)
        by_kind = {kind: [one for one in sections if one.header.kind is kind] for kind in _KINDS}
        return [
            read_book(kind, part.name, found, columns)
            for kind, found in by_kind.items()
            if found and not is_another_document(part, found[0].header)
        ]
