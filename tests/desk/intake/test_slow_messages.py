"""No document makes the desk wait, and none changes the order of what must stay in order."""

from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

from bot.desk.intake.processing import handle_pending
from bot.desk.intake.receiving import Arrival, receive
from bot.store.origin import Origin
from tests.support import troubles
from tests.support.samples import claim, form, mail, mt564, numbered_claim, trades
from tests.support.waiting import eventually


@pytest.fixture
def release(monkeypatch, tmp_path):
    """The file whose appearance ends the slow readings."""
    troubles.install(monkeypatch)
    yield (path := tmp_path / "release")
    path.touch()


def stored(office, *messages):
    desk = office.desk()
    with desk.work() as work:
        for raw in messages:
            receive(work, Arrival(raw.encode() if isinstance(raw, str) else raw, "mail", Origin()))
    return desk


def slow(release, body="See the report.", **headers):
    return mail(body, attachment=("report.txt", troubles.slow_until(release).encode()), **headers)


def kinds(office):
    return [case["kind"] for case in office.cases()]


def test_a_claim_passes_slow_messages_and_a_notice_and_the_books_keep_their_turn(office, release):
    first = slow(release, mt564())
    stored(office, first, slow(release), mt564(record="20270308", sent="20270302"), trades({}), claim())
    with office.running():
        eventually(office.sent)
        assert kinds(office) == ["reclaim"]
        release.touch()
        office.settle()
    assert kinds(office) == ["reclaim", "notice", "books"]
    assert office.case("2")["fields"]["record_date"] == "2027-03-08"
    assert "books-checked" in office.codes("1")


def test_a_follow_up_waits_for_the_mail_that_it_answers(office, release):
    first = slow(release, form(), Message_ID="<1@n.example>")
    stored(office, first, mail("Any news?", In_Reply_To="<1@n.example>"), numbered_claim(2))
    with office.running():
        eventually(office.sent)
        release.touch()
        office.settle()
    assert "reply-received" in office.codes("2")


def test_one_pass_sends_the_acknowledgement_while_it_still_reads(office, release):
    with ThreadPoolExecutor() as threads:
        running = threads.submit(office.receive, slow(release), claim())
        try:
            eventually(office.sent)
        finally:
            release.touch()
    assert "Messages read: 2" in running.result()
    assert len(office.sent()) == 1


def test_a_stop_abandons_a_slow_message_which_is_read_at_the_next_start(office, release):
    desk, stop = stored(office, slow(release, form()), numbered_claim(2)), Event()
    assert handle_pending(desk, stop.is_set, meanwhile=stop.set) == [2]
    release.touch()
    assert handle_pending(desk) == [1]
    assert kinds(office) == ["reclaim", "reclaim"]


def test_more_than_a_batch_of_waiting_notices_hides_no_claim(office, release, monkeypatch):
    monkeypatch.setattr("bot.desk.intake.processing._BATCH", 2)
    notices = [mt564(sent=f"202702{day:02}") for day in range(1, 10)]
    desk, stop = stored(office, slow(release), *notices, claim()), Event()
    assert handle_pending(desk, stop.is_set, meanwhile=stop.set) == [11]


def test_a_backlog_is_filed_in_order(office, monkeypatch):
    monkeypatch.setattr("bot.desk.intake.processing._BATCH", 5)
    desk = stored(office, *map(numbered_claim, range(60)))
    assert handle_pending(desk) == list(range(1, 61))
    with desk.read_only() as work:
        references = [work.get_case(str(number)).fields["trade_reference"] for number in range(1, 61)]
    assert [int(reference[-3:]) for reference in references] == list(range(60))
