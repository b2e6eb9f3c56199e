"""A case that no document starts: a person opens it, and gives its values as corrections."""

from collections.abc import Mapping, Sequence

from bot.desk import history
from bot.desk.cases.corrections import correct
from bot.desk.cases.opening import create_case
from bot.desk.cases.refresh import refresh
from bot.desk.unit_of_work import UnitOfWork
from bot.errors import Refused
from bot.store.states import CaseKind
from bot.store.tables import Case


def open_by_hand(work: UnitOfWork, kind: CaseKind, assignments: Sequence[str]) -> Case:
    """Open a case of this kind, with these values."""
    values = assigned(assignments)
    case = create_case(work, kind)
    work.record(case, history.Opened())
    refresh(work, case)
    fill(work, case, values)
    return case


def assigned(assignments: Sequence[str]) -> dict[str, str]:
    """Read FIELD=VALUE words as values by field. A word without "=" continues the value before it."""
    values: dict[str, str] = {}
    for word in assignments:
        field, is_new, value = word.partition("=")
        if is_new:
            values[field] = value
        elif values:
            values[next(reversed(values))] += f" {word}"
        else:
            raise Refused("not-an-assignment", text=word)
    return values


def fill(work: UnitOfWork, case: Case, values: Mapping[str, str]) -> None:
    """Correct several fields at once."""
    for field, value in values.items():
        correct(work, case, field, value, then_refresh=False)
    refresh(work, case)
