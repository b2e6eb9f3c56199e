"""Everything that follows from a case's documents and corrections."""

from collections.abc import Iterable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any, Self

from bot.plain import plain
from bot.rules.findings import Finding
from bot.rules.forms import Leg, Reclaim
from bot.store.columns import Json
from bot.store.states import CaseKind, CaseState, Purpose
from bot.store.tables import Case
from bot.writers.mail import Mail

# Corrections that concern the reply, and not the document.
REPLY_FIELDS = ("recipient", "language")


@dataclass(frozen=True)
class Proposal:
    """A mail that the bot would send if a person agreed."""

    purpose: Purpose
    mail: Mail


@dataclass(frozen=True, kw_only=True)
class Glance:
    """Who, what, how much and by when: all that a list of cases shows."""

    party: str | None = None
    event_type: str | None = None
    title: str | None = None
    isins: list[str] = field(default_factory=list)
    amount: Decimal | None = None
    currency: str | None = None
    due_on: date | None = None
    conditional: bool = False

    @classmethod
    def of_claim(cls, form: Reclaim, party: str | None) -> Self:
        return cls(
            party=party,
            event_type=form.event_type,
            title=form.security_name,
            isins=[form.isin] if form.isin else [],
            amount=form.claimed_amount,
            currency=form.currency,
            due_on=form.value_date,
        )


@dataclass(frozen=True)
class Assessment:
    """`deadlines` are the dates to be reminded of, by kind; `keys` are what the case is found by.

    `state` is set where the facts decide it, and not a person. `children` are the cases, by kind and topic,
    that this one calls for, and `rivals` the other claims on its trade.
    """

    fields: Json
    result: Json
    findings: list[Finding]
    glance: Glance
    keys: set[str] = field(default_factory=set)
    deadlines: dict[str, date] = field(default_factory=dict)
    proposal: Proposal | None = None
    state: CaseState | None = None
    books: Json | None = None
    children: Sequence[tuple[CaseKind, str]] = ()
    rivals: Sequence[Case] = ()


def corrected(fields: Json, corrections: Mapping[str, Any]) -> Json:
    """
    >>> corrected({"legs": [{"ratio": "2"}]}, {"legs.0.ratio": "3"})
    {'legs': [{'ratio': '3'}]}
    """
    fields = deepcopy(fields) if corrections else fields
    for path, value in corrections.items():
        match path.split("."):
            case ["legs", index, name]:
                while len(fields["legs"]) <= int(index):
                    fields["legs"].append(plain(Leg()))
                fields["legs"][int(index)][name] = value
            case [name] if name not in REPLY_FIELDS:
                fields[name] = value
    return fields


def unsettled(found_by_reader: Iterable[Finding], corrections: Mapping[str, Any]) -> list[Finding]:
    """A person's correction settles the reader's doubts about that field."""
    return [finding for finding in found_by_reader if finding.field not in corrections]


def search_keys(*identifiers: str | None) -> set[str]:
    return {identifier.upper()[:100] for identifier in identifiers if identifier}
