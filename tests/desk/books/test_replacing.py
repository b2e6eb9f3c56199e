from pathlib import Path

import pytest

from bot.desk.cases import exports
from tests.support.samples import BOND, CLAIMANT, NEW_FUND, OLD_FUND, OTHER_IBAN, claim, mt564, trades

RATIO = ":92D::NEWO//2,/3,"
TRADE = {"Quantity": "22", "Amount": "99.00"}
CASH_OPTION = (
    ":16R:CAOPTN\n:13A::CAON//002\n:22F::CAOP//CASH\n:17B::DFLT//N\n:16R:CASHMOVE\n:22H::CRDB//CRED\n"
    ":90B::OFFR//ACTU/EUR5,\n:98A::PAYD//20270310\n:16S:CASHMOVE\n:16S:CAOPTN\n"
)


@pytest.fixture(autouse=True)
def _with_our_account(office):
    office.configure(
        desk={"bic": "LUTEFRPPXXX", "iban": OTHER_IBAN},
        counterparty=[{"name": "Nordhavn", "bics": ["NORHDEFF"], "address": CLAIMANT}],
    )


def split(terms=RATIO, new_isin=NEW_FUND, **more):
    return mt564("SPLR", terms=terms, new_isin=new_isin, option=":22F::DISF//CINL\n", **more)


def fate(office):
    return office.do("trade", "0001T")["trades"][0]


def export(office):
    """The codes of the problems that an export reports."""
    return [one.reason for one in exports.export(office.desk(), "ostbot", "1")[1]]


def test_a_fraction_priced_late_is_dated_and_reminded_on_that_day(office):
    office.receive(split(), trades(TRADE))
    office.now = "2027-03-12T09:00"
    priced = split(RATIO + "\n:90B::CINL//ACTU/EUR9,", function="REPL", sent="20270312")
    assert "The price of the fractions is out" in office.receive(priced)
    assert [one["send_on"] for one in fate(office)["instructions"]] == ["2027-03-10", "2027-03-12"]


@pytest.mark.parametrize("isin", [NEW_FUND, BOND])
def test_a_leg_that_has_settled_is_not_exported_again(office, isin):
    office.receive(split(new_isin=isin), trades(TRADE))
    office.receive(trades({"Reference": "0001T-1", "ISIN": isin, "Quantity": "14", "Status": "settled"}))
    assert office.do("export", "1")["files"] == ["OST-1-trades.xlsx"]
    assert "Already settled, and left out: 0001T-1" in fate(office)["reason"]
    assert office.codes("3") == []


def test_a_leg_that_changes_after_its_export_is_reported_until_it_is_exported_again(office):
    office.receive(split(), trades(TRADE))
    assert export(office) == export(office) == []
    assert [one["action"] for one in office.case()["history"]].count("exported") == 1
    office.do("set", "1", "ratio", "2")
    assert "exported-differs" in office.codes()
    assert (export(office), export(office)) == (["exported-differs"], [])
    assert "exported-differs" not in office.codes()


def test_an_election_that_turns_an_exported_leg_into_a_claim_warns_until_the_leg_is_cancelled(office):
    office.receive(split().replace("MAND", "CHOS") + CASH_OPTION, trades(TRADE))
    export(office)
    assert "Exported earlier" in office.do("trade", "0001T", "--elect", "2")["trades"][0]["reason"]
    assert office.codes("3") == ["exported-differs"]
    office.receive(trades({"Reference": "0001T-1", "ISIN": NEW_FUND, "Status": "cancelled"}))
    assert office.codes("3") == []


def test_a_closed_event_gives_no_instruction(office):
    office.receive(split(), trades(TRADE))
    office.do("close", "1")
    assert export(office) == ["closed-to-instructions"]


def test_a_trade_entered_twice_is_not_instructed_until_one_row_is_cancelled(office):
    office.receive(split(), trades({}, {"Reference": "BIS"}, {"Reference": "other side", "Side": "Delivery"}))
    assert office.codes("2") == ["repeated-trade"]
    assert office.case()["books"]["decisions"] == {"review": 2, "bilateral": 1}
    office.receive(trades({"Reference": "BIS", "Status": "cancelled"}))
    assert (office.codes("3"), fate(office)["decision"]) == ([], "bilateral")


def test_a_trade_that_we_were_paid_for_is_not_claimed_under_another_reference(office):
    office.receive(mt564(), trades({"Side": "Delivery"}))
    office.do("approve", "3")
    office.do("paid", "3")
    assert "same T2S matching reference as 0001T" in office.receive(
        trades({"Side": "Delivery", "Reference": "0"})
    )
    assert office.refusal("approve", "5", "--yes") == "claimed-already"


def test_an_event_in_another_currency_sends_the_trade_to_a_person(office):
    office.receive(mt564(terms=":90B::OFFR//ACTU/USD5,"), trades())
    assert fate(office)["decision"] == "review"
    assert "The event is in USD, and the trade in EUR" in fate(office)["reason"]


def test_a_buyer_elects_among_choices_that_were_set_by_hand(office):
    office.receive(split(), trades(TRADE))
    office.do("set", "1", "choices", f"{NEW_FUND}, {OLD_FUND}")
    office.do("trade", "0001T", "--elect", "2")
    assert any(one["text"].startswith("Election on trade 0001T: 2 ") for one in office.case()["history"])
    assert office.refusal("trade", "0001T", "--elect", "3") == "not-a-choice"


def test_a_payment_asked_for_a_closing_day_is_dated_the_next_business_day(office):
    office.receive(claim(value_date="26/03/2027"))
    office.do("approve", "1", "--yes")
    (name,) = office.do("export", "1")["files"]
    assert "<IntrBkSttlmDt>2027-03-30<" in Path(name).read_text()
