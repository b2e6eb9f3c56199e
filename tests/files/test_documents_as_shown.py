import pytest

from bot.rules.findings import Severity
from tests.support.documents import cell, docx, odt, paragraph, run, span, table
from tests.support.reclaim_forms import CLAIM, only_document, typed
from tests.support.unpacked import blocks, unseen

WHITE = '<w:color w:val="FFFFFF"/>'
NAVY = '<w:shd w:val="clear" w:fill="000080"/>'
WORD_STYLES = (
    '<w:style w:styleId="Void"><w:rPr><w:strike/></w:rPr></w:style>'
    '<w:style w:styleId="Heir"><w:basedOn w:val="Void"/></w:style>'
)


def word(old):
    return docx(paragraph("NAV ", old, "240"), styles=WORD_STYLES)


def writer(settings):
    return odt(f"<text:p>NAV {span('100', 'S')}240</text:p>", S=settings)


def rtf(old):
    return rb"{\rtf1{\colortbl;\red255\green255\blue255;\red0\green0\blue128;}NAV {%b}240}" % old


def html(old, css=""):
    return f"<html><head><style>{css}</style></head><body><p id=terms>NAV {old}240</p>".encode()


@pytest.mark.parametrize(
    ("data", "veil"),
    [
        (word(run("100", "<w:strike/>")), "struck"),
        (word(run("100", '<w:dstrike/><w:strike w:val="0"/>')), "struck"),
        (word(run("100", '<w:rStyle w:val="Heir"/>')), "struck"),
        (word("<w:del><w:r><w:delText>100</w:delText></w:r></w:del>"), "struck"),
        (word(run("100", "<w:vanish/>")), "hidden"),
        (word(run("100", WHITE)), "hidden"),
        (word(run("100", '<w:sz w:val="2"/>')), "hidden"),
        (word(run("100", '<w:color w:val="000000"/><w:highlight w:val="black"/>')), "hidden"),
        (writer('text-line-through-style="solid"'), "struck"),
        (writer('color="#ffffff"'), "hidden"),
        (rtf(rb"\strike 100"), "struck"),
        (rtf(rb"\v 100"), "hidden"),
        (rtf(rb"\cf1 100"), "hidden"),
        (rtf(rb"\fs2 100"), "hidden"),
        (html("<s>1<b>00</b></s>"), "struck"),
        (html("<i class=Old>100</i>", "<!-- i.old {text-decoration: line-through} -->"), "struck"),
        (html("<i style='display:inline'>100</i>", "#terms > i {display: none !important}"), "hidden"),
        (html("<i style='visibility:hidden'>100</i>"), "hidden"),
        (html("<i style='font-size:0'>100</i>"), "hidden"),
        (html("<i style='opacity:0.0'>100</i>"), "hidden"),
        (html("<i style='max-height:0;overflow:hidden'>100</i>"), "hidden"),
        (html("<font color=white>100</font>"), "hidden"),
        (html("<i style='color:rgb(0, 0, 128);background:navy'>100</i>"), "hidden"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_text_that_the_eye_does_not_read_is_set_aside(data, veil):
    assert (blocks(data), unseen(data)) == (["NAV 240"], [(veil, "100")])


@pytest.mark.parametrize(
    "data",
    [
        word(run("100", WHITE + NAVY)),
        word(run("100", '<w:rStyle w:val="Void"/><w:strike w:val="0"/>')),
        docx(table([cell(paragraph(run("NAV 100240", WHITE)), NAVY)])),
        writer('color="#ffffff" background-color="#000080"'),
        rtf(rb"\cf1\highlight2 100"),
        rtf(rb"\cf1\plain 100"),
        html("<i style='font-size:0'><b style='font-size:14px'>100</b></i>"),
        html("<i style='color:#fff'>100</i>", "i {background-color: navy}"),
        html("<i style='color:#fff'>100</i>", "i:first-child {background: navy}"),
        html("<i style='color:#fff;background:url(band.png)'>100</i>"),
        html(
            "<i>100</i>",
            "@media (max-width: 400px) { b {color: red} i {display: none} } td i {display: none}",
        ),
        html("<i style='mso-hide:all'>100</i>"),
    ],
    ids=lambda _: "",
)
def test_text_that_only_looks_hidden_is_read(data):
    assert (blocks(data), unseen(data)) == (["NAV 100240"], [])


def test_a_comment_in_word_is_told_of_and_not_read():
    data = docx(paragraph("NAV 100"), comments=f"<w:comment>{paragraph('Read 240')}</w:comment>")
    assert (blocks(data), unseen(data)) == (["NAV 100"], [("comment", "Read 240")])


def test_a_form_in_a_page_gives_its_answers():
    page = (
        b"<p>Quantity: <input value=250><input type=hidden value=9><br>"
        b"Side: <select><option>Delivery<option selected>Receipt</select>"
    )
    assert blocks(page) == ["Quantity: 250", "Side: Receipt"]


@pytest.mark.parametrize(
    ("extra", "severities"),
    [
        ("<div hidden>IBAN: DE39 9999 9999 0048 1207 33</div>", [Severity.WARNING]),
        ("<s>Quantity: 99</s>", [Severity.INFO]),
        ("<div hidden>Our claim on FR0015195011 for 300,000.00</div>", []),
        ("<div hidden>View in a browser</div>", []),
    ],
    ids=["hidden", "struck", "a preview of what shows", "no value"],
)
def test_a_finding_tells_of_a_value_that_was_set_aside(extra, severities):
    document = only_document(f"<html>{extra}<pre>{typed()}</pre>")
    assert (document.fields, [finding.severity for finding in document.findings]) == (CLAIM, severities)
