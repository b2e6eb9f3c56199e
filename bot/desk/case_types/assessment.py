"""Everything that follows from a case's documents and corrections."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from bot.desk.approvals.drafts import ProposedDraft
from bot.desk.stored import as_findings, envelope_of
from bot.desk.summary import CaseSummary
from bot.plain import plain
from bot.rules.findings import Finding, warning
from bot.rules.forms import Leg
from bot.store.columns import Json
from bot.store.states import CaseKind, CaseState
from bot.store.tables import Case

# Corrections that concern the reply, and not the document.
REPLY_FIELDS = ("recipient", "language")


@dataclass(frozen=True)
class Assessment:
    """All that follows from a case's documents and corrections. `refresh` stores it.

    `deadlines` are the dates to be reminded of, by kind; `keys` are what the case is found by.

    `state` is set where the facts decide it, and not a person. `children` are the cases, by kind and topic,
    that this one calls for, and `rivals` the other claims on its trade.
    """

    fields: Json
    result: Json
    findings: list[Finding]
    summary: CaseSummary
    keys: set[str] = field(default_factory=set)
    deadlines: dict[str, date] = field(default_factory=dict)
    proposal: ProposedDraft | None = None
    state: CaseState | None = None
    books: Json | None = None
    children: Sequence[tuple[CaseKind, str]] = ()
    rivals: Sequence[Case] = ()


def corrected(fields: Json, corrections: Mapping[str, Any]) -> Json:
    """Apply a person's corrections to a form's plain fields, leaving those as they were.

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


def current_fields(case: Case, blank: object) -> Json:
    """Give the values of a case with one document, as corrected. One opened by hand starts from `blank`."""
    return corrected(case.documents[0].fields if case.documents else plain(blank), case.corrections)


def open_doubts(case: Case) -> list[Finding]:
    """List what the readers could not settle, less what a person has corrected since."""
    return unsettled(reader_findings(case), case.corrections)


def unsettled(found_by_reader: Iterable[Finding], corrections: Mapping[str, Any]) -> list[Finding]:
    """Drop the reader's doubts about the fields that a person has corrected."""
    return [finding for finding in found_by_reader if finding.field not in corrections]


def held_warnings(case: Case) -> Iterator[Finding]:
    """Warn of each document that waits for a person to accept or reject it."""
    for document in case.documents:
        if document.is_held:
            yield warning("held", sender=envelope_of(document.message).sender, **(document.held_for or {}))


def reader_findings(case: Case) -> list[Finding]:
    """List all that the readers found about the case's documents."""
    return [finding for document in case.documents for finding in as_findings(document.findings)]
