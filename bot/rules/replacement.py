"""What the desk must instruct or claim in place of a pending trade."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import chain, count
from typing import NamedTuple

from bot.rules.books import Trade
from bot.rules.eligibility import Decision, Verdict, decide
from bot.rules.event import Event
from bot.rules.forms import Leg
from bot.rules.instructions import Drafted
from bot.rules.money import per_unit, round_cash
from bot.rules.reclaim import Difference, difference, side_of
from bot.rules.transformation import Instruction, Method, Settlement, Side, Terms, transform

# A leg's number says what it is for, so that its reference keeps its meaning when another leg appears.
_SECURITIES, _SOULTE, _TRADE_CASH, _FURTHER_PROCEEDS = 1, 3, 4, 5


class _Numbered(NamedTuple):
    number: int
    isin: str | None
    instruction: Instruction


@dataclass(frozen=True, slots=True)
class Replacement:
    """`claim` is the net transfer of an event in cash. `awaits_price` says that a PFOD may yet follow.

    `currencies` are the event's and the trade's, where they differ. `settled` are the legs that are done with,
    and `outdated` names those that were exported and no longer stand as they were.
    """

    trade: Trade
    verdict: Verdict
    instructions: tuple[Drafted, ...] = ()
    claim: Difference | None = None
    awaits_price: bool = False
    currencies: tuple[str, str] | None = None
    settled: tuple[Drafted, ...] = ()
    outdated: tuple[str, ...] = ()

    @property
    def we_are_owed(self) -> bool:
        payer, side = self.claim and self.claim.payer, self.trade.side
        return bool(payer and side and payer is not side_of(side))


def replace_trade(trade: Trade, event: Event) -> Replacement:
    verdict = decide(trade, event)
    if verdict.decision not in (Decision.BILATERAL, Decision.BY_CSD):
        return Replacement(trade, verdict)
    leg = elected_terms(trade, event)
    is_ours = verdict.decision is Decision.BILATERAL
    gap = _gap_in_the_terms(event, leg)
    if leg is None or gap:
        return Replacement(trade, Verdict(Decision.REVIEW, str(gap)) if is_ours else verdict)
    quantity, amount = remaining(trade)
    # Under ONEL, where ESES would have instructed, it still moves the trade's cash: that never moves again.
    amount = None if verdict.reason == "onel" else amount
    if leg.ratio is None:
        return _in_cash(trade, verdict, event, leg, amount) if is_ours else Replacement(trade, verdict)
    legs = list(_instructions(trade, event, leg, quantity, amount))
    if not is_ours:
        legs = (
            [one for one in legs if one.instruction.type is Settlement.PFOD]
            if event.is_priced_late(leg)
            else []
        )
    awaits_price = event.fraction_price(leg) is None and (
        event.notice.fractions == "CINL" or event.is_fund_merger(leg)
    )
    drafted = tuple(_drafted(trade, event, one) for one in legs)
    return Replacement(trade, verdict, drafted, awaits_price=awaits_price)


def is_a_leg_of(reference: str, trade_reference: str) -> bool:
    """
    >>> is_a_leg_of("0001T-2", "0001T"), is_a_leg_of("0001T-BIS", "0001T")
    (True, False)
    """
    stem, _, number = reference.rpartition("-")
    return stem == trade_reference and number.isdecimal()


def remaining(trade: Trade) -> tuple[Decimal, Decimal | None]:
    """The quantity that has not settled, and its share of the trade's cash."""
    quantity = trade.quantity or Decimal(0)
    if not trade.settled_quantity or trade.settled_quantity >= quantity:
        return quantity, trade.amount
    left = quantity - trade.settled_quantity
    return left, trade.amount and round_cash(
        Fraction(trade.amount) * Fraction(left) / Fraction(quantity), trade.currency
    )


def elected_terms(trade: Trade, event: Event) -> Leg | None:
    """Those of the buyer's election, or else the default. None if it names an option that the event lacks."""
    leg = event.leg(trade.isin)
    if leg is None or not trade.election or not event.notice.options:
        return leg
    chosen = (
        one.terms for one in event.notice.options if one.number.lstrip("0") == trade.election.lstrip("0")
    )
    return next((replace(terms, old_isin=leg.old_isin) for terms in chosen), None)


def _gap_in_the_terms(event: Event, leg: Leg | None) -> str | None:
    if leg is None:
        return "no-such-option"
    if leg.indicative:
        return "indicative"
    if leg.ratio is None:
        return "no-terms" if leg.price is None or not leg.keeps_its_isin else None
    if not event.notice.payment_date or any(not one.ratio for one in leg.other_proceeds or ()):
        return "no-terms"
    if any(event.decimals_of(one) is None for one in _each_security(leg)):
        return "no-decimals"
    return None if event.rounds_down else "other-rounding"


