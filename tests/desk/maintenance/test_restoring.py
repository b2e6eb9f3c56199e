"""Backups, and what follows a restore."""

import itertools
import sqlite3
from contextlib import closing
from datetime import UTC, datetime

import pytest

from bot.desk.intake.processing import handle_pending
from bot.desk.intake.receiving import Arrival, receive
from bot.store.origin import Origin
from tests.support.samples import claim, letter, mail, mt564, numbered_claim, trades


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


def test_a_backup_restores_every_row_and_the_desk_goes_on(office, move, tmp_path):
    office.receive(claim(), mail(letter()), mt564(), trades({"Side": "Delivery"}), b"%PDF-\0\xff", status=1)
    office.do("close", "2")
    before, cases, sent = office.rows(), len(office.cases()), len(office.sent())
    office.do("backup", backup := tmp_path / "backup.db")
    assert backup.stat().st_mode & 0o077 == 0
    move()
    assert office.do("restore", backup) == {"in_doubt": 0}
    assert office.rows() == before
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
