import io
import zipfile
from datetime import date
from decimal import Decimal

import pytest
import xlsxwriter

from bot.files import unpack
from tests.support.documents import Formatted, members_of, ods, ods_of_xml, xls, xlsx, xlsx_of_xml, zipped
from tests.support.reclaim_forms import CLAIM, ENGLISH, SHORT, only_document
from tests.support.unpacked import blocks, parts, refusal

every_format = pytest.mark.parametrize("workbook", [xlsx, xls, ods])


def cells(data):
    [part] = unpack(data, "book").parts
    return [cell for row in part.blocks[0].rows for cell in row]


@every_format
@pytest.mark.parametrize(
    ("stored", "text", "value"),
    [
        (" Lutèce\xa0SA ", "Lutèce SA", None),
        (1250, "1250", Decimal(1250)),
        (0.1 + 0.2, "0.3", Decimal("0.3")),
        (1e-7, "0.0000001", Decimal("1e-7")),
        (Formatted(1.23456, "0.00", "1.23"), "1.23456", Decimal("1.23456")),
        (Formatted(1.0125, "0.00%", "101.25%"), "101.25 %", Decimal("101.25")),
        (Formatted(1, "0.000%", "100.000%"), "100 %", Decimal(100)),
        (Formatted(101.25, '0.00" %"', "101.25 %"), "101.25 %", Decimal("101.25")),
        (Formatted(21, "000", "021"), "021", Decimal(21)),
        (2703987824979074, "2703987824979074", Decimal(2703987824979074)),
        (2703987824979070, "#ROUNDED! 2.70398782497907E+15", None),
        (date(2027, 3, 10), "2027-03-10", date(2027, 3, 10)),
        (True, "TRUE", None),
    ],
)
def test_a_cell_gives_its_whole_value(workbook, stored, text, value):
    [cell] = cells(workbook(Sheet=[[stored]]))
    assert (cell.text, cell.value) == (text, value)


@every_format
def test_each_sheet_that_holds_something_is_a_part(workbook):
    data = workbook(Claim=[["a", 1]], Blank=[], Notes=[["b"]])
    assert parts(data, "book") == {"book > Claim": "a\t1", "book > Notes": "b"}
    assert refusal(workbook(Blank=[])) == ("empty-file", "")


@every_format
def test_margins_go_and_addresses_stay(workbook):
    data = workbook(Claim=[[], ["", "ISIN"], [], [], ["", "", 0]])
    assert blocks(data) == [[["ISIN", ""], ["", ""], ["", "0"]]]
    assert [cell.where for cell in cells(data) if cell.text] == [
        "book > Claim, cell B2",
        "book > Claim, cell C5",
    ]


@every_format
def test_a_form_is_read(workbook):
    assert only_document(workbook(Claim=ENGLISH)).fields == CLAIM


@every_format
def test_a_price_formatted_as_a_percentage_is_one(workbook):
    form = SHORT | {"CA price": Formatted(1.0125, "0.00%", "101.25%")}
    document = only_document(workbook(Claim=[list(pair) for pair in form.items()]))
    assert document.fields.event_price == Decimal("101.25")
    assert document.evidence["event_price"].text.endswith("101.25 %")


def test_a_large_sheet_places_cells_by_row():
    assert cells(xlsx(Positions=[[1, 2, 3]] * 7000))[-1].where == "book > Positions, row 7000"


@pytest.mark.parametrize(
    ("xml", "text"),
    [
        ('<c r="B1"><f>A1*2</f><v>2</v></c>', "2"),
        ('<c r="B1"><f>A1*2</f></c>', "#NOT-CALCULATED!"),
        ('<c r="B1"><f>A1*2</f><v/></c>', "#NOT-CALCULATED!"),
        ('<c r="B1"><f>A1*2</f><v>0</v></c>', "#NOT-CALCULATED!"),
        ('<c r="B1" t="str"><f>""</f><v></v></c>', ""),
        ('<c r="B1" t="e"><f>A1/0</f><v>#DIV/0!</v></c>', "#DIV!"),
        ("<c t='e' r='B1'><v>#N/A</v></c>", "#N/A"),
        ('<c s="1"><v>1.0125</v></c>', "101.25 %"),
    ],
)
def test_formulas_and_errors_in_xlsx(xml, text):
    data = xlsx_of_xml(f'<row r="1"><c r="A1"><v>1</v></c>{xml}</row>')
    assert parts(data, "book") == {"book > Sheet": f"1\t{text}".strip()}


