"""The service while its process, its links, its database or its disk fail."""

import random
import subprocess
from collections import Counter
from contextlib import suppress

import pytest

from bot.mail import imap
from bot.store.tables import Case, Message, Outage, OutboxItem
from tests.support.faults import Wire, acknowledged, alerts, claims, count, health, outbox, process
from tests.support.waiting import eventually, free_port, is_listening

pytestmark = pytest.mark.usefixtures("connected")
on_both_databases = pytest.mark.parametrize("database", ["sqlite", "postgresql"])

KILLS = 4
WAVE = 12


@on_both_databases
def test_kills_in_a_backlog_lose_nothing_and_double_nothing(office, mailbox, smtp, database):
    desk, chance, total = office.desk(), random.Random(database), KILLS * WAVE

    def steps_done():
        """Each claim is stored, filed, acknowledged, and has its draft copied."""
        return count(desk, Message) + count(desk, Case) + len(smtp.raw) + copied()

    def copied():
        return count(desk, OutboxItem, channel="drafts", state="sent")

    for kill in range(KILLS):
        mailbox.deliver(*claims(range(kill * WAVE, (kill + 1) * WAVE)))
        # One point in each quarter of a wave's work.
        point = 4 * WAVE * kill + WAVE * kill + chance.randrange(1, WAVE)
        with process(office):
            eventually(lambda point=point: steps_done() >= point, seconds=60)
        assert count(desk, OutboxItem, channel="mail", state="sending") <= 1
    office.run()

    doubtful = outbox(office, "in-doubt")
    assert len(doubtful) <= KILLS
    assert count(desk, OutboxItem, purpose="delivery-trouble") == len(doubtful)
    unknown = {
        int(one["body"].partition("for trade 27")[2][:14])
        for one in doubtful
        if "for trade 27" in one["body"]
    }
    assert set(acknowledged(smtp).values()) == {1}
    assert acknowledged(smtp).keys() | unknown == set(range(total))
    assert count(desk, Case) == count(desk, Message, outcome="filed") == total
    assert len(mailbox.mails("Brouillons")) == total


@on_both_databases
def test_a_mail_in_hand_at_a_kill_is_shown_to_a_person_who_resends_or_dismisses_it(office, mailbox, smtp):
    for numbers in ([0], [1, 2]):
        mailbox.deliver(*claims(numbers))
        smtp.hold_next()
        with process(office):
            eventually(lambda: smtp.is_holding, seconds=60)
        smtp.release()
        office.run()
    first, second = outbox(office, "in-doubt")
    assert acknowledged(smtp) == {0: 1, 1: 1, 2: 1}
    assert [sent["Subject"] for sent in alerts(smtp)] == [f"OST-{n}: delivery in doubt" for n in (1, 2)]
    assert f"outbox --resend {first['id']}" in alerts(smtp)[0].get_content()

    office.do("outbox", "--resend", first["id"])
    office.do("outbox", "--dismiss", second["id"])
    office.run()
    assert acknowledged(smtp) == {0: 2, 1: 1, 2: 1}
    assert outbox(office, "in-doubt") == []


def test_a_mailbox_that_goes_silent_is_left_for_a_new_link(office, mailbox, smtp, monkeypatch, caplog):
    monkeypatch.setattr(imap, "_TIMEOUT", 1)
    wire = Wire(mailbox.server.port)
    office.configure(mailbox=[{**mailbox.settings, "start": "all", "port": wire.port}])
    mailbox.deliver(*claims([1]))
    with wire.plugged_in(), office.running():
        eventually(lambda: acknowledged(smtp))
        office.settle()
        wire.go_silent()
        mailbox.deliver(*claims([2]))
        eventually(lambda: 2 in acknowledged(smtp))
    assert "timed out" in caplog.text
    assert acknowledged(smtp) == {1: 1, 2: 1}


def test_an_unreachable_mailbox_raises_one_alert_and_one_all_clear(office, mailbox, smtp):
    wire = Wire(mailbox.server.port)
    office.configure(mailbox=[{**mailbox.settings, "start": "all", "port": wire.port}])
    mailbox.deliver(*claims([1]))
    for minute, expected in ((30, 0), (34, 0), (35, 1), (59, 1)):
        office.run(f"2027-03-10T09:{minute}", status=1)
        assert len(alerts(smtp)) == expected
    with wire.plugged_in():
        office.run()
        office.run()
    alert, all_clear = alerts(smtp)
    assert "cannot reach" in alert["Subject"]
    assert "09:30" in alert.get_content()
    assert "check mailbox.host" in alert.get_content()
    assert all_clear["Subject"].endswith("again")
    assert acknowledged(smtp) == {1: 1}


