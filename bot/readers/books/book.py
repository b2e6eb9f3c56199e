"""Reads the sections of one kind into one document, and accounts for each of their rows."""

from decimal import Decimal

from bot.files.content import Cell
from bot.readers.books.answers import side_named
from bot.readers.books.blocks import TitledValue
from bot.readers.books.faults import BadRow
from bot.readers.books.header import Row
from bot.readers.books.headings import OwnHeadings
from bot.readers.books.notation import notation_of
from bot.readers.books.positions import PositionBook
from bot.readers.books.rows import RowReader
from bot.readers.books.sections import Section
from bot.readers.books.titles import TitledSecurity, is_caption, is_sparse, isins_in, words_in
from bot.readers.books.totals import Totals
from bot.readers.books.trades import TradeBook
from bot.readers.document import Document, Evidence, Kind
from bot.rules.books import Trades
from bot.rules.findings import Finding, info, warning

_CAPTIONS_QUOTED = 10


def read_book(kind: Kind, part: str, sections: list[Section], own: OwnHeadings) -> Document:
    return _BookReader(kind, sections, own).document(part)


class _BookReader:
    def __init__(self, kind: Kind, sections: list[Section], own: OwnHeadings) -> None:
        self._kind = kind
        self._sections = sections
        self._book = PositionBook() if kind is Kind.POSITIONS else TradeBook()
        self._notation = notation_of(sections)
        self._totals = Totals()
        self._evidence: dict[str, Evidence] = {}
        self._faults: list[Finding] = []
        self._unused: list[str] = []
        self._overlooked: list[str] = []
        self._captions: list[Cell] = []
        self._security = TitledSecurity()
        self._block = TitledValue(kind, own)

    def document(self, part: str) -> Document:
        readers: dict[tuple[object, ...], RowReader | None] = {}
        for section in self._sections:
            headings = (*(cell.text for cell in section.header.cells), *section.header.columns.items())
            if headings not in readers:
                readers[headings] = self._reader_for(section)
            self._block.mark_break()
            for title in section.titles:
                self._take_title(title)
            self._block.end_titles()
            if reader := readers[headings]:
                for row in section.rows:
                    self._take_row(row, reader)
        fields = self._book.fields()
        totals = self._totals.findings(fields.trades if isinstance(fields, Trades) else ())
        findings = self._faults + totals + self._book.findings() + self._remarks()
        evidence = self._security.evidence | self._evidence
        if any(section.header.titled for section in self._sections):
            evidence = self._block.evidence | evidence
        return Document(self._kind, part, fields, evidence, findings)

    def _reader_for(self, section: Section) -> RowReader | None:
        header = section.header
        self._evidence = header.evidence | self._evidence
        if faults := header.faults():
            self._faults += faults
            return None
        self._unused += header.unused
        self._overlooked += header.overlooked
        return RowReader(header, self._notation, is_delimited=section.delimiter is not None)

    def _take_row(self, row: Row, reader: RowReader) -> None:
        try:
            if reader.is_total(row):
                self._take_total(row, reader)
            else:
                self._take_entry(row, reader)
        except BadRow as fault:
            if is_caption(row) or reader.is_security_title(row) or self._is_block_title(row, reader):
                self._captions.append(words_in(row))
                self._take_title(words_in(row))
            elif self._is_unnamed_total(row, reader):
                self._take_total(row, reader)
            else:
                self._security.end_titles()
                if reader.titled and is_sparse(row) and not isins_in(words_in(row).text):
                    self._block.lapse()
                self._faults.append(reader.finding(row, fault))

    def _take_entry(self, row: Row, reader: RowReader) -> None:
        values = reader.values(row)
        if "isin" not in values:
            values["isin"] = self._security.isin()
        if reader.titled:
            values[reader.titled] = self._block.value()
        self._book.add(values)
        self._totals.add(values[reader.quantity_field] or Decimal(0), values["isin"])

    def _take_title(self, title: Cell) -> None:
        self._totals.mark_break()
        self._security.take(title)
        self._block.take(title)

    def _is_block_title(self, row: Row, reader: RowReader) -> bool:
        return bool(reader.titled) and is_sparse(row) and self._block.is_stated_by(words_in(row))

    def _take_total(self, row: Row, reader: RowReader) -> None:
        self._block.mark_break()
        if (stated := reader.quantity(row)) is None:
            self._captions.append(words_in(row))
            # It may be the title of a security that is called Total.
            self._security.take(words_in(row))
            self._security.end_titles()
        else:
            label = next(cell.text for cell in row if cell.text)
            self._totals.check(stated, row[0].where, side_named(label))

    def _is_unnamed_total(self, row: Row, reader: RowReader) -> bool:
        try:
            stated = reader.quantity(row) if reader.is_lone_figure(row) else None
        except BadRow:
            return False
        return stated is not None and self._totals.agrees_with(stated)

    def _remarks(self) -> list[Finding]:
        remarks = []
        if not any(section.rows for section in self._sections):
            remarks.append(warning("empty-table", where=self._sections[0].header.cells[0].where))
        if self._notation.month_first:
            remarks.append(warning("dates-month-first"))
        if self._overlooked:
            remarks.append(warning("columns-unused", headers=list(dict.fromkeys(self._overlooked))))
        if unused := [heading for heading in dict.fromkeys(self._unused) if heading not in self._overlooked]:
            remarks.append(info("columns-unused", headers=unused))
        if self._captions:
            quoted = self._captions[:_CAPTIONS_QUOTED]
            rows = [{"text": caption.text, "where": caption.where} for caption in quoted]
            remarks.append(info("captions-skipped", count=len(self._captions), rows=rows))
        return remarks
