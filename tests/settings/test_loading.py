import re
from pathlib import Path

import pytest

from bot.errors import SettingsError
from bot.settings import load

EXAMPLE = Path(__file__).parents[2] / "config/ostbot.example.toml"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('[desk]\nadress = "a@b.example"', "desk.adress: no such setting; did you mean address?"),
        ('[desk]\naddress = "ost"', 'desk.address: "ost" is not a mail address'),
        ('[desk]\nteam = "a@b.example"', "desk.team: write a list"),
        ('[mailbox]\nhost = "h"', "write the section as [[mailbox]]"),
        ('[[mailbox]]\nhost = "h"', "mailbox[1].user: this setting is required"),
        ('[[mailbox]]\nhost = "h"\nuser = "u"\npassword = "p"', "did you mean password_env?"),
        ('[[mailbox]]\nhost = "h"\nuser = "u"\nca_file = "no.pem"', "no.pem does not exist"),
        ('[smtp]\nhost = "h"', "needs a sender"),
        ('[smtp]\nhost = "h"\nuser = "u"\nsecurity = "none"', "never sent in the clear"),
        ('[storage]\nurl = "mysql://h/d"', "storage.url: write sqlite:///PATH"),
        ('[reminders]\nat = "17:00"', "before the 12:00 cut-off of last_trading_date"),
        ('[slack]\nchannel = "C01"\nbase_url = "http://localhost:1@else.example/"', "give an https address"),
        ('[slack]\napprovers = ["U02"]\n[rights]\napprovers = []', "approvers is also set under [slack]"),
        ("[desk", "is not valid TOML"),
    ],
)
def test_a_wrong_setting_is_named_with_its_fix(tmp_path, content, message):
    (path := tmp_path / "desk.toml").write_text(content)
    with pytest.raises(SettingsError, match=re.escape(message)):
        load(path)


def test_relative_paths_start_at_the_file(tmp_path):
    (folder := tmp_path / "elsewhere").mkdir()
    (folder / "desk.toml").touch()
    settings = load(folder / "desk.toml")
    assert settings.storage.url == f"sqlite:///{folder}/data/ostbot.db"
    assert settings.folders.inbox == folder / "data/inbox"


def test_the_example_s_commented_values_are_the_defaults(tmp_path):
    example = EXAMPLE.read_text()
    without_a_default = "templates|ca_file|drafts|dmarc|retention"
    (tmp_path / "as-is.toml").write_text(example)
    (tmp_path / "full.toml").write_text(re.sub(rf"(?m)^# (?!{without_a_default})(\w+ = )", r"\1", example))
    assert load(tmp_path / "full.toml").model_dump() == load(tmp_path / "as-is.toml").model_dump()


@pytest.mark.parametrize(
    "content",
    [
        '[rights]\noperators = ["U01"]\napprovers = ["U02"]\nsame_person = {"os:desk1" = "U02"}',
        '[slack]\noperators = ["U01"]\napprovers = ["U02"]\nsame_person = {"os:desk1" = "U02"}',
        '[slack]\napprovers = ["U02"]\n[rights]\noperators = ["U01"]\nsame_person = {"os:desk1" = "U02"}',
    ],
)
def test_rights_are_the_same_in_their_own_section_and_under_slack(tmp_path, content):
    (path := tmp_path / "desk.toml").write_text(content)
    rights = load(path).rights
    assert (rights.operators, rights.approvers, rights.person("os:desk1")) == (("U01",), ("U02",), "U02")
