"""Excel workbooks. Calamine gives the values fast, but neither styles nor errors."""

import posixpath
from collections.abc import Iterator
from io import BytesIO
from typing import cast

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from bot.files.archive import Archive
from bot.files.faults import MAX_CELLS, MAX_UNPACKED_BYTES, check_limit, damaged_on
from bot.files.formats import Format
from bot.files.markup import Element, attribute, parse_xml
from bot.files.sheets.values import NumberFormat, Sheet, Stored
from bot.files.sheets.veils import Veils, as_shown
from bot.files.sheets.xlsx_cells import SheetMarkup
from bot.files.sheets.xlsx_styles import Styles, set_in
from bot.files.sight import WHITE, Look


def sheets_in(data: bytes) -> Iterator[Sheet]:
    archive = Archive(data)
    workbook = parse_xml(archive.read("xl/workbook.xml"))
    paths, styles = _sheet_paths(archive, workbook), Styles(archive)
    is_uncalculated = attribute(workbook.find("{*}calcPr"), "fullCalcOnLoad") in ("1", "true")
    telling = styles.formats.keys() | {index for index, look in styles.looks.items() if look.veil}
    with damaged_on(CalamineError, OSError, detail=Format.XLSX.value):
        book = CalamineWorkbook.from_filelike(BytesIO(data))
        for sheet in book.sheets_metadata:
            if sheet.typ == SheetTypeEnum.WorkSheet:
                xml = archive.read(paths.get(sheet.name, ""), MAX_UNPACKED_BYTES)
                markup = SheetMarkup(xml, telling, styles.rich_strings, is_uncalculated=is_uncalculated)
                # Calamine allocates the whole rectangle, however empty it is.
                check_limit(markup.area, MAX_CELLS, "cells")
                grid = _Grid(book, sheet.name)
                for row, column, style in markup.styled:
                    if style in styles.formats:
                        grid.apply(row, column, styles.formats[style])
                for row, column, text in markup.faults:
                    grid.put(row, column, text)
                veils = _veils(markup, styles)
                veils.is_sheet_hidden = sheet.visible != SheetVisibleEnum.Visible
                yield as_shown(sheet.name, enumerate(grid.rows, 1), veils)


def _veils(markup: SheetMarkup, styles: Styles) -> Veils:
    veils = Veils(hidden_columns=markup.hidden_columns, merged=markup.merged)
    veils.hidden_rows.update(markup.hidden_rows)
    veils.grouped_rows.update(number for number, is_grouped in markup.hidden_rows.items() if is_grouped)
    looks = styles.looks
    if markup.has_painted_areas:
        looks = {
            index: look._replace(paper=None) if look.paper == WHITE else look for index, look in looks.items()
        }
    veiling = {index: look.veil for index, look in looks.items() if look.veil}
    for row, column, style in markup.styled:
        if style in veiling:
            veils.cells[row + 1, column] = veiling[style]
    for row, column, style, runs in markup.rich:
        veils.cells.pop((row + 1, column), None)
        veils.runs[row + 1, column] = set_in(looks.get(style, Look()), runs)
    return veils


class _Grid:
    """A sheet's values, from A1."""

    def __init__(self, book: CalamineWorkbook, name: str) -> None:
        sheet = book.get_sheet_by_name(name)
        last_row, last_column = sheet.end or (0, 0)
        check_limit((last_row + 1) * (last_column + 1), MAX_CELLS, "cells")
        self.rows = cast(list[list[Stored]], sheet.to_python(skip_empty_area=False))

    def apply(self, row: int, column: int, style: NumberFormat) -> None:
        if row < len(self.rows) and column < len(self.rows[row]):
            value = self.rows[row][column]
            if isinstance(value, float | int) and not isinstance(value, bool):
                self.rows[row][column] = style.show(value)

    def put(self, row: int, column: int, text: str) -> None:
        check_limit((row + 1) * (column + 1), MAX_CELLS, "cells")
        self.rows += [[] for _ in range(row + 1 - len(self.rows))]
        self.rows[row] += [""] * (column + 1 - len(self.rows[row]))
        self.rows[row][column] = text


def _sheet_paths(archive: Archive, workbook: Element) -> dict[str, str]:
    relations = parse_xml(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {attribute(relation, "Id"): attribute(relation, "Target") for relation in relations}
    return {
        attribute(sheet, "name"): posixpath.join("/xl", targets.get(attribute(sheet, "id"), "")).lstrip("/")
        for sheet in workbook.iterfind("{*}sheets/{*}sheet")
    }
