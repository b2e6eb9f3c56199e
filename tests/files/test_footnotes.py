"""A raised note mark after a figure is no digit of it."""

from decimal import Decimal

import pytest

from tests.support import pdfs
from tests.support.documents import docx, odt, paragraph, run, span
from tests.support.reclaim_forms import SHORT, only_document
from tests.support.unpacked import blocks


def in_html(before, raised, after):
    return f"<p>{before}<sup>{raised}</sup>{after}".encode()


def in_docx(before, raised, after):
    return docx(paragraph(before, run(raised, '<w:vertAlign w:val="superscript"/>'), after))


def in_odt(before, raised, after):
    return odt(f"<text:p>{before}{span(raised, 'A')}{after}</text:p>", A='text-position="super 58%"')


def in_rtf(before, raised, after):
    return rf"{{\rtf1 {before}\super {raised}\nosupersub {after}}}".encode()


def in_pdf(before, raised, after):
    return pdfs.pdf_of(pdfs.paragraph(f"{before}<super>{raised}</super>{after}"))


def in_pdf_drawn_last(before, raised, after):
    def draw(canvas):
        end = 100 + canvas.stringWidth(before)
        canvas.drawString(100, 700, before)
        canvas.drawString(end + canvas.stringWidth(raised, fontSize=8), 700, after)
        canvas.drawString(100, 500, "End")
        canvas.setFontSize(8)
        canvas.drawString(end, 703, raised)

    return pdfs.drawn(draw)


@pytest.mark.parametrize("written", [in_html, in_docx, in_odt, in_rtf, in_pdf, in_pdf_drawn_last])
@pytest.mark.parametrize(
    ("pieces", "text"),
    [
        (("NAV 104,37", "1", " EUR"), "NAV 104,37¹ EUR"),
        (("In 2027", "12", ". Then"), "In 2027¹². Then"),
        (("Le 1", "er", " mars"), "Le 1er mars"),
    ],
)
def test_a_mark_stays_raised(written, pieces, text):
    assert blocks(written(*pieces))[0] == text


def test_a_price_is_read_without_its_mark():
    form = SHORT | {"CA price": "3,000.00<sup>1</sup>"}
    html = "<table>" + "".join(f"<tr><td>{label}<td>{value}" for label, value in form.items())
    assert only_document(html.encode()).fields.event_price == Decimal(3000)
