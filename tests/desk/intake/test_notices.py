from itertools import permutations

import pytest

from tests.support.samples import NEW_FUND, OLD_FUND, ca_form, letter, mail, mt564

CSD = "notices@csd.example"


def merger(ratio="1,5/1,", **more):
    dates = {"record": "20270422", "paid": "20270423"}
    return mt564("MRGR", OLD_FUND, f":92D::NEWO//{ratio}" if ratio else "", new_isin=NEW_FUND, **dates | more)


@pytest.mark.parametrize("order", list(permutations(range(4)))[::5])
def test_notices_make_the_same_event_in_any_order(office, order):
    notices = [letter(), ca_form(), merger("1,4/1,", stage="PREC"), merger(function="REPL", sent="20270423")]
    office.receive(*(notices[index] for index in order))
    (case,) = office.cases()
    fields = office.case(case["id"])["fields"]
    assert (fields["security_name"], fields["record_date"]) == ("Glycine Horizon", "2027-04-22")
    assert (fields["legs"][0]["ratio"], fields["legs"][0]["indicative"]) == ("1.5", False)


def test_after_the_record_date_an_update_may_fill_in_the_ratio_but_not_change_it(office):
    office.receive(merger(None), merger(function="REPL", sent="20270423"))
    console = office.receive(merger("1,6/1,", function="REPL", sent="20270426"))
    assert "the practice forbids such an update. Ratio: 1.5 → 1.6" in console
    assert office.case()["fields"]["legs"][0]["ratio"] == "1.5"
    assert office.do("accept", "1")["fields"]["legs"][0]["ratio"] == "1.6"


def test_a_definitive_notice_keeps_the_payment_date_of_the_preliminary_one(office):
    office.receive(merger(stage="PREC"), merger(function="REPL", sent="20270305", paid="20270426"))
    assert "held" in office.codes()


def test_a_stranger_cannot_cancel_an_event_but_its_announcer_can(office):
    office.receive(mail(merger(), sender=CSD))
    withdrawal = merger(function="WITH", sent="20270305")
    assert "who is unknown" in office.receive(mail(withdrawal, sender="x@else.example"))
    assert office.do("reminders")["reminders"]
    assert "held" not in [one["code"] for one in office.do("accept", "1", "--reject")["findings"]]
    office.receive(mail(withdrawal, sender=CSD))
    assert (office.case()["state"], office.do("reminders")["reminders"]) == ("cancelled", [])


def test_a_new_sender_may_complete_a_letter_but_not_alter_a_confirmed_event(office):
    office.receive(mail(letter(), sender="lap@glycine.example"), mail(merger(), sender=CSD))
    office.receive(mail(merger("2,/1,", sent="20270305"), sender="x@else.example"))
    assert office.case()["fields"]["legs"][0]["ratio"] == "1.5"
    assert office.codes().count("held") == 1


def test_an_event_that_is_not_computed_is_still_reminded(office):
    office.receive(mt564("BIDS", record="20270422", paid="20270423"))
    assert {one["kind"] for one in office.do("reminders")["reminders"]} == {"record_date", "payment_date"}
