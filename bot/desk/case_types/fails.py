"""A fail at LCH SA, tracked until it is closed."""

from bot.desk.case_keys import search_keys
from bot.desk.case_types import known_events
from bot.desk.case_types.assessment import Assessment, current_fields
from bot.desk.case_types.record import CaseType
from bot.desk.stored import as_fail
from bot.desk.summary import CaseSummary
from bot.desk.unit_of_work import UnitOfWork
from bot.plain import plain
from bot.rules.fails import Fail, buy_in
from bot.rules.findings import warning
from bot.store.states import CaseKind
from bot.store.tables import Case

_NEEDED = ("isin", "quantity", "close", "intended_settlement_date")


def assess(work: UnitOfWork, case: Case) -> Assessment:
    """Work out the buy-in's cost and dates, and say which values are still missing."""
    fields = current_fields(case, Fail())
    fail = as_fail(fields)
    cost = buy_in(fail, work.settings.lch, work.calendar)
    findings = [warning("missing-field", field=field) for field in _NEEDED if getattr(fail, field) is None]
    if fail.close is not None and cost.compensation_price is None:
        findings.append(warning("missing-field", field="special_price"))
    if fail.currency != "EUR" and not fail.rate:
        findings.append(warning("missing-field", field="rate"))
    if event := known_events.under_way(work, fail.isin):
        findings.append(known_events.warning_of(event))
    deadlines = {
        "notification_date": cost.notification_date,
        "delivery_date": cost.notification_date,
        "buyer_protection_date": fail.buyer_protection_date
        or (known_events.buyer_protection_of(event) if event else None),
    }
    return Assessment(
        fields,
        plain(cost),
        findings,
        CaseSummary(
            title=fail.security_name,
            isins=[fail.isin] if fail.isin else [],
            amount=cost.cash_compensation,
            currency=fail.currency,
            due_on=cost.notification_date,
        ),
        keys=search_keys(fail.isin),
        deadlines={kind: day for kind, day in deadlines.items() if day and not case.state.is_final},
    )


CASE_TYPE = CaseType(
    kind=CaseKind.FAIL,
    form=Fail,
    never_blank=frozenset({"currency"}),
    assess=assess,
    follows_events=True,
    key_dates=("intended_settlement_date", "notification_date"),
    card_lists_values=True,
)
