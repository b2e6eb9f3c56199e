"""Cut-off times, votes, side pockets, bond calls, and letters with several events."""

from datetime import date, time
from io import BytesIO

import pytest
from openpyxl import load_workbook

from bot import readers
from bot.readers.document import Document, Kind, Reading
from bot.rules.forms import Leg, Notice
from tests.support.samples import BOND, NEW_FUND, OLD_FUND, ca_form, letter, mail, mt564, trades

TEAM = "team@lutece.example"
POSITIONS = f"Account,ISIN,Quantity\n1001,{OLD_FUND},40\n"


@pytest.fixture(autouse=True)
def _with_a_team_and_clients(office):
    office.configure(desk={"team": [TEAM], "clients": ["a@client.example"]}, reminders={"digest": False})


def event(**changes):
    leg = Leg(old_isin=OLD_FUND, new_isin=NEW_FUND, ratio=2, indicative=False)
    return Notice(**{"event_type": "MRGR", "payment_date": date(2027, 4, 23), "legs": (leg,), **changes})


def receive_letter(office, *notices):
    """The desk's side alone: the readers are made to find these notices in one letter."""
    read = readers.read

    def finding_them(*arguments, **options):
        documents = [Document(Kind.NOTICE, "letter.pdf", notice) for notice in notices]
        return Reading(read(*arguments, **options).envelope, documents)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(readers, "read", finding_them)
        office.receive(mail(f"See the letter on {notices}.", "porteurs@glycine.example", "Lettre"))


def reminders(office, kind):
    return [
        reminder["due_at"] for reminder in office.do("reminders")["reminders"] if reminder["kind"] == kind
    ]


def last_alert(office):
    return [sent for sent in office.sent() if sent["To"] == TEAM][-1]


def exported(office, tmp_path, name):
    office.do("export", "1")
    return (tmp_path / f"OST-1-{name}").read_bytes()


def test_the_cut_off_reaches_the_clients_the_team_and_the_calendar(office, tmp_path):
    receive_letter(office, event(last_trading_date=date(2027, 4, 20), last_trading_time=time(10, 30)))
    case = office.case()
    assert case["fields"]["last_trading_time"] == "10:30:00"
    assert "Last day for orders: 20 April 2027 at 10:30 (Paris time)" in case["draft"]["body"]
    office.run("2027-04-20T09:00")
    assert "today at 10:30" in last_alert(office)["Subject"]
    office.do("report", "--calendar")
    assert b"DTSTART:20270420T083000Z" in next(tmp_path.glob("*.ics")).read_bytes()
    office.do("set", "1", "language", "fr")
    assert "20 avril 2027 à 10h30 (heure de Paris)" in office.case()["draft"]["body"]


def test_a_reminder_comes_an_hour_before_an_early_cut_off(office):
    receive_letter(office, event(last_trading_date=date(2027, 4, 20)))
    assert reminders(office, "last_trading_date")[-1] == "2027-04-20T07:00:00+00:00"
    office.do("set", "1", "last_trading_time", "8h45")
    assert reminders(office, "last_trading_date") == [
        "2027-04-16T07:00:00+00:00",
        "2027-04-20T05:45:00+00:00",
    ]
    assert office.refusal("set", "1", "last_trading_time", "25:00") == "not-a-time-of-day"


def test_a_postponement_forgets_the_old_cut_off(office):
    receive_letter(office, event(last_trading_date=date(2027, 4, 20), last_trading_time=time(10, 30)))
    receive_letter(office, event(payment_date=date(2027, 5, 21)))
    assert office.case()["fields"]["last_trading_time"] is None


def test_an_event_that_awaits_a_vote_says_so_everywhere(office, tmp_path):
    receive_letter(office, event(conditional=True, vote_date=date(2027, 4, 8)))
    office.receive(POSITIONS)
    said = "only if a vote approves it, on 8 April 2027"
    assert said in office.type("show", "1").stdout
    assert said in office.case()["draft"]["body"]
    assert said in exported(office, tmp_path, "advices.txt").decode()
    rows = load_workbook(BytesIO(exported(office, tmp_path, "positions.xlsx"))).active.values
    assert said in str(list(rows))
    office.do("report", "--calendar")
    lists = [office.type("cases").stdout, office.type("due").stdout, next(tmp_path.glob("*.ics")).read_text()]
    assert all("subject to a vote" in shown for shown in lists)
    office.run("2027-04-08T09:00")
    assert "set OST-1 conditional no" in last_alert(office).get_content()


