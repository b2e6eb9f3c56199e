"""A case in one line: who, what, how much and by when."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NotRequired, Self, TypedDict, cast

from bot.desk.stored import envelope_of
from bot.plain import plain
from bot.rules.forms import Reclaim
from bot.store.tables import Case


@dataclass(frozen=True, kw_only=True)
class CaseSummary:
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
        """Sum up a claim with this counterparty, whichever of us claims."""
        return cls(
            party=party,
            event_type=form.event_type,
            title=form.security_name,
            isins=[form.isin] if form.isin else [],
            amount=form.claimed_amount,
            currency=form.currency,
            due_on=form.value_date,
        )


class _StoredSummary(TypedDict):
    """A `CaseSummary` as its case keeps it."""

    party: str | None
    event_type: str | None
    title: str | None
    isins: list[str]
    amount: str | None
    currency: str | None
    due_on: str | None
    conditional: NotRequired[bool]


class SummaryView(_StoredSummary):
    """A case in a list. `errors` are the codes of its findings that are errors."""

    id: str
    kind: str
    state: str
    opened_at: str
    assignee: str | None
    errors: list[str]


def summary_of_message(case: Case, isins: list[str] | None = None) -> CaseSummary:
    """Sum up a case that has no form by the sender and subject of its message."""
    message = case.documents[0].message
    envelope = envelope_of(message)
    return CaseSummary(party=envelope.sender, title=envelope.subject or message.name, isins=isins or [])


def summary_view(case: Case) -> SummaryView:
    """Show a case as a list does."""
    return {
        "id": case.reference,
        "kind": case.kind.value,
        "state": case.state.value,
        "opened_at": plain(case.opened_at),
        "assignee": case.assignee,
        **cast(_StoredSummary, case.summary),
        "errors": list(
            dict.fromkeys(finding["code"] for finding in case.findings if finding["severity"] == "error")
        ),
    }
