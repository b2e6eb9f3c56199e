from io import BytesIO

import pytest
import xlsxwriter
import xlwt

from bot.files import unpack
from bot.readers import read
from bot.rules.findings import Severity
from bot.writers.texts import LANGUAGES, Texts
from tests.support.documents import members_of, ods_of_xml, xlsx_of_xml, zipped
from tests.support.reclaim_forms import CLAIM, SHORT, only_document
from tests.support.unpacked import blocks, unseen

ISIN = "FR0090001019"
POSITIONS = [["Account", "ISIN", "Quantity"], ["021", ISIN, 1200], ["022", ISIN, 240], ["023", ISIN, 7]]
OLD = SHORT | {"Quantity": "99", "Trade ref": "2700000000004417"}


def excel(rows, change):
    """`change` is given the workbook and its sheet."""
    file = BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Sheet")
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row)
        change(book, sheet)
    return file.getvalue()


def old_excel(rows, change):
    book, file = xlwt.Workbook(), BytesIO()
    sheet = book.add_sheet("Sheet", cell_overwrite_ok=True)
    for index, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.write(index, column, value)
    change(sheet)
    book.save(file)
    return file.getvalue()


def hiding_row(index, **options):
    return lambda _, sheet: sheet.set_row(index, options={"hidden": True, **options})


def hiding_column(index):
    return lambda _, sheet: sheet.set_column(index, index, options={"hidden": True})


def holdings(document):
    return {position.account: position.quantity for position in document.fields.positions}


def codes(document):
    return [finding.code for finding in document.findings]


@pytest.mark.parametrize(
    ("style", "veil"),
    [
        ({"font_strikeout": True}, "struck"),
        ({"font_color": "white"}, "hidden"),
        ({"font_color": "#336699", "bg_color": "#336699"}, "hidden"),
        ({"num_format": ";;;"}, "hidden"),
        ({"font_size": 1}, "hidden"),
    ],
)
def test_a_cell_that_does_not_show_is_set_aside(style, veil):
    data = excel([["NAV", 0, 2]], lambda book, sheet: sheet.write("B1", 104, book.add_format(style)))
    assert (blocks(data), unseen(data)) == ([[["NAV", "", "2"]]], [(veil, "104")])


def test_white_on_a_background_shows():
    def on_navy(book, sheet):
        sheet.write("A1", "NAV", book.add_format({"font_color": "white", "bg_color": "navy"}))

    def heading_a_table(book, sheet):
        white = book.add_format({"font_color": "white"})
        sheet.add_table("A1:A2", {"columns": [{"header": "NAV", "header_format": white}]})

    assert blocks(excel([], on_navy)) == blocks(excel([], heading_a_table)) == [[["NAV"]]]


def test_a_cell_is_read_run_by_run():
    def write(book, sheet):
        struck, mark = book.add_format({"font_strikeout": True}), book.add_format({"font_script": 1})
        sheet.write_rich_string("A1", struck, "100", " 240")
        sheet.write_rich_string("B1", "104,37", mark, "1")

    data = excel([], write)
    assert (blocks(data), unseen(data)) == ([[["240", "104,37¹"]]], [("struck", "100")])


def test_a_run_with_no_font_of_its_own_takes_that_of_its_cell():
    def write(book, sheet):
        struck = book.add_format({"font_strikeout": True})
        sheet.write_rich_string("A1", "100", book.add_format({"bold": True}), " 240", struck)

    assert blocks(excel([], write)) == [[["240"]]]


def test_an_inline_string_is_read_run_by_run():
    runs = "<r><rPr><strike/></rPr><t>100</t></r><r><t>240</t></r>"
    assert blocks(xlsx_of_xml(f'<row><c t="inlineStr"><is>{runs}</is></c></row>')) == [[["240"]]]


def test_hidden_rows_and_columns_leave_no_gap_and_addresses_stay():
    def hide(book, sheet):
        hiding_row(1)(book, sheet)
        sheet.set_column(1, 1, 0)

    data = excel([["a", "b", "c"], [1, 2, 3], [4, 5, 6]], hide)
    assert blocks(data) == [[["a", "c"], ["4", "6"]]]
    assert unseen(data) == [("hidden-row", "1 | 2 | 3"), ("hidden-column", "b | 5")]
    assert unpack(data, "book").parts[0].blocks[0].rows[1][1].where == "book > Sheet, cell C3"


def test_a_merged_area_shows_its_first_cell_alone():
    def merge(book, sheet):
        sheet.merge_range("A1:C1", "Title", book.add_format())
        sheet.write("C1", 999)
        hiding_column(0)(book, sheet)

    data = excel([[], ["", "a", "b"]], merge)
    assert (blocks(data), unseen(data)) == ([[["Title", ""], ["a", "b"]]], [("covered", "999")])


