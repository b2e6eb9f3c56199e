"""Claims that are no form: one claim in many wordings, and what must not be guessed."""

import tomllib
from pathlib import Path

import pytest

from bot.plain import plain
from bot.readers import read
from bot.readers.document import Kind

WORDINGS = tomllib.loads((Path(__file__).parents[1] / "fixtures" / "claims-in-prose.toml").read_text())
CLAIM = {
    "requestor": "Nordhavn Securities",
    "event_type": "REDM",
    "isin": "FR0019712845",
    "record_date": "2027-03-09",
    "payment_date": "2027-03-10",
    "event_price": "1000",
    "trade_date": "2027-03-03",
    "intended_settlement_date": "2027-03-05",
    "trade_amount": "451237.5",
    "direction": "delivery",
    "quantity": "450",
    "trade_reference": "2703051184420931",
    "currency": "EUR",
    "claimed_amount": "1237.5",
    "value_date": "2027-03-15",
    "beneficiary_bic": "NORHDEFFXXX",
    "iban": "DE39999999990048120733",
}


def received(text, subject="FR0019712845", sender="claims@nordhavn.example"):
    headers = f"From: {sender}\nSubject: {subject}\nDate: Sun, 14 Mar 2027 09:00:00 +0100\n"
    return read(f"{headers}Content-Type: text/plain; charset=utf-8\n\n{text}".encode(), "mail.eml").documents


def stated(fields):
    """Without the names of the security and of the desk, and without zeros after a decimal point."""
    return {
        field: value.rstrip("0").rstrip(".") if "." in str(value) and value[0].isdigit() else value
        for field, value in plain(fields).items()
        if value and field not in ("security_name", "counterparty", "beneficiary_bank")
    }


@pytest.mark.parametrize("name", WORDINGS)
def test_a_claim_is_read_whole_in_any_wording(name):
    wording = WORDINGS[name]
    [document] = received(wording["text"])
    expected = CLAIM | wording.get("with", {}) | dict.fromkeys(wording.get("without", ()))
    assert document.kind is Kind.RECLAIM
    assert (stated(document.fields), document.findings) == (stated(expected), [])
