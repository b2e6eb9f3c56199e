"""Finding the event that a notice, a claim or a security is concerned by."""

from collections.abc import Container, Iterator
from datetime import date

from bot.desk.case_keys import cases_by_key, search_keys
from bot.desk.stored import as_notice
from bot.desk.unit_of_work import UnitOfWork
from bot.plain import plain
from bot.rules import joining
from bot.rules.event import DISTRIBUTIONS
from bot.rules.findings import Finding, warning
from bot.rules.forms import Notice, Status
from bot.store.states import OPEN_STATES, CaseKind
from bot.store.tables import Case

_SAME_EVENT_DAYS = 45


def find(work: UnitOfWork, notice: Notice, besides: Container[Case] = ()) -> Case | None:
    """The event that a notice is about, if the desk knows it already: one on the same day before any other."""
    events = [
        case
        for case in _latest_first(work, notice.coaf, *joining.isins(notice))
        if case not in besides
        and joining.is_about(
            notice, as_notice(case.fields), [as_notice(filed.fields) for filed in case.documents]
        )
    ]
    same_day = [case for case in events if case.fields["payment_date"] == plain(notice.payment_date)]
    return next(iter(events if notice.coaf else same_day + events), None)


def on_security(
    work: UnitOfWork, isin: str | None, coaf: str | None = None, near: date | None = None
) -> Case | None:
    """The event with that COAF, or else the latest on that security, paid around that date if one is given."""
    found = [
        case for case in _latest_first(work, isin, coaf) if isin in case.summary["isins"] or isin is None
    ]
    by_coaf = [case for case in found if coaf and coaf.upper() in {row.key for row in case.keys}]
    reorganising = [
        case for case in found if case.summary["event_type"] not in DISTRIBUTIONS and _is_near(case, near)
    ]
    return next(iter(by_coaf + reorganising), None)


def under_way(work: UnitOfWork, isin: str | None) -> Case | None:
    """An event that is announced on the security, and not yet over."""
    for case in _latest_first(work, isin):
        ends = case.result.get("maturity_date") or case.result.get("payment_date")
        is_on_it = isin in case.summary["isins"] and case.fields["status"] == Status.ACTIVE
        if (
            is_on_it
            and case.state in OPEN_STATES
            and (ends is None or date.fromisoformat(ends) >= work.today)
        ):
            return case
    return None


def warning_of(event: Case) -> Finding:
    return warning("event-under-way", other=event.reference, event_type=event.summary["event_type"])


def _latest_first(work: UnitOfWork, *keys: str | None) -> Iterator[Case]:
    return reversed(cases_by_key(work, search_keys(*keys), [CaseKind.NOTICE]))


def _is_near(case: Case, day: date | None) -> bool:
    paid_on = case.summary["due_on"]
    return not (day and paid_on) or abs(date.fromisoformat(paid_on) - day).days <= _SAME_EVENT_DAYS
