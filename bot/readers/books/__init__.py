"""The desk's own tables: its positions, or an MBR, and its pending trades."""

from types import MappingProxyType

from bot.files.bulk import collector_paused
from bot.files.content import Part
from bot.readers.books.book import read_book
from bot.readers.books.headings import OwnHeadings, fields_of
from bot.readers.books.recognition import is_another_document
from bot.readers.books.sections import sections_in
from bot.readers.document import Document, Kind

__all__ = ["COLUMN_FIELDS", "read_books"]

_KINDS = (Kind.POSITIONS, Kind.TRADES)

COLUMN_FIELDS = frozenset(field for kind in _KINDS for field in fields_of(kind))


def read_books(part: Part, columns: OwnHeadings = MappingProxyType({})) -> list[Document]:
    """At most one document of each kind. `columns` has the desk's own headings for `COLUMN_FIELDS`."""
    with collector_paused():
        sections = sections_in(part, columns)
        by_kind = {kind: [one for one in sections if one.header.kind is kind] for kind in _KINDS}
        return [
            read_book(kind, part.name, found, columns)
            for kind, found in by_kind.items()
            if found and not is_another_document(part, found[0].header)
        ]
