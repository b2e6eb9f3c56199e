import pytest

from bot.readers import read
from tests.support.samples import CLAIMANT, OTHER_IBAN, mail, mt564, trades

WE_SELL = {"Side": "Delivery"}


@pytest.fixture(autouse=True)
def _owed_five_euros(office):
    office.configure(
        desk={"bic": "LUTEFRPPXXX", "iban": OTHER_IBAN},
        counterparty=[{"name": "Nordhavn", "bics": ["NORHDEFF"], "address": CLAIMANT}],
    )
    office.now = "2027-03-08T10:00"
    office.receive(mt564(), trades(WE_SELL, {"Reference": "we owe", "T2S matching reference": ""}))


def test_the_claim_is_drafted_for_the_day_after_the_record_date_with_its_form(office):
    assert [case["id"] for case in office.case()["children"]] == ["OST-3"]
    assert office.codes("3") == ["too-early"]
    assert "Approve our claim of 5.00\xa0EUR on Nordhavn" in office.run("2027-03-10T09:00")
    assert office.do("approve", "3")["state"] == "awaiting-reply"
    (sent,) = office.sent()
    assert [part.get_filename() for part in sent.iter_attachments()] == ["OST-3-form.pdf", "OST-3-form.xlsx"]
    (document,) = read(sent.as_bytes(), "claim.eml").documents
    assert (document.fields.claimed_amount, document.fields.iban, document.findings) == (5, OTHER_IBAN, [])


def test_a_trade_that_settles_after_all_voids_the_draft(office):
    office.receive(trades({**WE_SELL, "Status": "settled"}))
    assert (office.case("3")["state"], office.case("3")["draft"]) == ("closed", None)


def test_no_claim_leaves_without_our_account(office):
    office.do("set", "3", "iban", "none")
    assert office.refusal("approve", "3", "--yes") == "form-has-errors"


def test_it_is_chased_in_its_thread_until_it_is_paid(office):
    office.now = "2027-03-10T10:00"
    office.do("approve", "3")
    for day in ("16", "17", "17", "24"):
        office.run(f"2027-03-{day}T09:00")
    claim, *chasers = office.sent()
    assert [one["In-Reply-To"] for one in chasers] == [claim["Message-ID"]] * 2
    (balance,) = office.do("owed")["balances"]
    assert (balance["party"], balance["owed"], balance["by_age"]["8-30"]) == ("Nordhavn", "to-us", "5.00")
    assert "owes us" in office.type("owed").stdout
    office.do("paid", "3")
    office.run("2027-04-30T09:00")
    assert (len(office.sent()), office.do("owed")["balances"]) == (3, [])


@pytest.mark.parametrize(
    ("subject", "sender", "joins"),
    [
        ("Trade 2703987824979074", "ops@else.example", True),
        ("Your OST-3", "other@nordhavn.example", True),
        ("Our OST-3", "ops@else.example", False),
    ],
)
def test_a_reply_outside_the_thread_joins_by_reference_and_only_a_person_says_what_it_means(
    office, subject, sender, joins
):
    office.now = "2027-03-10T10:00"
    office.do("approve", "3")
    office.receive(mail("We agree.", sender=sender, subject=subject))
    assert ("reply-received" in office.codes("3"), office.case("3")["state"]) == (joins, "awaiting-reply")
    assert ("No reminder was sent" in office.run("2027-03-17T09:00")) == joins
    assert office.do("answer", "3", "agreed")["state"] == "agreed"


def test_an_amount_that_the_books_no_longer_give_is_chased_by_a_person(office):
    office.now = "2027-03-10T10:00"
    office.do("approve", "3")
    office.do("set", "1", "price", "3000.02")
    assert "No reminder was sent" in office.run("2027-03-17T10:00")
    assert len(office.sent()) == 1


def test_a_typo_in_the_desks_own_chaser_is_pointed_out_and_stops_no_chaser(office):
    (folder := office.folder / "texts/en/mail").mkdir(parents=True)
    (folder / "chase.txt").write_text("Reminder\n\n{{ refrence }}")
    office.configure(desk={"templates": "texts"})
    assert "refrence (en/mail/chase.txt)" in office.type("doctor").stdout
    office.now = "2027-03-10T10:00"
    office.do("approve", "3")
    office.run("2027-03-17T09:00")
    assert "OST-3" in office.sent()[1].get_content()


def test_a_chaser_that_may_have_left_since_the_backup_is_left_to_a_person(office):
    office.now = "2027-03-10T10:00"
    office.do("approve", "3")
    office.do("backup", backup := office.folder / "backup.db")
    office.run("2027-03-17T10:00")
    office.configure(storage={"url": "sqlite:///new.db"})
    office.do("restore", backup)
    assert "may have gone already" in office.run()
    assert len(office.sent()) == 2
