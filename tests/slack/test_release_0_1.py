"""A desk that release 0.1 left in mid-work: its database, its settings and its own copy of every template."""

import json
import shutil
import tomllib
from pathlib import Path

import pytest

from bot.settings import load
from tests.support.samples import letter, mail, numbered_claim

LEFT = Path(__file__).parents[1] / "fixtures/releases/0.1-desk"
EXPECTED = json.loads((LEFT / "expected.json").read_text())
SIGNATURE = "Lutèce, since 1827."


@pytest.fixture
def office(office):
    shutil.copyfile(LEFT / "ostbot.db", office.folder / "data/ostbot.db")
    shutil.unpack_archive(LEFT / "templates.zip", office.folder / "templates")
    office.configure(**tomllib.loads((LEFT / "ostbot.toml").read_text()))
    return office


def outline(mails):
    headers = ("Message-ID", "To", "Bcc", "Subject", "References")
    return [[*map(sent.get, headers), sent.get_content()] for sent in mails]


def test_its_settings_and_its_example_load_as_they_are(office):
    shutil.copyfile(LEFT / "ostbot.toml", office.config)
    for path in (office.config, LEFT / "example.toml"):
        rights = load(path).rights
        assert (rights.operators, rights.approvers) == (("U01",), ("U02", "U03"))
    assert load(office.config).rights.person("os:desk1") == "U02"


def test_its_history_reads_word_for_word(office):
    assert {case: office.case(case)["history"] for case in EXPECTED["history"]} == EXPECTED["history"]


def test_all_that_waited_leaves_once_and_as_it_would_have(team):
    office, waited = team.office, EXPECTED["outbox"]
    office.settle()
    assert {item["purpose"] for item in waited} >= {"card", "history", "receipt", "home", "reminder-settled"}
    items = office.do("outbox", "--all")["outbox"][: len(waited)]
    assert [(item["purpose"], item["state"]) for item in items] == [
        (item["purpose"], "sent") for item in waited
    ]
    assert outline(office.sent())[: len(EXPECTED["sent"])] == EXPECTED["sent"]
    assert [draft for draft in EXPECTED["drafts"] if draft not in outline(office.drafts())] == []
    assert "Corrected" in " ".join(team.thread(team.card("OST-3")))
    assert "done" in team.posts("call claims@nordhavn.example")[0].buttons


def test_what_was_stored_and_not_yet_read_is_filed_and_answered_in_its_own_words(team):
    team.office.settle()
    assert [case["kind"] for case in team.office.cases()[4:]] == ["reclaim", "reclaim"]
    (acknowledgement,) = team.office.sent()[len(EXPECTED["sent"]) :]
    assert SIGNATURE in acknowledgement.get_content()


def test_a_first_approval_still_waits_for_a_second_person(team):
    team.approve(team.approver, "OST-2")
    assert team.office.case("OST-2")["state"] == "to-review"
    team.approve(team.second, "OST-2")
    team.office.settle()
    assert team.office.case("OST-2")["state"] == "agreed"
    assert SIGNATURE in team.office.sent()[-1].get_content()


@pytest.mark.parametrize("language", ["en", "fr"])
def test_its_templates_word_every_answer(office, language):
    (office.folder / "data/ostbot.db").unlink()
    office.configure(desk={"language": language}, slack=None)
    office.receive(numbered_claim(7), letter(), mail("Can you confirm by tonight?"))
    office.do("approve", "1", "--yes")
    office.run("2027-04-22T09:00")
    for command in ("cases", "show 1", "show 2", "due", "reminders", "outbox", "owed", "status", "report"):
        result = office.type(*command.split())
        assert (command, result.exit_code, result.stderr) == (command, 0, "")
    assert "MAIL-3" in office.type("due").stdout
    assert {"name": "templates", "outcome": "ok", "detail": ""} in office.do("doctor")["checks"]
