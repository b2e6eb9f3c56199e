"""Two processes on one PostgreSQL database, and one mailbox."""

from collections import Counter

import pytest

from bot.store.tables import Case, OutboxItem
from tests.support.faults import acknowledged, alerts, claims, count, outbox, process
from tests.support.waiting import eventually

pytestmark = [pytest.mark.usefixtures("connected"), pytest.mark.parametrize("database", ["postgresql"])]


def wait_for_replicas(office, number):
    eventually(lambda: office.log.read_text().count('"watching ') == number, seconds=60)


def reminded(smtp):
    return Counter(sent["Subject"].partition(":")[0] for sent in alerts(smtp, "value date"))


def test_both_start_on_an_empty_database_and_race_with_nothing_doubled(office, mailbox, smtp):
    office.now = "2027-03-15T09:30"
    with process(office), process(office):
        wait_for_replicas(office, 2)
        for first in range(0, 30, 5):
            mailbox.deliver(*claims(range(first, first + 5)))
        eventually(lambda: len(reminded(smtp)) == 30, seconds=60)
        office.settle()
    assert acknowledged(smtp) == Counter(range(30))
    assert set(reminded(smtp).values()) == {1}
    assert len(smtp.mails) == 60
    assert len(mailbox.mails("Brouillons")) == 30
    assert '"level": "error"' not in office.log.read_text()


def test_one_is_killed_as_it_sends_and_the_other_finishes(office, mailbox, smtp):
    office.now = "2027-03-15T09:30"
    desk = office.desk()
    mailbox.deliver(*claims(range(10)))
    smtp.hold_next()
    with process(office) as sender:
        eventually(lambda: smtp.is_holding, seconds=60)
        with process(office):
            wait_for_replicas(office, 2)
            mailbox.deliver(*claims(range(10, 20)))
            eventually(lambda: count(desk, Case) == 20)
            # A slow sender is not taken for a dead one.
            assert (len(smtp.mails), count(desk, OutboxItem, state="in-doubt")) == (1, 0)
            sender.kill()
            mailbox.deliver(*claims(range(20, 25)))
            eventually(lambda: len(reminded(smtp)) == 25, seconds=60)
            office.settle()
    assert acknowledged(smtp) == Counter(range(25))
    assert set(reminded(smtp).values()) == {1}
    assert [one["case"] for one in outbox(office, "in-doubt")] == ["OST-1"]
    assert len(alerts(smtp, "in doubt")) == 1
