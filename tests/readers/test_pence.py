from decimal import Decimal

import pytest

from tests.support.documents import Formatted, xlsx
from tests.support.reclaim_forms import SHORT, only_document, typed

POUNDS = {"CA price": "7.3125", "Quantity": "1000", "Trade amount": "7,400.00", "Amount claimed": "87.50"}
IN_POUNDS = (Decimal("7.3125"), 7400, Decimal("87.5"), "GBP")


def money(document):
    claim = document.fields
    return claim.event_price, claim.trade_amount, claim.claimed_amount, claim.currency


@pytest.mark.parametrize(
    "changes",
    [
        *(
            {"CA price": price}
            for price in ("731.25 GBp", "GBX 731.25", "731.25p", "731.25 pence", "GBP 7.3125")
        ),
        {"CA price": None, "CA price (GBp)": "731.25"},
        {"CA price": None, "CA price (in pence)": "731.25", "Currency": "GBP"},
        {"CA price": None, "CA price (GBX)": "£7.3125"},
        {"CA price": "731.25 p.", "Quantity": "1000 p"},
        {"CA price": "731.25", "Currency": "GBX"},
        {"CA price": "731.25", "Trade amount": "740,000.00", "Amount claimed": "8,750.00", "Currency": "GBp"},
    ],
    ids=str,
)
def test_pence_are_hundredths_of_a_pound(changes):
    document = only_document(typed(POUNDS | changes))
    assert (money(document), document.findings) == (IN_POUNDS, [])


@pytest.mark.parametrize("price", ["731.25p", "731.25 GBp", "GBX 731.25", "731.25 pence", "GBP 7.3125"])
def test_pence_in_a_claim_in_prose(price):
    claim = (
        f"Following the redemption of ISIN FR0015195011 at {price} per share, our sale of 1,000 shares traded on "
        "3 March 2027 for GBP 7,400.00, reference 2703987824979074, was cancelled. We therefore claim GBP 87.50. "
        "Please pay to IBAN FR76 9999 9997 4066 3550 5885 163."
    )
    assert money(only_document(claim)) == IN_POUNDS


def test_a_cells_format_may_say_pence():
    form = SHORT | POUNDS | {"CA price": Formatted(731.25, '0.00"p"', "731.25p")}
    assert money(only_document(xlsx(Claim=list(form.items())))) == IN_POUNDS


def test_amounts_that_add_up_in_neither_unit_are_left_empty():
    document = only_document(typed(POUNDS | {"CA price": "700.00", "Currency": "GBX"}))
    assert money(document) == (7, None, None, "GBP")
    assert {finding.field for finding in document.findings} == {"trade_amount", "claimed_amount"}


@pytest.mark.parametrize(
    ("heading", "amount", "currency"),
    [
        ("Amount", "13550", "GBp"),
        ("Amount", "13550", "GBX"),
        ("Amount (GBX)", "13550", "GBP"),
        ("Amount", "13550 GBp", ""),
        ("Amount", "£135.50", "GBX"),
    ],
)
def test_a_trade_in_pence(heading, amount, currency):
    table = (
        f"Reference;ISIN;Side;Quantity;{heading};Currency\nA1;FR0090001019;Delivery;30;{amount};{currency}\n"
    )
    [trade] = only_document(table).fields.trades
    assert (trade.amount, trade.currency) == (Decimal("135.50"), "GBP")
