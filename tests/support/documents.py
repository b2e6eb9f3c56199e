"""Archives, workbooks and word-processor files made for a test."""

from datetime import date
from io import BytesIO
from typing import NamedTuple
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

import xlsxwriter
import xlwt

WORD = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
)
ODF = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
)


class Formatted(NamedTuple):
    """A number, Excel's code for its format, and what a spreadsheet would show."""

    number: float
    code: str
    shown: str


def zipped(members, method=ZIP_DEFLATED):
    file = BytesIO()
    with ZipFile(file, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()


def members_of(data):
    with ZipFile(BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _cells(rows):
    for row, values in enumerate(rows):
        for column, value in enumerate(values):
            if isinstance(value, Formatted):
                yield row, column, value.number, value.code
            elif value != "":
                yield row, column, value, "dd/mm/yyyy" if isinstance(value, date) else "General"


def xlsx(**sheets):
    file = BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        styles = {}
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, column, value, code in _cells(rows):
                styles[code] = styles.get(code) or book.add_format({"num_format": code})
                sheet.write(row, column, value, styles[code])
    return file.getvalue()


def xlsx_of_xml(rows):
    members = members_of(xlsx(Sheet=[[Formatted(1, "0.00%", "")]]))
    head = members["xl/worksheets/sheet1.xml"].decode().partition("<sheetData>")[0]
    return zipped(members | {"xl/worksheets/sheet1.xml": f"{head}<sheetData>{rows}</sheetData></worksheet>"})


def xls(**sheets):
    book, file, styles = xlwt.Workbook(), BytesIO(), {}
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for row, column, value, code in _cells(rows):
            styles[code] = styles.get(code) or xlwt.easyxf(num_format_str=code)
            sheet.write(row, column, value, styles[code])
    book.save(file)
    return file.getvalue()


def ods(**sheets):
    def row_of(values):
        return f"<table:table-row>{''.join(map(_ods_cell, values))}</table:table-row>"

    return ods_of_xml(**{name: "".join(map(row_of, rows)) for name, rows in sheets.items()})


def ods_of_xml(**sheets):
    tables = (f'<table:table table:name="{name}">{rows}</table:table>' for name, rows in sheets.items())
    return open_document("spreadsheet", "".join(tables))


def _ods_cell(value):
    match value:
        case Formatted(number, code, shown):
            kind = "percentage" if code.endswith("%") else "float"
            typed = f'"{kind}" office:value="{number}"'
        case bool():
            typed, shown = f'"boolean" office:boolean-value="{str(value).lower()}"', "VRAI"
        case date():
            typed, shown = f'"date" office:date-value="{value}"', f"{value:%d/%m/%y}"
        case int() | float():
            typed, shown = f'"float" office:value="{value}"', f"{value:.2f}"
        case _:
            typed, shown = '"string"', escape(value)
    return f"<table:table-cell office:value-type={typed}><text:p>{shown}</text:p></table:table-cell>"


def open_document(kind, body):
    content = f"<office:body><office:{kind}>{body}</office:{kind}></office:body>"
    return zipped(
        {
            "mimetype": f"application/vnd.oasis.opendocument.{kind}",
            "content.xml": f"<office:document-content {ODF}>{content}</office:document-content>",
        }
    )


def odt(body, **styles):
    """Each style is given by its text properties."""
    declared = "".join(
        f'<style name="{name}"><text-properties {settings}/></style>' for name, settings in styles.items()
    )
    members = members_of(open_document("text", body))
    xml = members["content.xml"].decode()
    styled = xml.replace(
        "<office:body>", f"<office:automatic-styles>{declared}</office:automatic-styles><office:body>"
    )
    return zipped(members | {"content.xml": styled})


def span(text, style):
    return f'<text:span text:style-name="{style}">{text}</text:span>'


def docx(body, **other_parts):
    members = {"document": f"<w:body>{body}</w:body>", **other_parts}
    return zipped({f"word/{name}.xml": f"<w:{name} {WORD}>{xml}</w:{name}>" for name, xml in members.items()})


def run(text, style=""):
    return f"<w:r><w:rPr>{style}</w:rPr><w:t>{escape(text)}</w:t></w:r>"


def paragraph(*pieces):
    """Of markup, and of plain words."""
    return f"<w:p>{''.join(piece if piece.startswith('<') else run(piece) for piece in pieces)}</w:p>"


def cell(content, settings=""):
    held = content if content.startswith("<") else paragraph(content)
    return f"<w:tc><w:tcPr>{settings}</w:tcPr>{held}</w:tc>"


def table(*rows):
    """Of rows of cells, as markup or as plain words."""
    cells = ("".join(one if one.startswith("<") else cell(one) for one in row) for row in rows)
    return f"<w:tbl>{''.join(f'<w:tr>{row}</w:tr>' for row in cells)}</w:tbl>"
