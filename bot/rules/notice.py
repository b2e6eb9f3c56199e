"""What a notice implies, and where it breaks the practice (fund events, 2.4, 3.1.1, 3.7 and 4)."""

from collections.abc import Iterator
from datetime import date

from bot.rules import ca_form
from bot.rules.business_days import Calendar
from bot.rules.findings import Finding, error, info, warning
from bot.rules.forms import Notice, Source, Status
from bot.rules.fund_dates import Timetable, timetable
from bot.rules.identifiers import is_isin

FUND_EVENTS = frozenset({"MRGR", "SPLF", "SPLR", "LIQU"})


def closes_isin(notice: Notice) -> bool:
    """An ISIN that outlives the event, as in a split or a Luxembourg reverse split, has no maturity date."""
    if notice.event_type in {"SPLF", "SPLR"}:
        return not all(leg.keeps_its_isin for leg in notice.legs)
    survives = [leg.old_isin is not None and leg.new_isin == leg.old_isin for leg in notice.legs]
    return notice.event_type in FUND_EVENTS and not (survives and all(survives))


def dates_of(notice: Notice, calendar: Calendar) -> Timetable | None:
    if notice.payment_date is None:
        return None
    return timetable(
        notice.payment_date,
        record_date=notice.record_date,
        cycle=notice.settlement_cycle,
        closes_isin=closes_isin(notice),
        calendar=calendar,
    )


def check(notice: Notice, calendar: Calendar, received_on: date | None = None) -> list[Finding]:
    findings = [*_bad_isins(notice), *(ca_form.check(notice) if notice.source is Source.CA_FORM else ())]
    if notice.status is Status.CANCELLED or (notice.closure and notice.event_type == "CHAN"):
        return findings
    dates = dates_of(notice, calendar)
    if dates is None:
        findings.append(warning("no-payment-date", field="payment_date"))
    else:
        findings += check_dates(notice, dates, calendar)
        findings += _lateness(notice, dates, received_on)
    if not any(leg.old_isin for leg in notice.legs):
        findings.append(warning("no-isin"))
    if any(leg.ratio and leg.indicative for leg in notice.legs):
        findings.append(info("indicative-ratio"))
    return [*condition(notice), *findings]


def condition(notice: Notice) -> list[Finding]:
    """What must be said beside every figure of an event that may not take place."""
    is_in_doubt = notice.conditional and notice.status is Status.ACTIVE
    return [info("subject-to-a-vote", on=notice.vote_date)] if is_in_doubt else []


def check_dates(notice: Notice, dates: Timetable, calendar: Calendar) -> Iterator[Finding]:
    for field in ("record_date", "payment_date"):
        if (day := getattr(notice, field)) and not calendar.is_open(day):
            yield warning("not-a-business-day", field=field, on=day)
    # A breach of a record date that was only derived may be the derivation's fault.
    breach = warning if dates.record_date_derived else error
    known = {**vars(notice), "record_date": dates.record_date}
    for report, first, second in (
        (error, "record_date", "payment_date"),
        (breach, "last_trading_date", "record_date"),
        (warning, "free_exit_until", "payment_date"),
    ):
        earlier, later = known[first], known[second]
        if earlier and earlier > later:
            yield report("dates-out-of-order", first=first, first_on=earlier, second=second, second_on=later)
    stated, latest = notice.last_trading_date, dates.last_trading_date
    if stated and latest and latest < stated <= dates.record_date:
        yield breach("orders-settle-late", stated=stated, latest=latest, cycle=notice.settlement_cycle)


def _lateness(notice: Notice, dates: Timetable, received_on: date | None) -> Iterator[Finding]:
    # A letter that gives a merger's final ratio reports on it, and is not the LAP.
    reports_outcome = notice.event_type == "MRGR" and any(leg.indicative is False for leg in notice.legs)
    if notice.source is not Source.LETTER or notice.event_type not in FUND_EVENTS or reports_outcome:
        return
    for dated, day in ((True, notice.issued_on), (False, received_on)):
        if day and day > dates.lap_deadline:
            yield warning("late-lap", dated=dated, on=day, deadline=dates.lap_deadline)
            return


def _bad_isins(notice: Notice) -> Iterator[Finding]:
    for index, leg in enumerate(notice.legs):
        for field, isin in (("old_isin", leg.old_isin), ("new_isin", leg.new_isin)):
            if isin and not is_isin(isin):
                yield error("invalid-isin", field=f"legs.{index}.{field}", value=isin)
