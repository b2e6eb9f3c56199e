from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from bot.rules.findings import error
from bot.rules.forms import Function, Leg, Notice, Source, Status
from tests.support import pdfs
from tests.support.reclaim_forms import only_document

MERGER = {
    "Creation/Update/Withdrawal": "Update",
    "Official CA-Event Reference (COAF)": "EFX2700000000001",
    "Corporate Action Identification (CORP id)": "EFX2700000000001",
    "ISIN Code": "FR0092495235",
    "Security Name": "BELVEDERE RENDEMENT C",
    "Preliminary or Definitive Information": "Definitive",
    "ISO CAEV": "MRGR Merger",
    "Last Trading Date": "15/03/2027",
    "Ex date": "",
    "Record date": "18/03/2027",
    "Payment date": "19/03/2027",
    "Proceed ISIN": "FR0096214293",
    "Ratio": "1,0777",
    "Disposition of Fractions": "DIST",
    "Closure required": "No",
    "Non Eligible Proceeds Indicator/Other Non Eligibility": "",
    "Narrative - Additional info to be communicated": (
        "VL de l'OPC absorbant : 104,37 EUR VL de l'OPC absorbé : 112,48 EUR"
    ),
}
NARRATIVE = list(MERGER)[-1]
NOTICE = Notice(
    source=Source.CA_FORM,
    event_type="MRGR",
    function=Function.UPDATE,
    definitive=True,
    coaf="EFX2700000000001",
    corp="EFX2700000000001",
    security_name="BELVEDERE RENDEMENT C",
    payment_date=date(2027, 3, 19),
    record_date=date(2027, 3, 18),
    last_trading_date=date(2027, 3, 15),
    currency="EUR",
    onel=False,
    fractions="DIST",
    closure=False,
    legs=(
        Leg(
            old_isin="FR0092495235",
            new_isin="FR0096214293",
            ratio=Fraction("1.0777"),
            indicative=False,
            old_nav=Decimal("112.48"),
            new_nav=Decimal("104.37"),
        ),
    ),
)


def rows(changes=None):
    return [[label, value, "M"] for label, value in (MERGER | (changes or {})).items() if value is not None]


def read_form(changes):
    return only_document("\n".join(map("\t".join, rows(changes))))


@pytest.mark.parametrize(
    "content",
    [
        "\n".join(map("\t".join, rows())),
        "\n".join(map(" ".join, rows())),
        "\n".join(f"{label}: {value}" for label, value in MERGER.items()),
        pdfs.pdf_of(pdfs.table(rows(), (180, 180, 30), pdfs.GRID)),
        pdfs.pdf_of(pdfs.table(rows(), (180, 180, 30))),
    ],
    ids=["tabs", "spaces", "colons", "ruled", "unruled"],
)
def test_a_merger(content):
    document = only_document(content)
    assert (document.fields, document.findings) == (NOTICE, [])
    assert document.evidence["legs.0.ratio"].text == "1,0777"


@pytest.mark.parametrize(
    ("changes", "ratio"),
    [
        ({"ISO CAEV": "SPLF", "Proceed ISIN": None, "Ratio": "9 for 1"}, 10),
        ({"ISO CAEV": "SPLF", "Proceed ISIN": "FR0092495235", "Ratio": "9 TN /1 TA"}, 10),
        ({"ISO CAEV": "SPLF", "Ratio": "10:1"}, 10),
        ({"ISO CAEV": "SPLR", "Ratio": None, "New quantity": "1", "Old quantity": "5"}, Fraction(1, 5)),
        ({"ISO CAEV": "SPLR", "Ratio": "5 titres anciens pour 1 nouveau"}, Fraction(1, 5)),
        ({"Ratio": None, "Ratio (old/new)": "24/17"}, Fraction(17, 24)),
        ({"Ratio": "1,1234567890123 titres nouveaux / 1 titre ancien"}, Fraction("1.1234567890123")),
        ({"Ratio": "1,078"}, Fraction("1.078")),
    ],
)
def test_ratios_are_totals_of_new_for_old(changes, ratio):
    assert read_form(changes).fields.legs[0].ratio == ratio


@pytest.mark.parametrize(
    ("changes", "code"),
    [({"Ratio": "1,078", NARRATIVE: ""}, "ambiguous-value"), ({"Ratio": "1 / 0"}, "illegible-value")],
)
def test_a_doubtful_ratio_is_left_empty(changes, code):
    document = read_form(changes)
    assert document.fields.legs[0].ratio is None
    assert [(finding.code, finding.field) for finding in document.findings] == [(code, "legs.0.ratio")]


@pytest.mark.parametrize("isins", [{"Proceed ISIN": "FR00962"}, {"ISIN Code": "FR00924"}])
def test_a_splits_ratio_is_left_empty_when_it_may_or_may_not_keep_its_isin(isins):
    document = read_form({"ISO CAEV": "SPLF", "Ratio": "9 for 1"} | isins)
    assert (document.fields.legs[0].ratio, "legs.0.ratio" in document.evidence) == (None, False)
    assert document.findings[-1] == error("ambiguous-value", field="legs.0.ratio", readings=["9", "10"])


def test_the_english_narrative():
    narrative = "Bilateral process / NAV of Absorbed Fund EUR 1,112.48 / NAV of Absorbing Fund USD 104.370"
    notice = read_form({NARRATIVE: narrative}).fields
    assert (notice.legs[0].old_nav, notice.legs[0].new_nav) == (Decimal("1112.48"), Decimal("104.37"))
    assert notice.currency is None


def test_a_preliminary_ratio_is_indicative():
    notice = read_form({"Preliminary or Definitive Information": "Preliminary"}).fields
    assert (notice.definitive, notice.legs[0].indicative) == (False, True)


def test_a_withdrawal_cancels():
    assert read_form({"Creation/Update/Withdrawal": "Withdrawal"}).fields.status is Status.CANCELLED


def test_a_cash_event_under_onel():
    cash = {"ISO CAEV": "DVCA Cash Dividend", "Proceed ISIN": None, "Ratio": None, NARRATIVE: ""}
    amount = {"Gross amount (max 13 decimals)": "Enter an amount", "Gross amount": "0,00125"}
    notice = read_form(cash | amount | {"Currency Paid out": "EUR", "ONEL": "Yes"}).fields
    assert notice.legs == (Leg(old_isin="FR0092495235", price=Decimal("0.00125")),)
    assert (notice.event_type, notice.currency, notice.onel) == ("DVCA", "EUR", True)


def test_a_guide_to_the_form_is_no_form():
    guide = """How to fill in the CA-Form
COAF: left empty when the event is first announced
CORP: the reference that the depository gave to the event
CAEV: MRGR
Record date: the evening on which positions are counted
Payment date: the day on which the merger takes effect
"""
    assert only_document(guide).fields is None


def test_a_remark_in_place_of_one_date_leaves_it_a_form():
    assert read_form({"Record date": "the evening before the merger"}).fields.source is Source.CA_FORM
