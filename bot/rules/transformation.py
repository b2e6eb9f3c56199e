"""Transformations in securities (transformations, part one and appendix 1).

A trade that is matched and unsettled at the record date is cancelled, and replaced on the event's terms.

>>> terms = Terms(new=Decimal(5), old=Decimal(3), fraction_price=Decimal(9))
>>> outcome = transform(Decimal(22), Decimal(100), terms)
>>> outcome.new_quantity, outcome.fraction, outcome.indemnity
(Decimal('36'), Fraction(2, 3), Decimal('6.00'))
"""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from functools import cached_property

from bot.rules.money import convert, round_cash


class Side(StrEnum):
    BUYER = "buyer"
    SELLER = "seller"


class Method(StrEnum):
    FULL_BALANCE = "full-balance"
    RATIO_COMPLIANT = "ratio-compliant"


class Settlement(StrEnum):
    DVP = "DVP"
    FOP = "FOP"
    PFOD = "PFOD"


@dataclass(frozen=True, kw_only=True)
class Terms:
    """`new` for `old`, as announced: the ratio-compliant method converts multiples of `old` itself."""

    new: Decimal | Fraction
    old: Decimal | Fraction
    method: Method = Method.FULL_BALANCE
    decimals: int = 0
    fraction_price: Decimal | None = None
    currency: str | None = None

    @cached_property
    def ratio(self) -> Fraction:
        return Fraction(self.new) / Fraction(self.old)


@dataclass(frozen=True)
class Instruction:
    """`from_` delivers the securities or, in a PFOD, pays."""

    type: Settlement
    from_: Side
    quantity: Decimal | None
    amount: Decimal | None


@dataclass(frozen=True)
class Transformation:
    new_quantity: Decimal
    fraction: Fraction
    indemnity: Decimal
    instructions: tuple[Instruction, ...]


def transform(quantity: Decimal, amount: Decimal | None, terms: Terms) -> Transformation:
    """`amount` is the trade's cash, None when it was free of payment."""
    multiple = terms.old if terms.method is Method.RATIO_COMPLIANT else None
    new_quantity, fraction = convert(quantity, terms.ratio, terms.decimals, multiple)
    indemnity = round_cash(fraction, terms.currency, times=terms.fraction_price or 0)
    instructions = _instructions(new_quantity, amount, indemnity, terms.fraction_price is not None)
    return Transformation(new_quantity, fraction, indemnity, tuple(instructions))


def _instructions(
    new_quantity: Decimal, amount: Decimal | None, indemnity: Decimal, indemnified: bool
) -> Iterator[Instruction]:
    if new_quantity:
        yield Instruction(
            Settlement.DVP if amount else Settlement.FOP, Side.SELLER, new_quantity, amount or None
        )
    elif amount and indemnified:
        yield Instruction(Settlement.PFOD, Side.BUYER, None, amount)
    if indemnity:
        yield Instruction(Settlement.PFOD, Side.SELLER, None, indemnity)
