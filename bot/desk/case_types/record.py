"""The record that says all that is particular to one kind of case."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from bot.desk.books.replacing import ExportedLegs
from bot.desk.case_types.assessment import REPLY_FIELDS, Assessment
from bot.desk.unit_of_work import UnitOfWork
from bot.errors import Refused
from bot.store.states import CaseKind
from bot.store.tables import Case

NOT_CORRECTABLE = frozenset({"legs", "source", "options", "other_proceeds"})


class Action(StrEnum):
    """What a person can do with a case, in the order in which a card offers it."""

    ACCEPT = "accept"
    REJECT = "reject"
    APPROVE = "approve"
    ANSWER = "answer"
    PAID = "paid"
    DISPUTE = "dispute"
    OVERRULE = "overrule"
    EDIT = "edit"
    CORRECT = "correct"
    ASSIGN = "assign"
    CLOSE = "close"
    EXPORT = "export"
    DETAILS = "details"
    ORIGINAL = "original"


# Any case offers the others, whenever it has what they act on: a draft, a held document, a value to correct.
OPTIONAL_ACTIONS = frozenset({Action.ANSWER, Action.PAID, Action.DISPUTE, Action.OVERRULE})


class ExportFile(NamedTuple):
    """A file that a case gives. The case's id is put before its `name`."""

    name: str
    content: bytes


# An exporter yields its files, the refusal of any that the rest can do without, and the instructions to record.
Exports = Iterator[ExportFile | Refused | ExportedLegs]
Exporter = Callable[[UnitOfWork, Case], Exports]


def every_field(case: Case) -> list[str]:
    """List the fields of the case's form, and those of its reply: what most kinds let a person correct."""
    return [*(name for name in case.fields if name not in NOT_CORRECTABLE), *REPLY_FIELDS]


@dataclass(frozen=True, kw_only=True)
class CaseType:
    """One kind of case: its form, its assessment, its actions and its exports."""

    kind: CaseKind

    form: type | None = None
    """The dataclass of its values. With none, there is nothing to correct."""
    correctable: Callable[[Case], list[str]] = every_field
    """The fields that a person may set."""
    never_blank: frozenset[str] = frozenset()
    """The fields that a person may not empty."""
    is_reopened_by: Callable[[Case, str], bool] = lambda _case, _field: False
    """Whether a correction of this field voids what was decided, and sends the case back to review."""

    assess: Callable[[UnitOfWork, Case], Assessment]
    """Works out all that follows from the case's documents and corrections. It changes nothing."""
    follows_events: bool = False
    """Whether it is assessed again when an event that shares one of its keys changes."""
    follows_books: bool = False
    """Whether it is assessed again when positions or trades arrive on an ISIN among its keys."""

    actions: frozenset[Action] = frozenset()
    """Those of the `OPTIONAL_ACTIONS` that it has. `cases.transitions` says in which states."""
    is_acknowledged: bool = False
    """Whether the sender of its document is told that it arrived."""

    exporters: tuple[Exporter, ...] = ()
    """What `export` writes, besides the attachments of its draft."""
    has_exports: Callable[[Case], bool] = lambda _case: True
    """Whether they have anything to write just now. It is asked for each card, so it must be quick."""

    key_dates: tuple[str, ...] = ()
    """The dates that its card shows, from its fields or its result."""
    card_lists_values: bool = False
    """Whether its card also gives the working or, if there is none, every value."""