def _each_security(leg: Leg) -> Iterator[Leg]:
    """The leg, and then each further security as if it were the leg's own."""
    yield leg
    for one in leg.other_proceeds or ():
        yield replace(leg, new_isin=one.new_isin, ratio=one.ratio)


def _in_cash(trade: Trade, verdict: Verdict, event: Event, leg: Leg, amount: Decimal | None) -> Replacement:
    assert leg.price is not None
    paid_in, traded_in = event.notice.currency, trade.currency
    if paid_in and traded_in and paid_in != traded_in:
        return Replacement(trade, Verdict(Decision.REVIEW, "other-currency"), currencies=(paid_in, traded_in))
    quantity, in_percent = remaining(trade)[0], bool(leg.price_in_percent)
    claim = difference(quantity, leg.price, amount, in_percent=in_percent, currency=traded_in or paid_in)
    return Replacement(trade, verdict, claim=claim)


def _instructions(
    trade: Trade, event: Event, leg: Leg, quantity: Decimal, amount: Decimal | None
) -> Iterator[_Numbered]:
    """The trade's cash goes against the first security delivered; any other is delivered free."""
    prices = [event.fraction_price(leg), *(one.fraction_price for one in leg.other_proceeds or ())]
    numbers = chain([_SECURITIES], count(_FURTHER_PROCEEDS, 2))
    for first, proceed, price in zip(numbers, _each_security(leg), prices, strict=False):
        ratio, decimals = proceed.ratio or Fraction(0), event.decimals_of(proceed) or 0
        terms = _terms(ratio, leg.multiple, decimals, price, event.notice.currency)
        outcome = transform(quantity, amount, terms)
        if event.is_fund_merger(leg) and 0 < outcome.indemnity < event.threshold:
            outcome = transform(quantity, amount, replace(terms, fraction_price=None))
        yield from (_Numbered(_number(one, first), proceed.new_isin, one) for one in outcome.instructions)
        amount = None if outcome.instructions else amount
    if leg.price:
        soulte = round_cash(quantity, event.notice.currency, times=per_unit(leg.price, leg.price_in_percent))
        if amount:
            yield _Numbered(_TRADE_CASH, leg.new_isin, Instruction(Settlement.PFOD, Side.BUYER, None, amount))
        yield _Numbered(_SOULTE, leg.new_isin, Instruction(Settlement.PFOD, Side.SELLER, None, soulte))


def _number(instruction: Instruction, of_securities: int) -> int:
    """A fraction's follows that of its securities."""
    if instruction.type is not Settlement.PFOD:
        return of_securities
    return _TRADE_CASH if instruction.from_ is Side.BUYER else of_securities + 1


def _send_on(event: Event, leg: _Numbered) -> date:
    """A fraction cannot be instructed before its price is out."""
    assert event.day_after is not None
    needs_the_price = leg.instruction.type is Settlement.PFOD and leg.number != _SOULTE
    if needs_the_price and event.priced_on and event.priced_on > event.day_after:
        return event.calendar.on_or_after(event.priced_on)
    return event.day_after


@lru_cache(maxsize=100)
def _terms(
    ratio: Fraction, multiple: Decimal | None, decimals: int, price: Decimal | None, currency: str | None
) -> Terms:
    old, method = (
        (Fraction(multiple), Method.RATIO_COMPLIANT) if multiple else (Fraction(1), Method.FULL_BALANCE)
    )
    return Terms(
        new=ratio * old, old=old, method=method, decimals=decimals, fraction_price=price, currency=currency
    )


def _drafted(trade: Trade, event: Event, leg: _Numbered) -> Drafted:
    notice, (number, isin, instruction) = event.notice, leg
    assert notice.payment_date is not None
    is_event_cash = instruction.type is Settlement.PFOD and instruction.from_ is Side.SELLER
    currencies = (notice.currency, trade.currency) if is_event_cash else (trade.currency, notice.currency)
    return Drafted(
        reference=f"{trade.reference}-{number}",
        type=instruction.type,
        from_=instruction.from_,
        ours=side_of(trade.side) if trade.side else None,
        isin=isin,
        quantity=instruction.quantity,
        amount=instruction.amount,
        currency=(currencies[0] or currencies[1]) if instruction.amount else None,
        common_reference=trade.matching_reference or trade.reference,
        trade_date=trade.trade_date,
        intended_settlement_date=max(
            notice.payment_date, trade.intended_settlement_date or notice.payment_date
        ),
        send_on=_send_on(event, leg),
        code=trade.code or "TRAD",
        partial=trade.partial,
        hold=trade.hold,
        account=trade.account,
        counterparty_bic=trade.counterparty_bic,
        cto="GO" if notice.registered and instruction.quantity else None,
    )
