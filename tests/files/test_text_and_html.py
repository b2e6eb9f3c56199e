import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.files import unpack
from bot.files.content import Line, Part

ROWS = [["Class", "ISIN", "NAV"], ["C", "", "112,48"], ["I", "FR0095706653", "11 530,12"]]


def contents(text):
    [part] = unpack(text.encode(), "file").parts
    return [
        block.text if isinstance(block, Line) else [[cell.text for cell in row] for row in block.rows]
        for block in part.blocks
    ]


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "mac_roman"],
)
def test_any_encoding(encoding):
    text = "Crédit des Cévennes à Lutèce"
    assert unpack(text.encode(encoding), "file").parts == [Part("file", [Line(text, "file, line 1")])]


@pytest.mark.parametrize(
    "text",
    [
        "Class\tISIN\tNAV\nC\t\t112,48\nI\tFR0095706653\t11 530,12",
        "| Class | ISIN | NAV |\n|---|---|---|\n| C | | 112,48 |\n| I | FR0095706653 | 11 530,12 |",
        "Class  ISIN                NAV\nC                       112,48\nI      FR0095706653  11 530,12",
    ],
    ids=["tabs", "pipes", "spaces"],
)
def test_columns_in_text_make_a_table(text):
    assert contents(f"Before\n{text}\nAfter") == ["Before", ROWS, "After"]


@pytest.mark.parametrize(
    "text",
    ["It merges.  Then it closes.\nYou may leave freely.  Or stay.", "-\tfirst point\n-\tsecond point"],
)
def test_prose_and_lists_stay_lines(text):
    assert contents(text) == text.splitlines()


@pytest.mark.parametrize(
    "text",
    [
        "Requestor: Nordhavn\nDate: 10/03/2027\n\nThanks",
        "From: ost@agent.example\nISIN: FR0015195011\n\nThanks",
    ],
)
def test_labelled_lines_are_not_a_mail(text):
    assert unpack(text.encode(), "claim.eml").envelope is None
    assert contents(text) == text.splitlines()


def test_html_reads_as_it_shows():
    html = "<html><style>p {}</style><p>Un <b>fon</b>ds\n<s>18</s> 19<br>mars</p>"
    html += "<p style='display:none'>x</p><p>Fin"
    assert contents(html) == ["Un fonds 19", "mars", "", "Fin", ""]


def test_html_spans_keep_columns_in_line():
    html = "<table><tr><td rowspan=2>A<td colspan=2>B<tr><td>C<br>c<td>D</table>"
    assert contents(html) == [[["A", "B", ""], ["", "C\nc", "D"]]]


@pytest.mark.parametrize(
    ("data", "cause", "detail"),
    [
        (b"", "empty-file", ""),
        (b"PK\x03\x04....word/document.xml", "damaged-file", "zip"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "damaged-file", "msg, xls, doc"),
        (b"Rar!\x1a\x07\x00", "unsupported-format", "7z, rar, gzip"),
        (bytes(range(256)), "unsupported-format", ""),
        (b"\x89PNG\r\n", "damaged-file", "image"),
        (b"words " * 1_000_000, "over-limit", "6000000 > 5000000 B"),
    ],
    ids=["empty", "docx", "msg", "rar", "binary", "png", "huge"],
)
def test_content_decides_and_not_the_name(data, cause, detail):
    [part] = unpack(data, "claim.txt").parts
    assert (part.cause, part.detail) == (cause, detail)


@pytest.mark.parametrize(
    "text",
    [
        '<?xml version="1.0"?>\n<!-- 1 -->\n<Document>\n\t<Nm>A\xa0|  B</Nm>\n\t<Nm>C |  D</Nm>\n</Document>',
        '<ns:Document xmlns:ns="urn:iso">\n  <Id>1,a</Id>\n  <Id>2,b</Id>\n</ns:Document>',
        "{1:F01ARMOFRPPXXXX}{4:\n:92D::NEWO//5,/3,\n:70E::ADTX//A  |  B \n> C  |  D\n-}",
        ":92D::NEWO//5,/3,\n:92D::ADEX//9,/1,",
    ],
    ids=["XML", "no declaration", "FIN", "no envelope"],
)
def test_messages_between_machines_are_unchanged(text):
    assert contents(text.replace("\n", "\r\n")) == text.split("\n")


def test_xml_is_decoded_as_it_declares():
    text = '<?xml version="1.0" encoding="ISO-8859-15"?><Ccy>€</Ccy>'
    assert unpack(text.encode("iso-8859-15"), "file").parts[0].text == text


@settings(deadline=None)
@given(st.text(" \t|\n\r-+>aé1:", min_size=1), st.sampled_from(["", "<p>", "<table><tr><td>", "<div><pre>"]))
def test_no_text_is_taken_for_a_damaged_file(text, start):
    assert all(isinstance(part, Part) for part in unpack(f"{start}{text}".encode(), "file").parts)


@pytest.mark.parametrize("label", ["UTF-16", "utf-16le", "UTF-32"])
@pytest.mark.parametrize("padding", range(4))
def test_a_wide_label_on_narrow_text_is_not_believed(label, padding):
    text = f'<?xml version="1.0" encoding="{label}"?><Id>{"1" * padding}</Id>'
    assert contents(text) == [text]


@pytest.mark.parametrize(
    "unseen",
    [
        "<tr style='text-decoration: line-through'><td>NAV<td>1</tr>",
        "<tbody style='display:none'><tr><td>NAV<td>1</tbody>",
        "<tr hidden><td>NAV<td>1</tr>",
    ],
)
def test_a_row_that_is_struck_or_hidden_is_not_read(unseen):
    [rows] = contents(f"<table>{unseen}<tr><td>NAV<td>2</table>")
    assert list(filter(any, rows)) == [["NAV", "2"]]


def test_a_hidden_cell_takes_no_column_and_a_struck_one_does():
    html = (
        "<table><tr><td style='display:none'>x<td>A<td>B<tr><td style='text-decoration:line-through'>x<td>C"
    )
    assert contents(html) == [[["A", "B"], ["", "C"]]]


def test_a_caption_stands_above_its_table():
    html = "<table><caption>Fonds absorbés</caption><tr><td>A<td>B</table>"
    assert contents(html) == ["Fonds absorbés", "", [["A", "B"]]]


def test_a_cell_may_span_any_number_of_rows():
    [rows] = contents("<table><tr><td rowspan=60>021<td>5" + "<tr><td>5" * 59 + "<tr><td>022<td>6")
    assert rows == [["021", "5"], *[["", "5"]] * 59, ["022", "6"]]
