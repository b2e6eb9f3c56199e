"""What each account receives from an event, with totals that reconcile."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from bot.errors import Refused
from bot.rules.books import Position
from bot.rules.event import NATURES_TAKING_PART, Event
from bot.rules.forms import Leg, Status
from bot.rules.merger import Entitlement, MergerTerms, entitlement
from bot.rules.money import exact_sum, per_unit


@dataclass(frozen=True)
class Totals:
    """For one share class. `entitled` is the whole position times the ratio, worked out apart from the rows."""

    isin: str | None
    new_isin: str | None
    terms: MergerTerms
    accounts: int
    quantity: Decimal
    entitled: Fraction
    new_quantity: Decimal
    fraction: Fraction
    indemnity: Decimal | None
    paid: Decimal | None
    soulte: Decimal | None
    given: Decimal | None
    reconciles: bool


@dataclass
class Allocation:
    """`left_out` pairs a position with the reason, a phrase under `reason`, why it receives nothing."""

    rows: list[tuple[Position, Leg, Entitlement]] = field(default_factory=list)
    left_out: list[tuple[Position, str]] = field(default_factory=list)
    totals: list[Totals] = field(default_factory=list)


def allocate(positions: Iterable[Position], event: Event) -> Allocation:
    if event.notice.status is Status.CANCELLED:
        raise Refused("event-cancelled")
    allocation, held = Allocation(), dict[str | None, tuple[MergerTerms, list[Position], list[Entitlement]]]()
    for position in positions:
        if (leg := event.leg(position.isin)) is None:
            allocation.left_out.append((position, "other-security"))
        elif leg.withdrawn:
            allocation.left_out.append((position, "class-withdrawn"))
        elif position.nature is not None and position.nature not in NATURES_TAKING_PART:
            allocation.left_out.append((position, "nature-out"))
        else:
            if leg.old_isin not in held:
                held[leg.old_isin] = terms_of(event, leg), [], []
            terms, rows, owed = held[leg.old_isin]
            rows.append(position)
            owed.append(entitlement(position.quantity, terms))
            allocation.rows.append((position, leg, owed[-1]))
    allocation.totals = [
        _totals(leg, *held[leg.old_isin]) for leg in event.notice.legs if leg.old_isin in held
    ]
    return allocation


def terms_of(event: Event, leg: Leg) -> MergerTerms:
    ratio, is_estimate = leg.ratio, bool(leg.indicative)
    if ratio is None and leg.old_nav and leg.new_nav:
        ratio, is_estimate = Fraction(leg.old_nav) / Fraction(leg.new_nav), True
    is_cash_only = leg.price is not None and leg.keeps_its_isin
    if ratio is None and not is_cash_only:
        raise Refused("no-terms", isin=leg.old_isin)
    decimals = event.decimals_of(leg) if ratio else 0
    if decimals is None:
        raise Refused("no-decimals", isin=leg.new_isin or leg.old_isin)
    if not event.rounds_down or leg.other_proceeds:
        raise Refused("not-computed", isin=leg.old_isin)
    return MergerTerms(
        ratio=ratio or Fraction(0),
        decimals=decimals,
        nav=event.fraction_price(leg),
        onel=bool(event.notice.onel),
        cash_per_unit=_holders_cash(event, leg),
        in_percent=bool(leg.price_in_percent),
        gift_per_unit=event.gift,
        multiple=leg.multiple,
        is_estimate=is_estimate,
        currency=event.notice.currency,
        threshold=event.threshold,
    )


def _holders_cash(event: Event, leg: Leg) -> Decimal | None:
    """A gift and the holders' part are two events, so each is rounded by itself (fund events, 5.1)."""
    cash = leg.price and per_unit(leg.price, leg.price_in_percent)
    if cash is None or not event.gift:
        return cash
    if event.gift > cash:
        raise Refused("gift-above-dividend")
    return exact_sum([cash, event.gift.copy_negate()])


def _totals(
    leg: Leg, terms: MergerTerms, positions: Sequence[Position], owed: Sequence[Entitlement]
) -> Totals:
    quantity = exact_sum(position.quantity for position in positions)
    new_quantity, fraction = (
        exact_sum(one.new_quantity for one in owed),
        _sum_of_fractions(one.fraction for one in owed),
    )
    entitled = Fraction(quantity) * terms.ratio

    def cash(name: str) -> Decimal | None:
        return None if getattr(owed[0], name) is None else exact_sum(getattr(one, name) for one in owed)

    return Totals(
        leg.old_isin,
        leg.new_isin,
        terms,
        len(positions),
        quantity,
        entitled,
        new_quantity,
        fraction,
        cash("indemnity"),
        cash("paid"),
        cash("soulte"),
        cash("given"),
        reconciles=Fraction(new_quantity) + fraction == entitled,
    )


def _sum_of_fractions(fractions: Iterable[Fraction]) -> Fraction:
    """The rows share a few denominators, and adding by denominator is many times faster."""
    numerators: Counter[int] = Counter()
    for fraction in fractions:
        numerators[fraction.denominator] += fraction.numerator
    return sum((Fraction(top, bottom) for bottom, top in numerators.items()), Fraction(0))