def test_excel_97():
    def change(sheet):
        sheet.row(1).hidden = sheet.col(1).hidden = True
        sheet.write(2, 0, 4, xlwt.easyxf("font: struck_out on"))
        sheet.write(0, 3, 77, xlwt.easyxf("font: colour white"))
        sheet.write_rich_text(2, 2, [("100", xlwt.easyfont("struck_out on")), (" 240", xlwt.easyfont())])

    data = old_excel([["a", "b", "c"], [1, 2, 3], [4, 5, 6]], change)
    assert blocks(data) == [[["a", "c", ""], ["", "240", ""]]]
    assert sorted(unseen(data)) == [
        ("hidden", "77"),
        ("hidden-column", "b | 5"),
        ("hidden-row", "1 | 2 | 3"),
        ("struck", "100"),
        ("struck", "4"),
    ]


def test_open_document():
    def row(*cells, settings=""):
        held = (
            f"<table:table-cell {style}><text:p>{text}</text:p></table:table-cell>" for text, style in cells
        )
        return f"<table:table-row {settings}>{''.join(held)}</table:table-row>"

    sheet = (
        '<table:table-column/><table:table-column table:visibility="collapse"/><table:table-column/>'
        + row(("a", ""), ("b", ""), ("c", ""))
        + row(("1", ""), settings='table:visibility="filter"')
        + row(
            ("4", 'table:style-name="S"'),
            ("5", ""),
            ('<text:span text:style-name="S">100</text:span> 240', ""),
        )
    )
    members = members_of(ods_of_xml(Sheet=sheet))
    styles = '<styles><style name="S"><text-properties text-line-through-style="solid"/></style></styles>'
    data = zipped(members | {"styles.xml": styles})
    assert blocks(data) == [[["a", "c"], ["", "240"]]]
    assert unseen(data) == [
        ("hidden-row", "1"),
        ("hidden-column", "b | 5"),
        ("struck", "100"),
        ("struck", "4"),
    ]


def test_only_the_claims_that_a_filter_leaves_are_read_and_the_others_are_told_of():
    document = only_document(excel([list(SHORT), list(OLD.values()), list(SHORT.values())], hiding_row(1)))
    [finding] = document.findings
    assert (document.fields, finding.severity) == (CLAIM, Severity.WARNING)
    assert Texts("en").finding(finding).startswith("Hidden or filtered rows were left out (1): “Banque")
    assert Texts("fr").finding(finding).count("(claim > Sheet, ligne 2). S’il faut") == 1


def test_a_form_is_read_past_a_hidden_column():
    rows = [[label, OLD[label], value] for label, value in SHORT.items()]
    document = only_document(excel(rows, hiding_column(1)))
    assert (document.fields, codes(document)) == (CLAIM, ["unseen-text"])


@pytest.mark.parametrize(
    "change",
    [
        hiding_row(2),
        lambda book, sheet: sheet.write_row(2, 0, POSITIONS[2], book.add_format({"font_strikeout": True})),
    ],
    ids=["hidden", "struck"],
)
def test_a_position_that_is_left_out_draws_a_warning(change):
    document = only_document(excel(POSITIONS, change))
    [finding] = document.findings
    assert (holdings(document), finding.severity) == ({"021": 1200, "023": 7}, Severity.WARNING)
    assert finding.details["passages"] == [{"text": f"022 | {ISIN} | 240", "where": "claim > Sheet, row 3"}]


def test_rows_that_are_folded_under_their_total_count():
    document = only_document(excel([*POSITIONS, ["Total", "", 1447]], hiding_row(3, level=1)))
    assert (holdings(document), codes(document)) == ({"021": 1200, "022": 240, "023": 7}, [])


def test_a_hidden_column_of_the_books_fills_a_gap_and_displaces_nothing():
    document = only_document(excel(POSITIONS, hiding_column(1)))
    assert (document.fields.positions[0].isin, codes(document)) == (ISIN, ["hidden-columns-read"])
    rivals = [["Quantity", *POSITIONS[0]], [999, *POSITIONS[1]]]
    document = only_document(excel(rivals, hiding_column(0)))
    assert (holdings(document), codes(document)) == ({"021": 1200}, ["unseen-text"])


def with_a_hidden_sheet(rows):
    def add(book, _):
        sheet = book.add_worksheet("Old")
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row)
        sheet.hide()

    return add


@pytest.mark.parametrize(
    ("shown", "hidden", "expected"),
    [
        (SHORT, OLD, ["hidden-sheet-left"]),
        ({"See": "the form"}, SHORT, ["hidden-sheet-read"]),
        (SHORT, {"EUR": "978", "USD": "840"}, []),
    ],
    ids=["an older form", "the only form", "a list of choices"],
)
def test_a_hidden_sheet_counts_only_if_no_other_does(shown, hidden, expected):
    document = only_document(excel(shown.items(), with_a_hidden_sheet(hidden.items())))
    assert (document.fields, codes(document)) == (CLAIM, expected)
    assert all(
        "Old" in Texts(language).finding(found) for language in LANGUAGES for found in document.findings
    )


def test_a_security_that_only_a_hidden_row_names_goes_to_a_person_and_can_be_searched():
    reading = read(excel([["Notes"], [ISIN]], hiding_row(1)), "notes")
    assert {"needs-a-look", "unseen-text"} <= {code for found in reading.documents for code in codes(found)}
    assert ISIN in reading.text
