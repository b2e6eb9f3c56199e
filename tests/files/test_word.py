import pytest

from bot.files import unpack
from tests.support.documents import (
    cell,
    docx,
    members_of,
    odt,
    open_document,
    paragraph,
    run,
    span,
    table,
    xlsx,
    zipped,
)
from tests.support.reclaim_forms import CLAIM, ENGLISH, only_document
from tests.support.unpacked import blocks, parts, refusal


def control(content, settings=""):
    return f"<w:sdt><w:sdtPr>{settings}</w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"


def field(settings):
    return f"<w:r><w:fldChar><w:ffData>{settings}</w:ffData></w:fldChar><w:instrText>FORM</w:instrText></w:r>"


def test_a_form_is_read():
    assert only_document(docx(table(*ENGLISH))).fields == CLAIM


def test_paragraphs_are_placed_and_parted():
    [part] = unpack(docx(paragraph("One", "<w:r><w:br/></w:r>", "more") + paragraph("Two")), "lap").parts
    assert part.text == "One\nmore\n\nTwo\n"
    assert part.blocks[3].where == "lap, paragraph 2"


@pytest.mark.parametrize(
    ("markup", "text"),
    [
        (f"<w:del>{run('18')}</w:del><w:ins>{run('19')}</w:ins>", "19"),
        (f"<w:moveFrom>{run('18')}</w:moveFrom><w:moveTo>{run('19')}</w:moveTo>", "19"),
        (run("17", "<w:vanish/>") + run("18", "<w:strike/>") + run("19", '<w:strike w:val="0"/>'), "19"),
        (control(run("19")), "19"),
        (control(run("Click to enter a date"), "<w:showingPlcHdr/>"), ""),
        (field("<w:checkBox><w:default w:val='0'/><w:checked/></w:checkBox>"), "☒"),
        (field("<w:checkBox><w:default w:val='0'/></w:checkBox>"), "☐"),
        (
            field(
                "<w:ddList><w:result w:val='1'/><w:listEntry w:val='A'/><w:listEntry w:val='B'/></w:ddList>"
            ),
            "B",
        ),
        ("<w:r><w:sym w:font='Wingdings' w:char='F0FE'/></w:r>", "☒"),
    ],
)
def test_text_reads_as_it_would_print(markup, text):
    assert blocks(docx(paragraph("Value:", markup))) == [f"Value:{text}"]


def test_merged_cells_keep_columns_in_line():
    first = [cell("A", '<w:vMerge w:val="restart"/>'), cell("B", '<w:gridSpan w:val="2"/>')]
    second = [cell("stale", "<w:vMerge/>"), control(cell("Prompt"), "<w:showingPlcHdr/>"), "D"]
    third = ['<w:trPr><w:gridBefore w:val="2"/></w:trPr>', "E"]
    deleted = ["<w:trPr><w:del/></w:trPr>", "F", "G"]
    expected = [["A", "B", ""], ["", "", "D"], ["", "", "E"]]
    assert blocks(docx(table(first, second, third, deleted))) == [expected]


def test_a_nested_table_comes_out_of_its_frame():
    inner = [["ISIN", "NAV"], ["FR01", "104,37"]]
    outer = table(["Amount", cell(table(["300", "EUR"]))], ["Classes", cell(table(*inner))])
    assert blocks(docx(outer)) == [[["Amount", "300 EUR"]], "Classes", inner]


def test_a_text_box_is_read_once_and_headers_too():
    box = f"<w:txbxContent>{paragraph('Boxed')}</w:txbxContent>"
    versions = f"<mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback>"
    both = f"<mc:AlternateContent>{versions}</mc:AlternateContent>"
    data = docx(paragraph("Bo", both, "dy"), header1=paragraph("Head"), footer1=paragraph("Foot"))
    assert blocks(data) == ["Head", "Body", "Boxed", "Foot"]


def test_a_pasted_workbook_is_opened():
    members = members_of(docx(paragraph("See below"))) | {"word/embeddings/navs.xlsx": xlsx(NAV=[[104.37]])}
    assert parts(zipped(members), "lap") == {"lap": "See below", "lap > navs.xlsx > NAV": "104.37"}


def test_entities_are_not_expanded(tmp_path):
    (secret := tmp_path / "secret").write_text("hidden")
    xml = members_of(docx(paragraph("Text", "<w:r><w:t>&outside;</w:t></w:r>")))["word/document.xml"].decode()
    declaration = f'<!DOCTYPE document [<!ENTITY outside SYSTEM "{secret.as_uri()}">]>'
    assert blocks(zipped({"word/document.xml": declaration + xml})) == ["Text"]


def test_a_docx_that_inflates_is_refused():
    assert refusal(docx(" " * 51_000_000))[0] == "over-limit"


def test_odt():
    def row(*cells):
        return f"<table:table-row>{''.join(cells)}</table:table-row>"

    a, b = (f"<table:table-cell><text:p>{text}</text:p></table:table-cell>" for text in "AB")
    body = (
        "<text:tracked-changes><text:p>18</text:p></text:tracked-changes>"
        "<text:h>Le<text:s/><text:span>19</text:span> mars</text:h>"
        f"<table:table>{row(a, '<table:covered-table-cell/>', b)}{row(a, b, a)}</table:table>"
    )
    assert blocks(open_document("text", body)) == ["Le 19 mars", [["A", "", "B"], ["A", "B", "A"]]]


def test_rtf():
    data = (
        rb"{\rtf1\ansi\ansicpg1252{\fonttbl{\f0 Arial;}}{\*\generator Word}"
        rb"Lut\'e8ce {\deleted 18}\v 17\v0 19 \u8364\'80{\pict\bin2 }}}\par"
        rb"\trowd\pard\intbl Pay\par date\cell 19/03\cell\row\pard\intbl ISIN\cell FR01\cell\row\pard End}"
    )
    assert blocks(data) == ["Lutèce 19 €", [["Pay\ndate", "19/03"], ["ISIN", "FR01"]], "End"]


def test_a_french_label_in_capitals_is_not_taken_for_utf_8():
    assert blocks(rb"{\rtf1\ansicpg1252 QUANTIT\'c9\'a0: 12 500}") == ["QUANTITÉ : 12 500"]


def test_rtf_keeps_typeset_spaces_and_drops_what_is_struck_twice():
    assert blocks(rb"{\rtf1 {\striked1 18}19\enspace mars\emspace 2027}") == ["19 mars 2027"]


def test_odt_leaves_out_what_is_struck_or_hidden():
    body = f"<text:p>Le {span(17, 'A')}{span(18, 'B')}{span(19, 'C')} mars</text:p>"
    data = odt(
        f'{body}<text:p text:style-name="A">Le 20 mars</text:p>',
        A='text-line-through-style="solid"',
        B='display="none"',
        C='text-line-through-style="none"',
    )
    assert blocks(data) == ["Le 19 mars"]
