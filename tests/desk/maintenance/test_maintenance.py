"""Backups, retention, and reading stored mail again."""

import itertools
import sqlite3
from contextlib import closing, contextmanager
from dataclasses import replace
from datetime import UTC, datetime

import pytest
from sqlalchemy import select

from bot import readers
from bot.desk import scheduler
from bot.desk.intake.processing import handle_pending
from bot.desk.intake.receiving import Arrival, receive
from bot.store.origin import Origin
from bot.store.tables import Case, Message
from tests.support.samples import claim, form, letter, mail, mt564, numbered_claim, trades


@pytest.fixture(params=["to-sqlite", "to-postgresql"])
def move(office, request):
    """Points the office at an empty database."""
    numbers = itertools.count()

    def move():
        if request.param == "to-sqlite":
            office.configure(storage={"url": f"sqlite:///new{next(numbers)}.db"})
        else:
            office.configure(storage={"url": request.getfixturevalue("postgres").new_database()})

    return move


def rows(office):
    with office.desk().read_only() as work:
        return {
            table.name: work.session.execute(select(table).order_by(*table.primary_key)).all()
            for table in Case.metadata.sorted_tables
            if table.name != "marks"
        }


def test_a_backup_restores_every_row_and_the_desk_goes_on(office, move, tmp_path):
    office.receive(claim(), mail(letter()), mt564(), trades({"Side": "Delivery"}), b"%PDF-\0\xff", status=1)
    office.do("close", "2")
    before, cases, sent = rows(office), len(office.cases()), len(office.sent())
    office.do("backup", backup := tmp_path / "backup.db")
    assert backup.stat().st_mode & 0o077 == 0
    move()
    assert office.do("restore", backup) == {"in_doubt": 0}
    assert rows(office) == before
    office.receive(numbered_claim(2))
    assert office.case(f"OST-{cases + 1}")["kind"] == "reclaim"
    assert len(office.sent()) == sent + 1


def test_nothing_that_may_have_left_since_the_backup_goes_again(office, mailbox, smtp, tmp_path, request):
    office.configure(mailbox=[{**mailbox.settings, "start": "all"}], smtp=smtp.settings)
    smtp.answers = ["451 later"]
    mailbox.deliver(numbered_claim(1))
    office.run(status=1)
    office.do("backup", backup := tmp_path / "backup.db")
    mailbox.deliver(numbered_claim(2), arrived=datetime(2027, 3, 10, 9, tzinfo=UTC))
    office.run("2027-03-10T11:00")
    assert len(smtp.mails) == 2

    office.configure(storage={"url": "sqlite:///new.db"})
    assert office.do("restore", backup) == {"in_doubt": 1}
    assert "delivery in doubt" in office.run()
    assert len(smtp.mails) == 2
    assert "before a backup was restored" in office.type("show", "2").stdout


def test_a_draft_copied_since_the_backup_is_not_copied_again(office, mailbox, tmp_path):
    office.configure(mailbox=[mailbox.settings])
    with office.desk().work() as work:
        receive(work, Arrival(claim(), "claim.eml", Origin()))
    handle_pending(office.desk())
    office.do("backup", backup := tmp_path / "backup.db")
    office.run()
    office.configure(storage={"url": "sqlite:///new.db"})
    office.do("restore", backup)
    office.run()
    assert len(mailbox.mails("Brouillons")) == 1


def test_a_clock_set_by_hand_shows_in_the_history(office):
    office.receive(claim())
    office.now = "2019-01-01T03:00"
    before = datetime.now(UTC).replace(microsecond=0)
    (entry,) = (one for one in office.do("close", "1")["history"] if one["action"] == "closed")
    assert datetime.fromisoformat(entry["details"]["real_time"]) >= before
    assert "clock set by hand" in entry["text"]


def test_backup_and_restore_overwrite_nothing_and_take_no_damaged_file(office, tmp_path):
    office.run()
    office.do("backup", empty := tmp_path / "empty.db")
    (cut := tmp_path / "cut.db").write_bytes(empty.read_bytes()[:20_000])
    with closing(sqlite3.connect(other := tmp_path / "other.db")) as database:
        database.execute("CREATE TABLE cases (id)")
    assert [office.refusal("restore", one) for one in (cut, other, office.config)] == ["not-a-backup"] * 3
    assert office.refusal("restore", tmp_path / "none.db") == "file-missing"
    office.receive(claim())
    assert office.refusal("restore", empty) == "not-empty"
    assert office.refusal("backup", empty) == "file-exists"


def test_a_backup_of_a_desk_that_is_not_there_is_refused(office, tmp_path):
    office.configure(storage={"url": "sqlite:///mistyped.db"})
    assert office.refusal("backup", tmp_path / "backup.db") == "file-missing"


def kept(office):
    with office.desk().read_only() as work:
        return [bool(raw) for raw in work.session.scalars(select(Message.raw).order_by(Message.id))]


def test_retention_erases_only_what_has_been_over_for_that_long(office):
    office.receive(*map(numbered_claim, range(3)), mail("Lunch?", subject="Today"))
    office.do("close", "1")
    office.run("2027-04-01T09:30")
    office.do("close", "2")
    office.run("2027-04-15T09:30")
    assert kept(office) == [True] * 4
    office.configure(storage={"retention_days": 30})
    office.run()
    assert kept(office) == [True] * 4, "a rehearsal erases nothing"
    scheduler.tick(office.desk())
    assert kept(office) == [False, True, True, False]
    assert office.case("1")["fields"]["quantity"] == "100"
    assert "OST-1" in office.type("show", "1").stdout
    # The same files are still in the watched folder.
    office.run("2027-05-15T09:30")
    scheduler.tick(office.desk())
    assert kept(office) == [False, False, True, False]
    assert len(office.cases()) == len(office.sent()) == 3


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
    before = rows(office)
    assert office.do("reread") == {"messages": 5, "cases": [], "failed": []}
    assert rows(office) == before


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
