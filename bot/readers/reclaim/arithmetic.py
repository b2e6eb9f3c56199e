"""The claim's own sum, as a proposer and as a cross-check: trade amount less quantity x price."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from bot.readers.reclaim.figures import FIGURES
from bot.readers.reclaim.joint import Assignment
from bot.readers.reclaim.pointers import EVEN, Pointer, pointer_of
from bot.readers.reclaim.prose.mentions import Shape
from bot.readers.reclaim.prose.roles import Weighed
from bot.readers.reclaim.voices import Voice
from bot.rules.money import per_unit, round_cash

_ADDS_UP = 18
_PART_ADDS_UP = 4
_LIKELY = 4
_UNLIKELY = -9
# How far a number's words may speak for another role, and arithmetic still propose it.
_FURTHEST_BEHIND = 7
_MOST_TRIED = 14
_A_PERCENTAGE = (50, 200)


class _Figure(NamedTuple):
    value: Decimal
    pointer: Pointer


class Arithmetic:
    """Knows every number in a chain, since a claim often shows its working."""

    def __init__(self, voices: Sequence[Voice]) -> None:
        self._numbers = [
            (voice, weighed)
            for voice in voices
            for weighed in voice.weighed
            if weighed.mention.shape is Shape.NUMBER
        ]
        self._proceeds = {
            reading
            for _, weighed in self._numbers
            if weighed.behind("proceeds") <= _FURTHEST_BEHIND
            for reading in weighed.mention.readings
            if isinstance(reading, Decimal)
        }

    def proposals(self) -> Iterator[Pointer]:
        """The numbers that make the claim add up, however little their words say."""
        quantities, prices, amounts, claimed = (self._figures(field) for field in FIGURES)
        claims = defaultdict(list)
        for claim in claimed:
            claims[claim.value].append(claim)
        found: dict[Pointer, None] = {}
        for quantity, price in product(
            [*quantities, *self._nominals(quantities)], [*prices, *_as_percentages(prices)]
        ):
            proceeds = _proceeds(quantity.value, price.value, price.pointer.is_percent)
            for amount in amounts:
                for claim in claims[round_cash(abs(Fraction(amount.value) - proceeds))]:
                    pointers = [figure.pointer for figure in (quantity, price, amount, claim)]
                    if len({pointer.spot for pointer in pointers}) == len(pointers):
                        found |= dict.fromkeys(pointers)
        return iter(found)

    def harmony(self, figures: Assignment) -> int:
        """Figures that add up are as good as proved. Failing that, a trade is worth about what the event pays."""
        quantity, price, amount, claimed = (
            figures[field].value if field in figures else None for field in FIGURES
        )
        if adds_up(figures):
            return _ADDS_UP if amount else _PART_ADDS_UP + _LIKELY
        score = _UNLIKELY if amount and claimed and claimed * 2 > amount else 0
        if not (quantity and price):
            is_the_gap = amount and claimed and {amount - claimed, amount + claimed} & self._proceeds
            return score + (_PART_ADDS_UP if is_the_gap else 0)
        proceeds = _proceeds(quantity, price, pointer_of(figures["event_price"]).is_percent)
        if amount and (amount == round_cash(proceeds) or not proceeds / 3 < amount < proceeds * 3):
            return score + _UNLIKELY
        is_shown = round_cash(proceeds) in self._proceeds - {quantity}
        return score + _LIKELY * bool(amount) + _PART_ADDS_UP * is_shown

    def _figures(self, field: str) -> list[_Figure]:
        fitting = [(voice, weighed) for voice, weighed in self._numbers if _may_be(weighed, field)]
        figures: dict[object, _Figure] = {}
        for voice, weighed in sorted(fitting, key=lambda pair: (pair[0].age, -pair[1].weights[field])):
            pointer = voice.point_at(weighed, field)
            weight = max(pointer.weight - weighed.behind(field) // 2, 1)
            for value in weighed.mention.readings:
                assert isinstance(value, Decimal)
                backed = replace(
                    pointer, proposer="arithmetic", rule="adds-up", weight=weight, readings=(value,)
                )
                figures.setdefault((value, pointer.is_percent), _Figure(value, backed))
        ranked = sorted(figures.values(), key=lambda figure: -figure.pointer.weight)
        return [figure for figure in ranked if figure.value][:_MOST_TRIED]

    def _nominals(self, quantities: list[_Figure]) -> Iterator[_Figure]:
        """ "200 bonds of 1,000" are 200,000 of nominal, which a price in percent needs."""
        stated = {quantity.value for quantity in quantities}
        for count, size in product(quantities[:3], quantities[:6]):
            nominal = count.value * size.value
            if "bare" in count.pointer.traits and "money" in size.pointer.traits and nominal not in stated:
                traits = frozenset({"derived"})
                yield _Figure(
                    nominal, replace(count.pointer, readings=(nominal,), weight=EVEN, traits=traits)
                )


def adds_up(figures: Assignment) -> bool:
    """Whether the amount claimed is what the other figures give. With no trade amount, that is all the proceeds."""
    if not {"quantity", "event_price", "claimed_amount"} <= figures.keys():
        return False
    return bool(round_cash(abs(gap(figures) or Fraction())) == figures["claimed_amount"].value)


def gap(figures: Assignment) -> Fraction | None:
    """The trade amount less the proceeds: positive when the seller is owed."""
    if not {"quantity", "event_price"} <= figures.keys():
        return None
    price = figures["event_price"]
    amount = figures["trade_amount"].value if "trade_amount" in figures else 0
    return Fraction(amount) - _proceeds(figures["quantity"].value, price.value, pointer_of(price).is_percent)


def _proceeds(quantity: Decimal, price: Decimal, in_percent: bool) -> Fraction:
    return Fraction(quantity) * Fraction(per_unit(price, in_percent))


def _may_be(weighed: Weighed, field: str) -> bool:
    if field == "quantity" and weighed.weights["denomination"] > EVEN:
        return True
    return weighed.weights[field] > -EVEN and weighed.behind(field) <= _FURTHEST_BEHIND


def _as_percentages(prices: list[_Figure]) -> Iterator[_Figure]:
    """The trade says "called at 101.25", and leaves out the sign."""
    for value, pointer in prices:
        if not pointer.traits & {"money", "percent"} and _A_PERCENTAGE[0] < value < _A_PERCENTAGE[1]:
            yield _Figure(value, replace(pointer, traits=pointer.traits | {"percent"}))
