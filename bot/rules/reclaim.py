"""Transformations in cash, and the form that reclaims them (transformations, part two, appendices 2 and 3).

>>> owed = difference(Decimal(100), Decimal(3000), Decimal(300005))
>>> owed.amount, owed.payer
(Decimal('5.00'), <Side.BUYER: 'buyer'>)
"""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from bot.rules.findings import Finding, error, warning
from bot.rules.forms import Direction, Reclaim
from bot.rules.identifiers import is_bic, is_iban, is_isin
from bot.rules.money import per_unit, round_cash
from bot.rules.transformation import Side

REQUIRED = (
    "requestor",
    "isin",
    "event_price",
    "quantity",
    "direction",
    "trade_reference",
    "claimed_amount",
    "iban",
)
_IDENTIFIERS = (
    ("isin", is_isin, "invalid-isin"),
    ("iban", is_iban, "invalid-iban"),
    ("intermediary_bic", is_bic, "invalid-bic"),
    ("beneficiary_bic", is_bic, "invalid-bic"),
)


@dataclass(frozen=True)
class Difference:
    """The one net transfer that replaces the trade. Nobody pays when the amount is nil."""

    amount: Decimal
    payer: Side | None
    proceeds: Fraction


def difference(
    quantity: Decimal,
    price: Decimal,
    trade_amount: Decimal | None,
    *,
    in_percent: bool = False,
    currency: str | None = None,
) -> Difference:
    """The trade amount less the event's proceeds. A trade that is free of payment has no amount."""
    proceeds = Fraction(quantity) * Fraction(per_unit(price, in_percent))
    signed = round_cash(Fraction(trade_amount or 0) - proceeds, currency)
    payer = Side.BUYER if signed > 0 else Side.SELLER if signed < 0 else None
    return Difference(signed.copy_abs(), payer, proceeds)


def side_of(direction: Direction) -> Side:
    return Side.SELLER if direction is Direction.DELIVERY else Side.BUYER


def recompute(form: Reclaim) -> Difference | None:
    """What the form's own figures give, if it has enough of them."""
    if form.quantity is None or form.event_price is None:
        return None
    owed = difference(
        form.quantity,
        form.event_price,
        form.trade_amount,
        in_percent=form.price_in_percent,
        currency=form.currency,
    )
    if form.opt_out:
        return Difference(round_cash(Fraction(0), form.currency), None, owed.proceeds)
    # A blank trade amount means free of payment only when the whole proceeds are claimed.
    return None if form.trade_amount is None and form.claimed_amount != owed.amount else owed


def check(form: Reclaim) -> list[Finding]:
    owed = recompute(form)
    return [*_gaps(form, owed), *_bad_values(form), *_disagreements(form, owed), *_odd_dates(form)]


def _gaps(form: Reclaim, owed: Difference | None) -> Iterator[Finding]:
    for field in REQUIRED:
        if getattr(form, field) is None:
            yield error("missing-field", field=field)
    if form.trade_amount is None and not form.opt_out:
        yield warning("free-of-payment") if owed else error("missing-field", field="trade_amount")
    if form.currency is None and form.claimed_amount is not None:
        yield warning("no-currency")


def _bad_values(form: Reclaim) -> Iterator[Finding]:
    for field, is_valid, code in _IDENTIFIERS:
        if (value := getattr(form, field)) is not None and not is_valid(value):
            yield error(code, field=field, value=value)
    for field in ("quantity", "event_price", "trade_amount", "claimed_amount"):
        if (value := getattr(form, field)) is not None and value < 0:
            yield error("negative-value", field=field, value=value)


def _disagreements(form: Reclaim, owed: Difference | None) -> Iterator[Finding]:
    if form.opt_out:
        yield error("opted-out")
    elif owed:
        if form.claimed_amount is not None and form.claimed_amount != owed.amount:
            yield error(
                "amount-differs", claimed=form.claimed_amount, owed=owed.amount, currency=form.currency
            )
        if form.direction and owed.payer is side_of(form.direction):
            yield error("wrong-claimant", payer=owed.payer, owed=owed.amount, currency=form.currency)


def _odd_dates(form: Reclaim) -> Iterator[Finding]:
    for first, second in (
        ("trade_date", "record_date"),
        ("trade_date", "intended_settlement_date"),
        ("record_date", "payment_date"),
        ("payment_date", "value_date"),
    ):
        earlier, later = getattr(form, first), getattr(form, second)
        if earlier and later and earlier > later:
            yield warning("dates-out-of-order", first=first, first_on=earlier, second=second, second_on=later)