def test_a_person_lifts_the_condition_and_the_clients_hear_of_it(office):
    receive_letter(office, event(conditional=True))
    office.do("approve", "1", "--yes")
    office.do("set", "1", "conditional", "no")
    draft = office.case()["draft"]
    assert draft["subject"].startswith("Updated")
    assert "vote" not in draft["subject"] + draft["body"]


@pytest.mark.parametrize(("now", "conditional"), [("2027-04-08T10:00", True), ("2027-04-09T10:00", False)])
def test_a_form_lifts_the_condition_only_after_the_vote(office, now, conditional):
    receive_letter(office, event(conditional=True, vote_date=date(2027, 4, 8)))
    office.now = now
    office.receive(ca_form())
    assert office.case()["fields"]["conditional"] is conditional


def test_an_agent_s_form_is_sent_under_the_same_condition(office):
    office.configure(desk={"role": "agent"})
    receive_letter(office, event(conditional=True))
    assert "only if a vote approves it" in office.case("2")["draft"]["body"]


def test_an_event_stored_without_the_newer_fields_opens_and_takes_them(office):
    def older(fields):
        return {
            name: fields[name] for name in fields.keys() - {"last_trading_time", "vote_date", "conditional"}
        }

    office.receive(letter())
    office.do("approve", "1")
    with office.desk().work() as work:
        case = work.get_case("1")
        case.fields, case.summary = older(case.fields), older(case.summary)
        case.documents[0].fields = older(case.documents[0].fields)
    assert all("OST-1" in office.type(*words).stdout for words in (["show", "1"], ["cases"], ["reminders"]))
    office.do("report")
    office.run("2027-04-22T09:00")
    assert "record date today" in last_alert(office)["Subject"]
    office.do("set", "1", "vote_date", "22/04/2027")
    assert reminders(office, "vote_date")
    assert office.case()["draft"] is None


def test_holders_keep_their_units_in_a_side_pocket(office, tmp_path):
    receive_letter(office, event(event_type="SOFF"))
    office.receive(POSITIONS, trades({"ISIN": OLD_FUND}))
    case = office.case()
    assert f"{OLD_FUND}: you keep your holding, and also receive {NEW_FUND}" in case["draft"]["body"]
    assert (case["result"]["maturity_date"], case["books"]["decisions"]) == (None, {"review": 1})
    assert "You keep this holding" in exported(office, tmp_path, "advices.txt").decode()


@pytest.mark.parametrize("code", ["MCAL", "REDM"])
def test_a_bond_call_gets_none_of_a_fund_s_rules(office, code):
    leg = Leg(old_isin=BOND, price=101, price_in_percent=True)
    dates = {"payment_date": date(2027, 3, 30), "last_trading_date": date(2027, 3, 23)}
    receive_letter(office, event(event_type=code, legs=(leg,), **dates))
    case = office.case()
    assert (office.codes(), case["result"]["maturity_date"]) == ([], None)
    assert "LAP" not in "".join(case["working"])
    assert "101 % of the face amount" in case["draft"]["body"]
    for day in ("23", "25"):
        office.run(f"2027-03-{day}T09:00")
        assert "subscription" not in last_alert(office).get_content().lower()
    office.receive(mt564(code, record="20270325", paid="20270330"))
    assert len(office.cases()) == 1


def test_each_event_of_a_letter_has_its_case_and_a_second_copy_opens_none(office):
    other_fund = event(legs=(Leg(old_isin=BOND, new_isin=NEW_FUND),))
    notices = (event(), other_fund, event(payment_date=date(2027, 5, 21)))
    receive_letter(office, *notices)
    (acknowledgement,) = [sent for sent in office.sent() if sent["To"] != TEAM]
    assert all(f"OST-{number}" in acknowledgement.get_content() for number in (1, 2, 3))
    receive_letter(office, *notices[::-1])
    assert [case["due_on"] for case in office.cases()] == ["2027-04-23", "2027-04-23", "2027-05-21"]
