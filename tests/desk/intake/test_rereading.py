"""Reading stored mail again."""

from contextlib import contextmanager
from dataclasses import replace

import pytest

from bot import readers
from tests.support.samples import claim, form, letter, mail, mt564, numbered_claim, trades


@contextmanager
def an_earlier_release(alter):
    """Its reader gives what `alter` makes of today's reading."""
    read = readers.read
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(readers, "read", lambda *arguments, **options: alter(read(*arguments, **options)))
        yield


def blind(reading):
    return replace(reading, documents=[])


def misread(reading):
    (document,) = reading.documents
    return replace(reading, documents=[replace(document, fields=replace(document.fields, quantity=None))])


def crash(_reading):
    raise ValueError


def test_rereading_with_the_same_readers_changes_nothing(office):
    office.receive(claim(), mail(letter()), mt564(), trades(), mail("Lunch?"), b"%PDF-\0\xff", status=1)
    before = office.rows()
    assert office.do("reread") == {"messages": 5, "cases": [], "failed": []}
    assert office.rows() == before


def test_rereading_opens_what_was_missed_and_answers_nothing(office):
    with an_earlier_release(blind):
        office.receive(claim())
    office.now = "2027-03-12T09:30"
    assert office.do("reread", "--days", 1)["cases"] == []
    assert office.do("reread")["cases"] == ["OST-1"]
    assert office.do("reread")["cases"] == []
    office.run()
    assert (office.sent(), len(office.drafts())) == ([], 1)


def test_rereading_mends_a_value_unless_a_person_has_decided(office):
    with an_earlier_release(misread):
        office.receive(numbered_claim(1), numbered_claim(2))
    office.do("approve", "2", "--yes")
    sent = len(office.sent())
    assert office.do("reread")["cases"] == ["OST-1"]
    assert [office.case(one)["fields"]["quantity"] for one in "12"] == ["100", None]
    assert "Read again" in office.type("show", "1").stdout
    office.run()
    assert len(office.sent()) == sent


def test_a_mail_that_crashed_a_reader_gets_its_case_and_can_be_answered(office):
    with an_earlier_release(crash):
        office.receive(claim(), status=1)
    office.do("reread")
    assert [(case["kind"], case["state"]) for case in office.cases()] == [
        ("unreadable", "closed"),
        ("reclaim", "to-review"),
    ]
    office.do("approve", "2", "--yes")
    assert [sent["To"] for sent in office.sent()] == ["claims@nordhavn.example"]


def test_a_mail_that_still_crashes_a_reader_holds_up_no_other(office):
    def crash_on_one(reading):
        return crash(reading) if reading.envelope.subject == "Bad" else reading

    with an_earlier_release(blind):
        office.receive(mail("Hello", subject="Bad"), claim())
    with an_earlier_release(crash_on_one):
        assert office.do("reread", status=1) == {"messages": 2, "cases": ["OST-1"], "failed": [1]}
        assert "left as they were: 1." in office.type("reread").stdout


def test_rereading_takes_no_bounce_for_a_claim(office):
    office.receive(mail(form(), sender="MAILER-DAEMON@nordhavn.example", Return_Path="<>"))
    assert office.cases() == []
    assert office.do("reread")["cases"] == []
