import pytest

from tests.support.samples import COAF, NEW_FUND, OLD_FUND, ca_form, letter, mail


def deadlines(office):
    return {one["kind"]: one["deadline"] for one in office.do("reminders")["reminders"]}


def test_a_letter_gives_an_acknowledgement_an_event_and_a_notice_to_clients(office):
    office.configure(desk={"clients": ["a@client.example", "b@client.example"]})
    office.receive(mail(letter(), sender="porteurs@glycine.example"))
    assert deadlines(office) == {
        "record_date": "2027-04-22",
        "payment_date": "2027-04-23",
        "maturity_date": "2027-05-07",
    }
    assert office.do("approve", "1")["state"] == "notified"
    acknowledgement, notice, _ = office.sent()
    assert acknowledgement["To"] == "porteurs@glycine.example"
    assert f"{OLD_FUND} devient {NEW_FUND}" in notice.get_content()
    assert "b@client.example" not in notice.as_string()


def test_a_new_date_moves_the_reminders_and_drafts_an_update(office):
    office.configure(desk={"clients": ["a@client.example"]})
    office.receive(letter())
    office.do("approve", "1")
    console = office.receive(letter(effective="21 mai 2027", dated="9 mars 2027"))
    assert "23 April 2027 → 21 May 2027" in console
    assert deadlines(office)["record_date"] == "2027-05-20"
    assert office.case()["draft"]["subject"].startswith("Mise à jour")
    assert office.do("approve", "1")["draft"] is None


def test_a_withdrawal_withdraws_the_reminders(office):
    office.configure(desk={"clients": ["a@client.example"]})
    office.receive(letter())
    office.do("approve", "1")
    office.receive(ca_form("Withdrawal"))
    assert office.case(COAF)["state"] == "cancelled"
    assert deadlines(office) == {}
    assert "annulée" in office.case()["draft"]["body"]
    office.do("set", "1", "status", "active")
    assert deadlines(office)["payment_date"] == "2027-04-23"


@pytest.mark.parametrize("order", [1, -1])
def test_the_ca_form_outranks_the_letter_and_the_conflict_is_shown(office, order):
    office.receive(*[letter(), ca_form(record="23/04/2027", payment="26/04/2027")][::order])
    case = office.case(OLD_FUND)
    assert (case["fields"]["payment_date"], case["fields"]["legs"][0]["new_isin"]) == ("2027-04-26", NEW_FUND)
    assert "sources-conflict" in office.codes()
    office.do("set", "1", "payment_date", "27/04/2027")
    assert "sources-conflict" not in office.codes()


def test_a_person_s_correction_outlives_a_later_notice(office):
    office.receive(letter())
    office.do("set", "1", "record_date", "21/04/2027")
    office.receive(ca_form())
    assert deadlines(office)["record_date"] == "2027-04-21"


def test_the_same_fund_years_later_is_another_event(office):
    office.receive(letter(), letter(effective="23 avril 2029"))
    assert len(office.cases()) == 2


def test_a_postponement_without_a_new_date_leaves_no_stale_reminder(office):
    postponement = f"La fusion du FCP Glycine Horizon ({OLD_FUND}) est reportée à une date ultérieure."
    office.receive(letter(), postponement)
    assert deadlines(office) == {}
    assert "no-payment-date" in office.codes()


def test_a_notice_that_contradicts_a_correction_is_reported(office):
    office.receive(letter())
    office.do("set", "1", "payment_date", "26/04/2027")
    assert "a later notice says 21 May 2027" in office.receive(letter("21 mai 2027", dated="9 mars 2027"))
    office.do("set", "1", "payment_date", "26/04/2027")
    assert "correction-contradicted" not in office.codes()


def test_a_cancelled_event_that_is_announced_again_goes_to_a_person(office):
    office.receive(letter(), ca_form("Withdrawal"))
    assert office.case()["draft"] is None
    office.now = "2027-03-12T10:00"
    assert "announces it again" in office.receive(letter(dated="11 mars 2027"))
