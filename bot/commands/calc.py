"""Calculations, each with its working. Nothing is stored."""

from decimal import Decimal
from typing import Annotated, Any

from typer import Option

from bot.commands import options
from bot.commands.call import Answer, Call
from bot.errors import Refused
from bot.plain import plain
from bot.readers import typed
from bot.rules import fund_dates, notice, transformation
from bot.rules.election import election_dates
from bot.rules.forms import Notice
from bot.rules.merger import MergerTerms, entitlement
from bot.rules.reclaim import difference
from bot.rules.transformation import Method, Terms
from bot.writers.explanations import worded


def transform(
    call: Call,
    quantity: Annotated[str, options.number("Old securities in the trade.")],
    new: Annotated[str, options.number("New securities given...")],
    old: Annotated[str, options.number("...for this many old ones.")],
    amount: options.TradeAmount = None,
    fraction_price: Annotated[
        str | None, options.number("Price of a new security, if fractions are paid.")
    ] = None,
    method: Annotated[Method, Option(help="As the issuer announced.")] = Method.FULL_BALANCE,
    decimals: options.Decimals = 0,
    currency: options.Currency = "EUR",
) -> Answer:
    """Replace a pending trade on an event's terms."""
    traded = positive_number(call, quantity, "--quantity")
    terms = Terms(
        new=positive_number(call, new, "--new"),
        old=positive_number(call, old, "--old"),
        method=method,
        decimals=decimals,
        fraction_price=optional_number(call, fraction_price, "--fraction-price"),
        currency=typed.currency(currency, "--currency"),
    )
    outcome = transformation.transform(traded, optional_number(call, amount, "--amount"), terms)
    return answer_with_working(call, "transform", outcome, quantity=traded, terms=terms)


def reclaim(
    call: Call,
    quantity: Annotated[str, options.number("Securities, or face amount, in the trade.")],
    price: Annotated[str, options.number("What the event pays for one security.")],
    percent: Annotated[bool, Option("--percent", help="The price is a percentage of face amount.")] = False,
    amount: options.TradeAmount = None,
    currency: options.Currency = "EUR",
) -> Answer:
    """Work out who owes what after a transformation in cash."""
    form: dict[str, Any] = {
        "quantity": positive_number(call, quantity, "--quantity"),
        "event_price": typed.number(price, "--price", call.texts.language),
        "price_in_percent": percent,
        "trade_amount": optional_number(call, amount, "--amount"),
        "currency": typed.currency(currency, "--currency"),
        "opt_out": False,
    }
    owed = difference(
        form["quantity"],
        form["event_price"],
        form["trade_amount"],
        in_percent=percent,
        currency=form["currency"],
    )
    return answer_with_working(call, "reclaim", owed, fields=form)


def merger(
    call: Call,
    quantity: Annotated[str, options.number("Position in the absorbed fund.")],
    ratio: Annotated[str, options.number("New units for one old: 1.0777, or 17/24.")],
    decimals: options.Decimals,
    nav: Annotated[str, options.number("NAV of the absorbing fund.")],
    onel: Annotated[bool, Option("--onel", help="Units and cash move bilaterally.")] = False,
    soulte: Annotated[str | None, options.number("Cash for each old unit, if the terms give any.")] = None,
    currency: options.Currency = "EUR",
) -> Answer:
    """Work out a position's new units and fraction indemnity."""
    position = typed.number(quantity, "--quantity", call.texts.language)
    terms = MergerTerms(
        ratio=typed.ratio(ratio, "--ratio", call.texts.language),
        decimals=decimals,
        nav=positive_number(call, nav, "--nav"),
        onel=onel,
        cash_per_unit=optional_number(call, soulte, "--soulte"),
        currency=typed.currency(currency, "--currency"),
        threshold=call.fraction_threshold,
    )
    return answer_with_working(call, "merger", entitlement(position, terms), quantity=position, terms=terms)


def dates(
    call: Call,
    payment_date: Annotated[str | None, options.day("The legal date of the event.")] = None,
    record_date: Annotated[str | None, options.day("If stated; otherwise the business day before.")] = None,
    cycle: Annotated[int | None, Option(min=0, max=30, help="The longer settlement cycle, in days.")] = None,
    election_opens: Annotated[str | None, options.day("For a merger with options.")] = None,
) -> Answer:
    """Lay out the timetable of a fund event."""
    opens = None if election_opens is None else typed.day(election_opens, "--election-opens")
    election = election_dates(opens=opens, cycle=cycle, calendar=call.calendar)
    if payment_date is not None:
        payment = typed.day(payment_date, "--payment-date")
    elif election:
        payment = election.preferred_payment_date
    else:
        raise Refused("option-needed", name="--payment-date")
    record = None if record_date is None else typed.day(record_date, "--record-date")
    timetable = fund_dates.timetable(payment, record_date=record, cycle=cycle, calendar=call.calendar)
    findings = notice.check_dates(Notice(payment_date=payment, record_date=record), timetable, call.calendar)
    data = dict(answer_with_working(call, "dates", timetable, cycle=cycle, is_lap=True).data)
    if election:
        data["election"] = plain(election)
        data["working"] += call.texts.say("working/election.txt", result=election).splitlines()
    return Answer("calc", {**data, "findings": worded(findings, call.texts)})


def positive_number(call: Call, text: str, name: str) -> Decimal:
    return typed.number(text, name, call.texts.language, positive=True)


def optional_number(call: Call, text: str | None, name: str) -> Decimal | None:
    return None if text is None else typed.number(text, name, call.texts.language)


def answer_with_working(call: Call, calculation: str, result: object, **given: object) -> Answer:
    working = call.texts.say(f"working/{calculation}.txt", result=result, **given)
    return Answer("calc", {**plain(result), "working": working.splitlines(), "findings": []})