def test_an_error_in_xls():
    number = b"\x7e\x02\x0a\x00\0\0\0\0"
    data = xls(Sheet=[[1]])
    start = data.index(number)
    error = b"\x05\x02\x0a\x00" + data[start + 4 : start + 10] + b"\x07\x01\0\0"
    assert blocks(data[:start] + error + data[start + len(error) :]) == [[["#DIV!"]]]


@pytest.mark.parametrize(
    ("content", "text"), [("", "#NOT-CALCULATED!"), ("<text:p>#DIV/0!</text:p>", "#DIV!")]
)
def test_formulas_and_errors_in_ods(content, text):
    cell = f'<table:table-cell table:formula="of:=1/0">{content}</table:table-cell>'
    assert blocks(ods_of_xml(Sheet=f"<table:table-row>{cell}</table:table-row>")) == [[[text]]]


def repeated(content, rows, columns):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}">{content}</table:table-cell>'
    return f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'


def test_repeats_in_ods_count_only_when_filled():
    data = ods_of_xml(Sheet=repeated("<text:p>a</text:p>", 2, 2) + repeated("", 1_048_574, 16_384))
    assert blocks(data) == [[["a", "a"], ["a", "a"]]]
    assert refusal(ods_of_xml(Sheet=repeated("<text:p>a</text:p>", 1_048_576, 16_384)))[0] == "over-limit"


def test_a_long_text_counts_for_every_cell_that_shows_it():
    data = ods_of_xml(Sheet=repeated(f"<text:p>{'a' * 100_000}</text:p>", 100, 100))
    assert refusal(data) == ("over-limit", "1000000000 > 50000000 characters")


def test_a_value_in_the_last_cell_is_refused_but_a_style_there_is_not():
    rows = '<row r="1"><c r="A1"><v>1</v></c></row><row r="1048576"><c r="XFD1048576" s="1"{}</row>'
    assert refusal(xlsx_of_xml(rows.format("><v>1</v></c>"))) == ("over-limit", "17179869184 > 3000000 cells")
    assert blocks(xlsx_of_xml(rows.format("/>"))) == [[["1"]]]


def test_an_encrypted_ods_is_named_as_such():
    members = members_of(ods(Sheet=[[1]])) | {"META-INF/manifest.xml": "<manifest:encryption-data/>"}
    assert refusal(zipped(members)) == ("password-protected", "")


def test_an_encrypted_xls_is_named_as_such():
    interface_header, file_password = b"\xe1\x00\x02\x00", b"\x2f\x00\x02\x00"
    assert refusal(xls(Sheet=[[1]]).replace(interface_header, file_password)) == ("password-protected", "")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"<sheetData>", b'<sheetData><!-- <row r="1" hidden="1"> -->'),
        (b'<row r="1"', b'<row undeclared:descent="0.25" r="1"'),
        (b"Account", b"Account\x0b"),
        (b' r="B1"', b""),
        (b'<c r="B1" s="1">', b"<c\ns = '1' r = 'B1'>"),
    ],
)
def test_a_sheet_s_styles_are_read_however_its_xml_is_written(old, new):
    book, rewritten = io.BytesIO(), io.BytesIO()
    with xlsxwriter.Workbook(book, {"constant_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write(0, 0, "Account")
        sheet.write(0, 1, 0.5, workbook.add_format({"num_format": "0%"}))
    with zipfile.ZipFile(book) as source, zipfile.ZipFile(rewritten, "w") as target:
        assert old in source.read("xl/worksheets/sheet1.xml")
        for name in source.namelist():
            content = source.read(name)
            target.writestr(name, content.replace(old, new) if "worksheets" in name else content)
    assert [cell.text for cell in cells(rewritten.getvalue())] == [
        cell.text for cell in cells(book.getvalue())
    ]
    assert "%" in cells(book.getvalue())[1].text
