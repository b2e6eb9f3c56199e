import os
from contextlib import closing
from pathlib import Path

import pytest

from bot import readers
from bot.desk import intake
from bot.desk.read_ahead import ReadAhead
from bot.resources import shipped
from tests.support.samples import numbered_claim
from tests.support.waiting import eventually

EXAMPLES = [path.read_bytes() for path in sorted((shipped("examples") / "inbox").iterdir())]


def stored(office, messages):
    desk = office.desk()
    with desk.work() as work:
        return desk, [
            intake.receive(work, intake.Arrival(raw, "mail.eml", {})).message_id for raw in messages
        ]


def children():
    return {pid for path in Path("/proc/self/task").glob("*/children") for pid in path.read_text().split()}


def crash(*_):
    os.abort()


def test_it_gives_the_usual_readings_and_leaves_the_damaged_and_the_large_to_the_usual_way(office):
    desk, numbers = stored(office, [*EXAMPLES, numbered_claim(1) + b"\r\n" * 200_000])
    ready = {}
    with closing(ReadAhead(desk)) as ahead:
        ahead.start(numbers)
        eventually(lambda: ready.update(ahead.finished()) or ready)
    assert list(ready.values()) == [readers.read(raw, "mail.eml") for raw in EXAMPLES[:4]]


@pytest.mark.parametrize("reader", [readers.read_the_sound, crash])
def test_a_backlog_is_filed_in_order_whatever_becomes_of_the_second_process(office, monkeypatch, reader):
    monkeypatch.setattr(readers, "read_the_sound", reader)
    monkeypatch.setattr(intake, "_BATCH", 5)
    desk, numbers = stored(office, map(numbered_claim, range(150)))
    before = children()
    assert intake.handle_pending(desk) == numbers
    assert children() == before
    with desk.look() as work:
        references = [work.case(str(number)).fields["trade_reference"] for number in numbers]
    assert [int(one[-3:]) for one in references] == list(range(150))
