"""Reminders and digests keep to Paris time, whatever the clocks and the host do."""

import os
import subprocess
from datetime import UTC, datetime, timedelta

import pytest

from bot.desk import scheduler
from bot.store.tables import OutboxItem
from tests.support.faults import TEAM, health
from tests.support.office import OSTBOT
from tests.support.samples import claim, letter
from tests.support.waiting import eventually, free_port


@pytest.fixture(autouse=True)
def _with_a_team(office):
    office.configure(desk={"team": [TEAM]})


@pytest.mark.parametrize(
    ("friday", "value_date", "expected"),
    [
        ("2026-03-27", "30/03/2026", ["Fri 07:30", "Fri 08:00", "Mon 06:30", "Mon 07:00"]),
        ("2026-10-23", "26/10/2026", ["Fri 06:30", "Fri 07:00", "Mon 07:30", "Mon 08:00"]),
    ],
    ids=["spring", "autumn"],
)
def test_over_a_clock_change_each_goes_once_at_its_paris_hour(office, friday, value_date, expected):
    office.configure(reminders={"lead_days": {"value_date": [1, 0]}})
    office.now = f"{friday}T00:00"
    office.receive(claim(value_date=value_date))
    desk, start = office.desk(), datetime.fromisoformat(friday).replace(tzinfo=UTC)
    for step in range(4 * 48):
        desk.clock = lambda step=step: start + timedelta(minutes=30 * step)
        scheduler.tick(desk)
    with desk.read_only() as work:
        told = work.session.query(OutboxItem).filter_by(recipient=TEAM).order_by(OutboxItem.id).all()
    assert [one.purpose for one in told] == ["digest", "reminder"] * 2
    assert [f"{one.created_at:%a %H:%M}" for one in told] == expected


def test_after_days_of_downtime_there_is_one_digest_and_one_reminder_a_date(office):
    office.now = "2027-04-12T07:00"
    office.receive(letter())
    before = len(office.sent())
    office.run("2027-04-27T11:00")
    office.run("2027-04-27T11:01")
    *late, digest = (sent["Subject"] for sent in office.sent()[before:])
    assert [subject.partition(" was")[0] for subject in late] == [
        "[Late] OST-1: record date",
        "[Late] OST-1: payment date",
    ]
    assert "27 April" in digest


def test_a_host_where_it_is_still_yesterday_reminds_at_the_same_instant(office):
    def run(at):
        command = [OSTBOT, "run", "--once", "--config", office.config, "--now", at]
        subprocess.run(
            command, env={**os.environ, "TZ": "Pacific/Pago_Pago"}, check=True, capture_output=True
        )
        return [sent["Subject"] for sent in office.sent() if sent["To"] == TEAM]

    office.configure(reminders={"digest": False})
    (office.folder / "data/inbox/claim").write_bytes(claim())
    assert run("2027-03-15T08:59") == []
    (subject,) = run("2027-03-15T09:00")
    assert subject.startswith("OST-1: value date today")
    assert [one["due_at"] for one in office.do("reminders", "--all")["reminders"]] == [
        "2027-03-15T08:00:00+00:00"
    ]


def test_a_chore_that_fails_costs_no_reminder_and_shows_in_the_health_check(office, monkeypatch):
    office.configure(monitoring={"port": (port := free_port())})
    office.receive(claim())
    monkeypatch.setattr(scheduler, "_redraft_forms", lambda _desk: 1 / 0)
    office.now = "2027-03-15T09:00"
    with office.running() as service:
        eventually(lambda: health(port)[1]["stalled"] == ["clock"])
        assert health(port)[0] == 503
        assert "reminded" in [entry["action"] for entry in office.case()["history"]]
        monkeypatch.setattr(scheduler, "_redraft_forms", lambda _desk: None)
        service.tick()
        assert health(port)[0] == 200
