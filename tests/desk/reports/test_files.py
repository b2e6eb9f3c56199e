import csv
from datetime import UTC, date, datetime
from pathlib import Path

from icalendar import Calendar

from tests.support.samples import BOND, claim, letter


def calendar(office):
    (name,) = office.do("report", "--calendar")["files"]
    events = Calendar.from_ical(Path(name).read_bytes()).walk("VEVENT")
    return {str(event["uid"]).removesuffix("@lutece.example"): event for event in events}


def test_a_cut_off_is_in_paris_time_in_winter_and_in_summer(office):
    office.receive(claim(), letter())
    events = calendar(office)
    assert events["OST-1-value_date"].start == datetime(2027, 3, 15, 15, tzinfo=UTC)
    assert events["OST-2-payment_date"].start == datetime(2027, 4, 23, 14, tzinfo=UTC)
    assert events["OST-1-value_date"]["summary"] == "OST-1 · Value date · VIADUC 2027"
    assert "Cut-off: 15 Mar 2027 16:00" in events["OST-1-value_date"]["description"]


def test_a_date_with_no_cut_off_takes_the_whole_day(office):
    office.configure(desk={"role": "agent"})
    office.do("open", "event", "event_type=MRGR", f"old_isin={BOND}", "payment_date=23/04/2027")
    assert date in {type(event.start) for event in calendar(office).values()}


def test_a_date_that_moves_updates_its_entry_and_a_closed_case_has_none(office):
    office.receive(claim())
    before = calendar(office)["OST-1-value_date"]
    office.now = "2027-03-10T11:00"
    office.do("set", "1", "value_date", "17/03/2027")
    ((uid, after),) = calendar(office).items()
    assert (uid, after.start.date()) == ("OST-1-value_date", date(2027, 3, 17))
    assert after["sequence"] > before["sequence"]
    office.do("close", "1")
    assert calendar(office) == {}


def test_each_note_is_an_entry_and_cannot_forge_another(office):
    office.receive(claim())
    office.do("remind", "1", "11/03/2027", "14:00", "call")
    office.do("remind", "1", "11/03/2027", "15:00", "x\r\nEND:VEVENT\r\nBEGIN:VEVENT\rUID:forged")
    notes = [event for uid, event in calendar(office).items() if uid != "OST-1-value_date"]
    assert [event.start.hour for event in notes] == [13, 14]


def test_the_history_has_every_entry_of_every_case(office):
    office.receive(claim(), letter())
    office.do("close", "1", "--reason", 'sent "twice",\nsorry')
    (name,) = office.do("report", "--history")["files"]
    with Path(name).open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    for case in ("OST-1", "OST-2"):
        assert [(row["Who"], row["What happened"]) for row in rows if row["Case"] == case] == [
            (entry["actor"], entry["text"]) for entry in office.case(case)["history"]
        ]
    assert (rows[-1]["Time"], rows[-1]["Action"]) == ("2027-03-10T09:30:00+01:00", "closed")
