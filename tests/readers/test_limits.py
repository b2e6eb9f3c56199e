"""A part that hangs, crashes or takes all the memory costs that part only."""

import pytest

from bot import readers
from bot.files.isolation import OutOfPatience, Patience
from tests.support import troubles
from tests.support.documents import zipped
from tests.support.samples import CLAIMANT, form, mail


@pytest.fixture(autouse=True)
def _troubled_readers(monkeypatch):
    troubles.install(monkeypatch, step_seconds=3)


def outline(raw):
    return [
        (document.kind, document.part, *(finding.code for finding in document.findings))
        for document in readers.read(raw, "mail.eml").documents
    ]


@pytest.mark.parametrize(
    ("trouble", "cause"),
    [
        (troubles.HANG, "parser-timed-out"),
        (troubles.HANG_IN_THE_PARSER, "parser-timed-out"),
        (troubles.CRASH, "parser-crashed"),
        (troubles.SWELL, "over-limit"),
        (troubles.FAIL, "reading-failed"),
    ],
)
def test_a_sound_claim_is_not_lost_with_its_bad_attachment(trouble, cause, monkeypatch):
    monkeypatch.setattr("bot.files.isolation._HASTE", 1)
    raw = mail(form(), attachment=("report.txt", trouble))
    assert outline(raw) == [("reclaim", "body"), ("unreadable", "report.txt", cause)]


def test_nor_between_several():
    files = zipped({"a.txt": troubles.CRASH, "claim.txt": form(), "b.txt": troubles.CRASH})
    assert [kind for kind, *_ in outline(files)] == ["reclaim", "unreadable", "unreadable"]


def test_a_mail_that_fails_as_a_whole_keeps_its_sender_and_subject():
    reading = readers.read(mail(troubles.HANG_AT_THE_END.decode()), "mail.eml")
    assert [finding.code for finding in reading.documents[0].findings] == ["parser-timed-out"]
    assert (reading.envelope.sender, reading.envelope.subject) == (CLAIMANT, "Our claim")


def test_a_caller_may_give_up_first():
    with pytest.raises(OutOfPatience):
        readers.read(troubles.HANG, "note", patience=Patience(0.2))


def test_a_readers_fault_reaches_the_log_without_the_mails_words(caplog):
    readers.read(b"confidential " + troubles.FAIL, "note")
    assert "KeyError at" in caplog.text
    assert "confidential" not in caplog.text
