"""The one table of how a case moves between states. Every change of state goes through `move`.

A case starts in `to-review`. `paid` and `closed` are final; all the other states are open.
"""

from collections.abc import Callable, Iterator
from enum import StrEnum
from typing import NamedTuple

from bot.desk.case_types.record import OPTIONAL_ACTIONS, Action
from bot.desk.case_types.registry import case_type_of
from bot.desk.stored import errors_of
from bot.store.states import OPEN_STATES, CaseKind, Purpose
from bot.store.states import CaseState as State
from bot.store.tables import Case


class Trigger(StrEnum):
    """What moves a case when no person does."""

    ASSESSMENT = "assessment"
    UNDELIVERED = "undelivered"
    NEW_NOTICE = "new-notice"


class Transition(NamedTuple):
    """This cause takes a case from any of these states to that one, if `when` holds of the case."""

    cause: Action | Trigger
    sources: frozenset[State]
    target: State
    when: Callable[[Case], object] = lambda _case: True


class NoSuchTransition(Exception):
    """The code asked for a move that the table lacks. It is a fault of the program, never of a person."""


def _we_have_claimed(case: Case) -> bool:
    return case.kind is CaseKind.OUR_CLAIM and bool(case.sent_drafts)


_OPEN = frozenset(OPEN_STATES)
_TO_REVIEW = frozenset({State.TO_REVIEW})
_AGREED = frozenset({State.AGREED})
_CLOSED = frozenset({State.CLOSED})
_UNDECIDED = frozenset({State.TO_REVIEW, State.AWAITING_REPLY, State.DISPUTED})
_ANSWERED = frozenset({State.AGREED, State.AWAITING_REPLY, State.DISPUTED})

TRANSITIONS = (
    # A draft is sent: `STATE_AFTER` says which of these it is.
    Transition(Action.APPROVE, _TO_REVIEW, State.AGREED),
    Transition(Action.APPROVE, _TO_REVIEW, State.AWAITING_REPLY),
    Transition(Action.APPROVE, _OPEN, State.SENT),
    Transition(Action.APPROVE, _OPEN, State.NOTIFIED),
    Transition(Action.DISPUTE, _UNDECIDED, State.DISPUTED),
    Transition(Action.DISPUTE, _TO_REVIEW, State.AWAITING_REPLY),
    # An error that appears after we agreed stops the payment, until it is overruled.
    Transition(Action.OVERRULE, _UNDECIDED, State.TO_REVIEW),
    Transition(Action.OVERRULE, _AGREED, State.TO_REVIEW, when=errors_of),
    Transition(Action.ANSWER, _OPEN, State.AGREED, when=_we_have_claimed),
    Transition(Action.ANSWER, _OPEN, State.DISPUTED, when=_we_have_claimed),
    # A counterparty may well pay without a word.
    Transition(Action.PAID, _AGREED, State.PAID),
    Transition(Action.PAID, _OPEN, State.PAID, when=_we_have_claimed),
    Transition(Action.CORRECT, _OPEN, State.TO_REVIEW),
    Transition(Action.CLOSE, _OPEN, State.CLOSED),
    Transition(Trigger.UNDELIVERED, _ANSWERED, State.TO_REVIEW),
    Transition(Trigger.NEW_NOTICE, _CLOSED, State.TO_REVIEW),
    # The facts never agree, dispute or pay: only a person does.
    Transition(Trigger.ASSESSMENT, _OPEN, State.TO_REVIEW),
    Transition(Trigger.ASSESSMENT, _OPEN, State.UNDER_WAY),
    Transition(Trigger.ASSESSMENT, _OPEN, State.NOTIFIED),
    Transition(Trigger.ASSESSMENT, _OPEN, State.SENT),
    Transition(Trigger.ASSESSMENT, _OPEN, State.COUNTED),
    Transition(Trigger.ASSESSMENT, _OPEN, State.CANCELLED),
    Transition(Trigger.ASSESSMENT, _OPEN, State.CLOSED),
)

STATE_AFTER = {
    Purpose.AGREEMENT: State.AGREED,
    Purpose.DISPUTE: State.DISPUTED,
    Purpose.REQUEST: State.AWAITING_REPLY,
    Purpose.CLAIM: State.AWAITING_REPLY,
    Purpose.PAPER: State.SENT,
    Purpose.CLIENT_NOTICE: State.NOTIFIED,
}


def can(case: Case, cause: Action | Trigger) -> bool:
    """Tell whether the table has any move for this cause, given the case's kind and state."""
    return any(_targets(case, cause))


def move(case: Case, cause: Action | Trigger, target: State) -> None:
    """Change the case's state. Ask `can` first wherever a person needs to be told why not."""
    if target not in _targets(case, cause):
        raise NoSuchTransition(f"{case.kind}: {cause} cannot lead from {case.state} to {target}")
    case.state = target


def _targets(case: Case, cause: Action | Trigger) -> Iterator[State]:
    if cause in OPTIONAL_ACTIONS and cause not in case_type_of(case).actions:
        return
    for row in TRANSITIONS:
        if row.cause is cause and case.state in row.sources and row.when(case):
            yield row.target
