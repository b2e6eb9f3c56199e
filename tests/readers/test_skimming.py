import pytest
from reportlab.platypus import PageBreak

from bot.readers import read
from bot.readers.document import Kind
from bot.readers.skimming import worth_reading
from tests.support import pdfs

PROSPECTUS = (
    "Belvedere Funds\nProspectus\nTable of contents\nInvestment restrictions\nMerger and liquidation\n"
)
LETTER = (
    "Dear Shareholder, the sub-fund Belvedere Court Terme (ISIN FR0093212829) will be merged into the sub-fund "
    "Belvedere Monetaire (ISIN FR0093023929). The merger will take effect on 25 June 2027."
)


def prose(lines):
    return "".join(
        f"Nel corso del periodo {number} il gestore ha mantenuto una esposizione prudente ai mercati.\n"
        for number in range(lines)
    )


def long_pdf(opening, pages):
    leaves = (
        [PageBreak(), pdfs.paragraph(prose(30).replace("periodo", f"anno {page}"))] for page in range(pages)
    )
    return pdfs.pdf_of(pdfs.paragraph(opening), *(item for leaf in leaves for item in leaf))


@pytest.mark.parametrize(
    ("text", "is_read"),
    [
        (PROSPECTUS + prose(50), False),
        ("Relazione di gestione\n" + prose(400), False),
        (f"Annual report\n{prose(10)}Mergers of the year\n{prose(400)}", False),
        (f"{LETTER}\nAppendix\n{PROSPECTUS}{prose(400)}", True),
        (f"Prospectus\nNotice to shareholders\n{PROSPECTUS}{prose(400)}", True),
        ("Fusion du FCP Belvédère\n" + prose(400), True),
        ("".join(f"{account} FR0090001019 250\n{prose(1)}" for account in range(5000)), True),
    ],
    ids=["prospectus", "untitled report", "report", "letter", "circular", "notice", "statement"],
)
def test_what_is_worth_laying_out(text, is_read):
    assert worth_reading(text) is is_read


def test_a_prospectus_is_dismissed_and_can_be_searched():
    reading = read(long_pdf(PROSPECTUS, 30), "prospectus.pdf")
    assert [(document.kind, document.findings) for document in reading.documents] == [(Kind.OTHER, [])]
    assert "anno 29" in reading.text


def test_a_letter_with_forty_pages_of_appendices_is_read():
    [document] = read(long_pdf(LETTER, 40), "letter.pdf").documents
    [leg] = document.fields.legs
    assert (leg.old_isin, leg.new_isin) == ("FR0093212829", "FR0093023929")
    assert str(document.fields.payment_date) == "2027-06-25"
