"""What a case offers a person just now: the buttons of its card, on any chat platform."""

from bot.desk.case_types.record import Action
from bot.desk.cases.corrections import correctable
from bot.desk.cases.exports import has_files
from bot.desk.cases.transitions import can
from bot.store.states import CaseState, Purpose
from bot.store.tables import Case


def offered_actions(case: Case) -> list[Action]:
    """List the actions that the table of transitions allows, and for which the case has something to act on."""
    draft, is_open = case.waiting_draft, not case.state.is_final
    is_dispute_drafted = draft is not None and draft.purpose is Purpose.DISPUTE
    is_held = any(document.is_held for document in case.documents)
    offers = {
        Action.ACCEPT: is_open and is_held,
        Action.REJECT: is_open and is_held,
        Action.APPROVE: can(case, Action.APPROVE) and draft and not is_dispute_drafted,
        Action.ANSWER: can(case, Action.ANSWER),
        Action.PAID: can(case, Action.PAID),
        Action.DISPUTE: can(case, Action.DISPUTE) and draft,
        Action.OVERRULE: can(case, Action.OVERRULE)
        and (is_dispute_drafted or case.state is CaseState.DISPUTED),
        Action.EDIT: is_open and draft,
        Action.CORRECT: can(case, Action.CORRECT) and correctable(case),
        Action.ASSIGN: is_open,
        Action.CLOSE: can(case, Action.CLOSE),
        Action.EXPORT: has_files(case),
        Action.DETAILS: True,
        Action.ORIGINAL: case.documents or case.replies,
    }
    return [action for action in Action if offers[action]]
