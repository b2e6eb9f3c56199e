import pytest

from bot.readers import read
from bot.readers.document import Kind
from tests.support.swift import codes, mt54x, without_envelope

COMMENT = ":70E::SPRO//COM/TP2015    NBEN"
DELIVERED = mt54x(546, trade=COMMENT)


def transfer(text):
    (document,) = (one for one in read(text.encode(), "message").documents if one.kind is Kind.TRANSFER)
    return document


def test_each_value_of_a_confirmation_keeps_its_evidence():
    document = transfer(DELIVERED)
    assert (document.fields.from_nature, document.fields.to_nature, document.findings) == ("000", "001", [])
    assert document.evidence.keys() >= {"direction", "counterparty_bic", "from_nature", "to_nature"}


@pytest.mark.parametrize("function", ["RVSL", "CANC"])
def test_a_withdrawn_confirmation_does_not_pass_for_a_settled_transfer(function):
    document = transfer(mt54x(546, function=function, trade=COMMENT))
    assert codes(document) == ["settlement-not-final"]
    assert (document.fields.quantity, "quantity" in document.evidence) == (40, True)


def test_a_value_that_the_confirmation_garbles_is_reported_under_the_transfers_name_for_it():
    document = transfer(DELIVERED.replace("ESET//20270610", "ESET//20270631"))
    assert [(one.code, one.field) for one in document.findings] == [("illegible-value", "settlement_date")]


def test_a_nature_is_not_placed_when_the_direction_is_unknown():
    fields = transfer(without_envelope(DELIVERED).replace("REAG", "BUYR")).fields
    assert (fields.direction, fields.from_nature, fields.to_nature) == (None, None, None)


def test_a_clients_name_may_end_like_the_prefix_of_a_comment():
    document = transfer("COM/TP2015 NBEN\nADD/ARMOR TELECOM/BREST")
    assert (document.fields.client, document.findings) == ("ARMOR TELECOM/BREST", [])