def test_the_running_service_reports_an_outage_and_its_end(office, mailbox, smtp):
    wire, port = Wire(mailbox.server.port), free_port()
    office.configure(
        mailbox=[{**mailbox.settings, "port": wire.port}], monitoring={"port": port, "alert_after_minutes": 0}
    )
    with office.running():
        eventually(lambda: alerts(smtp))
        status, body = health(port)
        assert (status, body["status"], len(body["links_down"])) == (200, "degraded", 1)
        with wire.plugged_in():
            eventually(lambda: alerts(smtp, "again"))
            assert health(port)[1]["status"] == "ok"
            assert len(alerts(smtp)) == 2


def test_a_mailbox_taken_out_of_the_settings_is_no_longer_an_outage(office, mailbox):
    office.configure(mailbox=[{**mailbox.settings, "user": "gone@lutece.example", "port": free_port()}])
    office.run(status=1)
    assert office.do("status")["outages"]
    office.configure(mailbox=[mailbox.settings])
    desk = office.desk()
    with office.running():
        eventually(lambda: not count(desk, Outage))


@pytest.mark.parametrize("database", ["postgresql"])
def test_the_service_outlives_a_crash_of_postgresql(office, mailbox, smtp, postgres):
    office.configure(monitoring={"port": (port := free_port())})
    mailbox.deliver(*claims(range(3)))
    smtp.hold_next()
    with process(office) as service:
        eventually(lambda: smtp.is_holding, seconds=60)
        postgres.crash()
        try:
            smtp.release()
            mailbox.deliver(*claims([3]))
            status, body = health(port)
            assert (status, body["database"]) == (503, False)
            eventually(lambda: "mail failed" in office.log.read_text())
            assert office.refusal("status") == "wrong-setting"
        finally:
            postgres.start()
        eventually(lambda: len(acknowledged(smtp)) == 4 and alerts(smtp, "in doubt"), seconds=60)
        eventually(lambda: health(port)[0] == 200)
        assert service.poll() is None
    assert acknowledged(smtp) == Counter(range(4))
    assert [one["case"] for one in outbox(office, "in-doubt")] == ["OST-1"]


@pytest.fixture
def small_disk(tmp_path, office):
    (folder := tmp_path / "disk").mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=8m", "tmpfs", folder]).returncode:
        pytest.skip("needs the right to mount a tmpfs")
    yield folder
    office.close()
    subprocess.run(["umount", "--lazy", folder], check=True)


def fill(disk):
    with suppress(OSError):
        (disk / "filler").write_bytes(bytes(9_000_000))
    return disk / "filler"


def test_a_full_disk_fails_the_health_check_and_loses_nothing(office, mailbox, smtp, small_disk):
    office.configure(
        storage={"url": f"sqlite:///{small_disk}/desk.db"}, monitoring={"port": (port := free_port())}
    )
    mailbox.deliver(*claims([0]))
    with process(office):
        eventually(lambda: is_listening(port) and acknowledged(smtp), seconds=60)
        office.settle()
        filler = fill(small_disk)
        mailbox.deliver(*claims(range(1, 6)))
        eventually(lambda: "disk is full" in office.log.read_text())
        eventually(lambda: health(port)[0] == 503)
        assert acknowledged(smtp) == {0: 1}
        filler.unlink()
        eventually(lambda: len(acknowledged(smtp)) == 6 and health(port)[0] == 200, seconds=60)
    assert acknowledged(smtp) == Counter(range(6))
    assert [case["kind"] for case in office.cases()] == ["reclaim"] * 6


@on_both_databases
def test_a_backup_that_does_not_fit_leaves_no_file(office, mailbox, small_disk):
    mailbox.deliver(*claims(range(10)))
    office.run()
    office.do("backup", whole := office.folder / "whole.db")
    size = whole.stat().st_size
    filler = fill(small_disk)
    # The middle one has room for a write-ahead log, and not for the file that it must then be moved into.
    for room in (size // 2, size * 3 // 2, size * 5 // 2):
        with filler.open("r+b") as file:
            file.truncate(8 * 2**20 - room)
        backup = small_disk / "backup.db"
        if office.type("backup", backup).exit_code == 0:
            assert backup.stat().st_size == size
            backup.unlink()
        assert list(small_disk.iterdir()) == [filler]
