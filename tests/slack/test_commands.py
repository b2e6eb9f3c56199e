import json

from bot.commands.catalogue import CALCULATIONS, DESK_COMMANDS, name_of
from bot.writers.texts import Texts
from tests.support.samples import BOND, form
from tests.support.waiting import eventually


def test_typed_text_is_read_as_it_was_meant(team):
    team.drop(form())
    for typed, answer in [
        ("calc reclaim —quantity 100 —price 3\xa0000,00 --amount 300 005,50", "5.50\xa0EUR"),
        ("CALC dates --payment-date 19/03/2027", "Thursday 18 March 2027"),
        (f"show {BOND}", "== OST-1"),
        ("set ost-1 recipient <mailto:a@b.example|a@b.example>", "To: a@b.example"),
        ("assign 1 <@U02|someone>", "Assigned to U02"),
        ("remind 1 11/03/2027 14h30 call l’agent", "11 Mar 2027 14:30"),
        ("due --days 5", "Value date, Mon 15 Mar"),
        ("status", "to review  1"),
        ("dispute 1 --reason « l’opération est dénouée »", "Only an approver"),
        ("close 1 --reason sent in error", "closed"),
        ("cses", "Did you mean /ost cases?"),
        ("calc reclam", "Did you mean /ost calc reclaim?"),
        ("calc reclaim --quantty 1", "--quantity"),
        ("show", "Usage: /ost show ID"),
        ("help calc merger", "--nav NUMBER [--onel]"),
        ("approve --help", "[--overrule REASON]"),
    ]:
        assert answer in team.operator.command(typed).words


def test_no_command_can_name_a_file_on_the_server(team):
    for typed in ["read ostbot.toml", "ingest ostbot.toml", "run", "demo"]:
        assert "There is no command" in team.operator.command(typed).words
    for typed in ["cases --config ostbot.toml", "cases --now 2030-01-01"]:
        assert "There is no option" in team.operator.command(typed).words


def test_help_lists_every_command_and_french_has_words_for_each(team):
    names = [*map(name_of, DESK_COMMANDS), *(f"calc-{name_of(one)}" for one in CALCULATIONS)]
    assert {f"help.{name}" for name in names} <= set(Texts("fr").phrases)
    listed = team.operator.command("").words
    assert all(f"/ost {name_of(command)} " in listed for command in DESK_COMMANDS)


def test_approve_shows_the_draft_before_it_acts(team):
    team.drop(form())
    assert team.approver.command("approve 1 --yes") is None
    assert "Agree to pay 5.00\xa0EUR" in team.approver.modal.words
    assert team.office.case()["state"] == "to-review"


def test_a_bare_calc_opens_a_form(team):
    person = team.operator
    person.command("calc")
    for calculation in CALCULATIONS:
        person.click(person.modal, "choose-calculation", name_of(calculation))
    person.click(person.modal, "choose-calculation", "transform")
    figures = {"transform_quantity": "22", "transform_new": "5", "transform_fraction_price": "9,00"}
    assert list(person.submit(**figures, transform_old="0")) == ["transform_old"]
    person.submit(**figures, transform_old="3")
    assert "2/3 × 9.00 = 6.00" in person.modal.words


def test_a_long_answer_comes_as_a_file(team):
    for number in range(30):
        team.drop(form(trade_reference=f"27{number:014}"))
    assert "as a file" in team.operator.command("cases --json").words
    (upload,) = eventually(lambda: team.slack.uploads)
    assert len(json.loads(upload.content)["cases"]) == 30


def test_an_unexpected_fault_gives_a_reference_and_no_detail(team, monkeypatch, caplog):
    monkeypatch.setattr("bot.desk.views.health.status", lambda work: 1 / 0)
    words = team.operator.command("status").words
    assert "division" not in words
    assert words.rstrip(".").rpartition(" ")[2] in caplog.text
