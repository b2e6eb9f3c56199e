"""What is owed to and by each counterparty, by age."""

from collections import defaultdict
from decimal import Decimal
from typing import TypedDict

from sqlalchemy import and_, or_, select

from bot.desk.case_types import our_claims
from bot.desk.unit_of_work import UnitOfWork
from bot.plain import plain
from bot.rules import matching
from bot.rules.business_days import paris_day
from bot.rules.findings import Severity
from bot.rules.money import exact_sum
from bot.store.columns import Json
from bot.store.states import CaseKind, CaseState
from bot.store.tables import Case

# Calendar days since the claim was opened.
_AGES = {"0-7": 7, "8-30": 30, "31-90": 90, "91+": None}


class Balance(TypedDict):
    """What is `owed` in one currency, "to-us" or "by-us", with one counterparty."""

    party: str
    owed: str
    currency: str | None
    claims: int
    total: str
    by_age: dict[str, str]


def balances(work: UnitOfWork) -> list[Balance]:
    """Total the outstanding claims by counterparty, direction and currency.

    A claim received counts once it is agreed; one of ours, from when it is sent until it is paid or closed.

    Neither counts while it is known to be void.
    """
    outstanding = or_(
        and_(Case.kind == CaseKind.RECLAIM, Case.state == CaseState.AGREED),
        and_(Case.kind == CaseKind.OUR_CLAIM, Case.state.in_(our_claims.OUTSTANDING)),
    )
    amounts: dict[tuple[str, str, str], dict[str, list[Decimal]]] = defaultdict(
        lambda: {age: [] for age in _AGES}
    )
    for kind, opened_at, summary, findings in work.session.execute(
        select(Case.kind, Case.opened_at, Case.summary, Case.findings).where(outstanding)
    ):
        if _is_void(kind, findings):
            continue
        days = (work.today - paris_day(opened_at)).days
        age = next(name for name, most in _AGES.items() if most is None or days <= most)
        direction = "to-us" if kind is CaseKind.OUR_CLAIM else "by-us"
        amounts[summary["party"] or "?", direction, summary["currency"] or ""][age].append(
            Decimal(summary["amount"] or 0)
        )
    return [
        {
            "party": party,
            "owed": direction,
            "currency": currency or None,
            "claims": sum(map(len, by_age.values())),
            "total": plain(exact_sum(amount for some in by_age.values() for amount in some)),
            "by_age": plain({age: exact_sum(some) for age, some in by_age.items()}),
        }
        for (party, direction, currency), by_age in sorted(amounts.items())
    ]


def _is_void(kind: CaseKind, findings: list[Json]) -> bool:
    errors = {finding["code"] for finding in findings if finding["severity"] == Severity.ERROR}
    return not errors.isdisjoint({"no-longer-owed"} if kind is CaseKind.OUR_CLAIM else matching.NOTHING_OWED)
