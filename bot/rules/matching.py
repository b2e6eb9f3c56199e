"""A claim received, held against the desk's own trade and its own record of the event."""

import re
from collections.abc import Iterator
from dataclasses import replace

from bot.rules.books import Trade
from bot.rules.business_days import Calendar
from bot.rules.eligibility import Decision, Verdict, decide
from bot.rules.event import Event
from bot.rules.findings import Finding, error, warning
from bot.rules.forms import Leg, Notice, Reclaim, Source
from bot.rules.money import per_unit
from bot.rules.replacement import elected_terms, remaining
from bot.rules.spelling import ascii_capitals

_NOT_PAYABLE = {
    Decision.BY_CSD: "already-transformed",
    Decision.NOT_ELIGIBLE: "trade-not-eligible",
    Decision.CANCEL_ONLY: "trade-not-eligible",
}
NOTHING_OWED = frozenset({"paid-in-securities", *_NOT_PAYABLE.values()})
GROUNDS = NOTHING_OWED | {"books-differ", "same-side", "unknown-trade", "other-firm"}
_SAY_NOTHING = frozenset(
    {
        "bank",
        "banque",
        "de",
        "des",
        "du",
        "et",
        "la",
        "le",
        "les",
        "ltd",
        "ost",
        "plc",
        "sa",
        "sas",
        "securities",
        "services",
        "the",
    }
)


def check_addressee(form: Reclaim, our_name: str) -> Iterator[Finding]:
    """Firms shorten one another's names, so one telling word in common is enough."""
    theirs, ours = _telling_words(form.counterparty or ""), _telling_words(our_name)
    if theirs and ours and not theirs & ours:
        yield error("other-firm", name=form.counterparty)


def check_event(form: Reclaim, event: Event, trade: Trade | None) -> Iterator[Finding]:
    leg = elected_terms(trade, event) if trade else event.leg(form.isin)
    if trade is None and event.is_cancelled(leg):
        yield error("trade-not-eligible", reason="event-cancelled")
    if _gives_securities(event, leg, trade):
        yield error("paid-in-securities")
    elif leg and leg.price is not None and form.event_price is not None:
        if per_unit(leg.price, leg.price_in_percent) != per_unit(form.event_price, form.price_in_percent):
            yield error("books-differ", field="event_price", theirs=form.event_price, ours=leg.price)
    else:
        yield warning("price-not-checked")
    yield from _differences(form, currency=event.notice.currency)


def check_trade(form: Reclaim, trade: Trade, event: Event | None, calendar: Calendar) -> Iterator[Finding]:
    """A claim is decided as a trade first: nothing is owed on one that settled, or that ESES transformed."""
    quantity, amount = remaining(trade)
    decision, reason = _verdict(form, trade, event, calendar)
    yield from _differences(form, isin=trade.isin, quantity=quantity or None, currency=trade.currency)
    # Under ONEL the trade's cash is ESES's to move, so a right claim leaves it out.
    if reason != "onel" and (form.trade_amount or 0) != (amount or 0):
        yield error("books-differ", field="trade_amount", theirs=form.trade_amount, ours=amount)
    if form.direction and form.direction is trade.side:
        yield error("same-side", side=form.direction)
    if form.trade_date and trade.trade_date and form.trade_date != trade.trade_date:
        yield warning("books-differ", field="trade_date", theirs=form.trade_date, ours=trade.trade_date)
    if decision in _NOT_PAYABLE:
        yield error(_NOT_PAYABLE[decision], reason=reason)
    elif decision is Decision.REVIEW:
        yield warning("trade-for-review", reason=reason)
    elif reason == "onel" and form.trade_amount:
        yield error("already-transformed", reason=reason)


def leaves_cash_to_eses(form: Reclaim, trade: Trade, event: Event) -> bool:
    """Whether the form's blank trade amount is due to ONEL, and not to a trade that was free of payment."""
    return form.trade_amount is None and bool(trade.amount) and decide(trade, event).reason == "onel"


def _verdict(form: Reclaim, trade: Trade, event: Event | None, calendar: Calendar) -> Verdict:
    return decide(replace(trade, isin=form.isin), event or _as_the_form_tells_it(form, calendar))


def _gives_securities(event: Event, leg: Leg | None, trade: Trade | None) -> bool:
    """Then instructions replace the trade, soulte included. Without the trade, any option may be the buyer's."""
    options = [one.terms for one in event.notice.options or ()] if trade is None else []
    return leg is not None and all(
        one.ratio or one.new_isin not in (None, leg.old_isin) for one in options or [leg]
    )


def _differences(form: Reclaim, **ours: object) -> Iterator[Finding]:
    for field, value in ours.items():
        if None not in (theirs := getattr(form, field), value) and theirs != value:
            yield error("books-differ", field=field, theirs=theirs, ours=value)


def _as_the_form_tells_it(form: Reclaim, calendar: Calendar) -> Event:
    leg = Leg(old_isin=form.isin, price=form.event_price)
    notice = Notice(
        source=Source.MESSAGE,
        event_type=form.event_type,
        record_date=form.record_date,
        payment_date=form.payment_date,
        legs=(leg,),
    )
    return Event(notice, calendar=calendar)


def _telling_words(name: str) -> set[str]:
    return set(re.findall(r"[a-z]{2,}", ascii_capitals(name).lower())) - _SAY_NOTHING
