"""The events that the desk knows: finding the one that concerns a notice or a security, and reading its terms."""

from collections.abc import Container, Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal

from bot.desk import history
from bot.desk.case_keys import cases_by_key, search_keys
from bot.desk.stored import as_notice
from bot.desk.unit_of_work import UnitOfWork
from bot.plain import plain
from bot.rules import joining
from bot.rules.business_days import paris_day
from bot.rules.event import DISTRIBUTIONS, Event
from bot.rules.findings import Finding, warning
from bot.rules.forms import Leg, Notice, Option, Status
from bot.store.states import OPEN_STATES, CaseKind
from bot.store.tables import Case, FiledDocument

_SAME_EVENT_DAYS = 45


def find(work: UnitOfWork, notice: Notice, besides: Container[Case] = ()) -> Case | None:
    """Find the event that a notice is about, if the desk knows it: one on the same day before any other."""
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
    """Find the event with that COAF, or else the latest on that security, paid around that date if one is given."""
    found = [
        case for case in _latest_first(work, isin, coaf) if isin in case.summary["isins"] or isin is None
    ]
    by_coaf = [case for case in found if coaf and coaf.upper() in {row.key for row in case.keys}]
    reorganising = [
        case for case in found if case.summary["event_type"] not in DISTRIBUTIONS and _is_near(case, near)
    ]
    return next(iter(by_coaf + reorganising), None)


def under_way(work: UnitOfWork, isin: str | None) -> Case | None:
    """Find an event that is announced on the security, and not yet over."""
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
    """Warn another case that this event is under way on its security."""
    return warning("event-under-way", other=event.reference, event_type=event.summary["event_type"])


def _latest_first(work: UnitOfWork, *keys: str | None) -> Iterator[Case]:
    return reversed(cases_by_key(work, search_keys(*keys), [CaseKind.NOTICE]))


def _is_near(case: Case, day: date | None) -> bool:
    paid_on = case.summary["due_on"]
    return not (day and paid_on) or abs(date.fromisoformat(paid_on) - day).days <= _SAME_EVENT_DAYS


def buyer_protection_of(case: Case) -> date | None:
    """Give the event's buyer protection date, if it has options."""
    election = case.result.get("election")
    return date.fromisoformat(election["buyer_protection_date"]) if election else None


def event_of(work: UnitOfWork, case: Case, notice: Notice | None = None) -> Event:
    """Give an event's case as the rules take it, with the desk's settings and a person's corrections."""
    notice, choices = notice or as_notice(case.fields), case.corrections.get("choices")
    if choices and not notice.options:
        options = (
            Option(number=f"{rank:03}", is_default=rank == 1, terms=Leg(new_isin=isin))
            for rank, isin in enumerate(choices, 1)
        )
        notice = replace(notice, options=tuple(options))
    gift = case.corrections.get("gift") if notice.event_type == "DVCA" else None
    return Event(
        notice,
        priced_on=joining.priced_on([received(document) for document in case.accepted])
        or _priced_by_hand(case),
        threshold=work.settings.rules.fraction_threshold,
        calendar=work.calendar,
        gift=Decimal(gift) if gift else None,
    )


def received(document: FiledDocument) -> joining.Received:
    """Give a filed notice as the rules of joining take it."""
    postpones = any(finding["code"] == "event-postponed" for finding in document.findings)
    return joining.Received(as_notice(document.fields), paris_day(document.message.received_at), postpones)


def _priced_by_hand(case: Case) -> date | None:
    for entry in history.entries(case, history.Corrected):
        if history.Corrected.of(entry).field.endswith("fraction_price"):
            return paris_day(entry.at)
    return None
