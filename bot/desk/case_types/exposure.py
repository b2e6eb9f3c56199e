"""What an event means for the desk's books, in brief. It is kept on the case: the books may be long."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from fractions import Fraction

from bot.desk.books import replacing
from bot.desk.books.positions import positions_on
from bot.desk.unit_of_work import UnitOfWork
from bot.errors import Refused
from bot.plain import plain
from bot.rules import election
from bot.rules.allocation import allocate
from bot.rules.books import Trade
from bot.rules.election import Deposit
from bot.rules.eligibility import is_pending_order
from bot.rules.event import Event
from bot.rules.forms import Leg
from bot.rules.joining import isins
from bot.rules.money import exact_sum, round_down
from bot.rules.replacement import remaining
from bot.rules.setup import Setup
from bot.store.columns import Json
from bot.store.tables import Case

_ORDERS_LISTED = 40


def exposure(work: UnitOfWork, case: Case, event: Event, setup: Setup, deposits: Sequence[Deposit]) -> Json:
    """Sum up the event's effect on the trades, the pending orders and the positions."""
    decisions, to_send, owed_on, orders = Counter[str](), Counter[date](), [], []
    outdated: list[str] = []
    for replacement in replacing.replacements(work, case, event):
        decisions[replacement.verdict.decision] += 1
        for leg in replacement.instructions:
            to_send[leg.send_on] += 1
        outdated += replacement.outdated
        if replacement.we_are_owed:
            owed_on.append(replacement.trade.reference)
        if is_pending_order(replacement.trade) and not event.is_cancelled(event.leg(replacement.trade.isin)):
            orders.append(replacement.trade)
    return {
        "decisions": plain(decisions),
        "instructions": to_send.total(),
        "send_on": plain(sorted(to_send)),
        "outdated": outdated,
        "owed_on": owed_on,
        "orders": [_order(order, event) for order in orders[:_ORDERS_LISTED]],
        "more_orders": max(0, len(orders) - _ORDERS_LISTED),
        # With options, what an account receives depends on what it elects.
        "totals": [] if setup.choices else _totals(work, event),
        "choices": _choices(work, event, setup, deposits),
    }


def _order(trade: Trade, event: Event) -> Json:
    quantity, amount = remaining(trade)
    leg = event.leg(trade.isin) or Leg()
    decimals = event.decimals_of(leg)
    is_known = leg.ratio and not leg.indicative and decimals is not None
    new_quantity = round_down(Fraction(quantity) * (leg.ratio or 0), decimals or 0) if is_known else None
    return {
        "reference": trade.reference,
        "code": trade.code,
        "nature": trade.nature,
        "currency": trade.currency,
        "quantity": plain(quantity),
        "amount": plain(amount),
        "new_isin": leg.new_isin,
        "new_quantity": plain(new_quantity),
    }


def _choices(work: UnitOfWork, event: Event, setup: Setup, deposits: Sequence[Deposit]) -> list[Json]:
    if not setup.choices:
        return []
    held = [position.quantity for position in positions_on(work, isins(event.notice))]
    return list(plain(election.totals(setup.choices, deposits, exact_sum(held) if held else None)))


def _totals(work: UnitOfWork, event: Event) -> list[Json]:
    try:
        return list(plain(allocate(positions_on(work, isins(event.notice)), event).totals))
    except Refused:
        # The terms are not all known yet. `export` says which is missing.
        return []
