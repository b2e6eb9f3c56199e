"""The table of states, the records of the kinds, and what a case offers."""

import ast
from pathlib import Path

import pytest

import bot
from bot.desk.case_types.record import OPTIONAL_ACTIONS, Action
from bot.desk.case_types.registry import CASE_TYPES
from bot.desk.cases.offers import offered_actions
from bot.desk.cases.transitions import STATE_AFTER, TRANSITIONS, NoSuchTransition, Trigger, move
from bot.rules.fields import field_types, type_of
from bot.store.states import OPENED_BY_HAND, CaseKind, CaseState, Purpose
from bot.store.tables import Case
from bot.writers.texts import LANGUAGES, Texts
from tests.support.samples import claim


def test_only_the_table_changes_a_state():
    assigning = {
        path.name
        for path in Path(bot.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Attribute)
        and isinstance(node.ctx, ast.Store)
        and ast.unparse(node).endswith(("case.state", "parent.state", "child.state"))
    }
    assert assigning == {"transitions.py"}


def test_every_state_can_be_reached_and_every_draft_leads_to_one():
    assert {row.target for row in TRANSITIONS} == set(CaseState)
    assert set(STATE_AFTER) == set(Purpose)


def test_only_a_person_agrees_disputes_or_pays_and_nothing_follows_a_payment():
    without_a_person = {row.target for row in TRANSITIONS if isinstance(row.cause, Trigger)}
    assert without_a_person.isdisjoint({CaseState.AGREED, CaseState.DISPUTED, CaseState.PAID})
    assert not any(CaseState.PAID in row.sources for row in TRANSITIONS)


@pytest.mark.parametrize(
    ("kind", "state"), [(CaseKind.RECLAIM, CaseState.TO_REVIEW), (CaseKind.FAIL, CaseState.AGREED)]
)
def test_a_move_that_the_state_or_the_kind_forbids_changes_nothing(kind, state):
    case = Case(kind=kind, state=state)
    with pytest.raises(NoSuchTransition):
        move(case, Action.PAID, CaseState.PAID)
    assert case.state is state


def test_what_a_claim_offers_follows_its_state(office):
    def offered():
        with office.desk().read_only() as work:
            return " ".join(offered_actions(work.get_case("1")))

    office.receive(claim())
    assert offered() == "approve dispute edit correct assign close details original"
    office.do("approve", "1", "--yes")
    assert offered() == "paid correct assign close export details original"
    office.do("paid", "1")
    assert offered() == "details original"


@pytest.mark.parametrize("kind", CaseKind)
def test_every_kind_has_a_sound_record_and_its_words(kind):
    case_type = CASE_TYPES[kind]
    assert case_type.actions <= OPTIONAL_ACTIONS
    assert case_type.form or kind not in OPENED_BY_HAND.values()
    fields = field_types(case_type.form) if case_type.form else {}
    # Templates spell a value by its field's name alone, so a name has one type in all forms.
    assert [name for name, own in fields.items() if type_of(name) not in (own, str)] == []
    for language in LANGUAGES:
        keys = {f"kind.{kind}", *(f"field.{name}" for name in case_type.key_dates)}
        assert keys - Texts(language).phrases.keys() == set()
