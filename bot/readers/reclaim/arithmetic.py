"""The claim's own sum, as a proposer and as a cross-check: trade amount less quantity x price."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from bot.readers.reclaim.figures import FIGURES
from bot.readers.reclaim.hearing import Hearing
from bot.readers.reclaim.joint import Assignment, Group
from bot.readers.reclaim.pointers import EVEN, PLAIN, Pointer, pointer_of
from bot.readers.reclaim.prose.mentions import Shape
from bot.readers.reclaim.prose.roles import Weighed
from bot.readers.reclaim.voices import Voice
from bot.readers.verifier import Candidate
from bot.rules.forms import Direction
from bot.rules.money import per_unit, round_cash

_ADDS_UP = 26
_LIKELY = 4
_ON_THE_SIDE_OWED = 6
_NEAR_THE_SUM = 7
_UNLIKELY = -9
_MOST_TRIED = 16
# Among smaller numbers, some four add up by chance.
_SMALLEST_TRADE = 100
_A_PERCENTAGE = (50, 200)
# A trade is struck within this share of what the event pays.
_NEAR_THE_PROCEEDS = Fraction(1, 10)
# A slip leaves a sum within this factor of the right one.
_A_SLIP = 3


class _Figure(NamedTuple):
    value: Decimal
    pointer: Pointer


def settle_figures(hearing: Hearing) -> None:
    """The four figures at once."""
    sides = {vote.value for vote in hearing.verifier.candidates("direction") if vote.weight >= PLAIN}
    arithmetic = _Arithmetic([voice for voice in hearing.voices if voice.age not in hearing.forms], sides)
    hearing.hear(arithmetic.proposals())
    for field in FIGURES:
        hearing.put_newest_first(field)
    demands = hearing.verifier.candidates("claimed_amount")
    amounts = hearing.verifier.candidates("trade_amount")
    hearing.settle_together(Group(FIGURES, arithmetic.harmony, "does-not-add-up", _is_restated))
    _doubt_a_sum_that_has_a_rival(hearing, demands)
    if not adds_up(hearing.chosen):
        _drop_stale_figures(hearing, amounts)


def adds_up(figures: Assignment) -> bool:
    """Whether the amount claimed is what the other figures give. With no trade amount, that is all the proceeds."""
    owed = _gap(figures)
    return (
        owed is not None
        and "claimed_amount" in figures
        and round_cash(abs(owed)) == figures["claimed_amount"].value
    )


def side_owed(figures: Assignment) -> Direction | None:
    """That of the party to whom these figures leave something owing."""
    owed = _gap(figures) if "trade_amount" in figures else None
    return None if not owed else Direction.DELIVERY if owed > 0 else Direction.RECEIPT


def _gap(figures: Assignment) -> Fraction | None:
    """The trade amount less the proceeds: positive when the seller is owed."""
    proceeds = _proceeds_of(figures)
    amount = figures["trade_amount"].value if "trade_amount" in figures else 0
    return None if proceeds is None else Fraction(amount) - proceeds


class _Arithmetic:
    """Knows every number in a chain, since a claim often shows its working, and the `sides` that it says it had."""

    def __init__(self, voices: Sequence[Voice], sides: set[Direction]) -> None:
        self._sides = sides
        self._numbers = [
            (voice, weighed)
            for voice in voices
            for weighed in voice.weighed
            if weighed.mention.shape is Shape.NUMBER
        ]
        self._is_free = any(hit.label == "free" for voice in voices for hit in voice.passage.concepts)
        self._written = {reading for _, weighed in self._numbers for reading in weighed.mention.readings}

    def proposals(self) -> list[Pointer]:
        """The numbers that make the claim add up, however little their words say, and those that nearly do."""
        quantities, prices, amounts, claims = (self._figures(field) for field in FIGURES)
        prices += _as_percentages(prices)
        amounts = [amount for amount in amounts if amount.value >= _SMALLEST_TRADE]
        found = list(_fitting(quantities, prices, amounts, claims))
        found += _fitting_whole(quantities, prices, claims) if self._is_free else ()
        if all(pointer.rule != "adds-up" for pointer in found):
            percentages = [price for price in prices if price.pointer.is_percent]
            found += _fitting(_nominals(quantities), percentages, amounts, claims)
        return list(dict.fromkeys(found))

    def harmony(self, figures: Assignment) -> int:
        """What the figures gain by their sum, and lose if their units do not go together."""
        quantity, price = (
            pointer_of(figures[field]).traits if field in figures else None for field in FIGURES[:2]
        )
        is_cash_by_cash = (
            quantity is not None and price is not None and "money" in quantity and "percent" not in price
        )
        # The trade's own price and the proceeds add up too, but in favour of the other side.
        is_owed = side_owed(figures) in self._sides
        return self._fit(figures) + _UNLIKELY * is_cash_by_cash + _ON_THE_SIDE_OWED * is_owed

    def _fit(self, figures: Assignment) -> int:
        """Figures that add up are as good as proved. Failing that, a trade is worth about what the event pays."""
        amount, claimed = (figures[field].value if field in figures else None for field in FIGURES[2:])
        proceeds = _proceeds_of(figures)
        if amount and proceeds is not None and not _is_of_a_size(amount, proceeds):
            return -_ADDS_UP if amount == round_cash(proceeds) else _UNLIKELY
        if adds_up(figures):
            return _ADDS_UP if amount else _ADDS_UP - _LIKELY if self._is_free else _LIKELY
        whole = amount or (None if self._is_free else proceeds)
        score = _UNLIKELY if whole and claimed and claimed * 2 > whole else 0
        if proceeds is None:
            return score + _LIKELY * bool(
                amount and claimed and {amount - claimed, amount + claimed} & self._written
            )
        score += _LIKELY * (round_cash(proceeds) in self._written - {figures["quantity"].value})
        if amount:
            owed = abs(Fraction(amount) - proceeds)
            score += _LIKELY + _NEAR_THE_SUM * bool(claimed and owed / _A_SLIP < claimed < owed * _A_SLIP)
        return score

    def _figures(self, field: str) -> list[_Figure]:
        """Each value once, from the newest message that has it."""
        fitting = [(voice, weighed) for voice, weighed in self._numbers if _may_be(weighed, field)]
        if field == "event_price" and any(_is_a_plain_price(weighed) for _, weighed in fitting):
            # A claim that is worked out at par by mistake adds up with the bond's denomination.
            fitting = [(voice, weighed) for voice, weighed in fitting if weighed.clue != "denomination"]
        figures: dict[object, _Figure] = {}
        for voice, weighed in sorted(fitting, key=lambda pair: (pair[0].age, -pair[1].weights[field])):
            pointer = voice.point_at(weighed, field)
            weight = max(pointer.weight, 2) - min(weighed.behind(field) // 2, EVEN)
            for value in weighed.mention.readings:
                if isinstance(value, Decimal) and value:
                    backed = replace(pointer, proposer="arithmetic", weight=weight, readings=(value,))
                    figures.setdefault((value, pointer.is_percent), _Figure(value, backed))
        return sorted(figures.values(), key=lambda figure: -figure.pointer.weight)[:_MOST_TRIED]


def _fitting(
    quantities: list[_Figure], prices: list[_Figure], amounts: list[_Figure], claims: list[_Figure]
) -> Iterator[Pointer]:
    for quantity, price in product(quantities, prices):
        proceeds = _proceeds(quantity.value, price.value, price.pointer.is_percent)
        for amount, claim in product(
            (amount for amount in amounts if _is_of_a_size(amount.value, proceeds)), claims
        ):
            pointers = [figure.pointer for figure in (quantity, price, amount, claim)]
            owed = abs(Fraction(amount.value) - proceeds)
            if len({pointer.spot for pointer in pointers}) < len(pointers):
                continue
            if claim.value == round_cash(owed):
                yield from (replace(pointer, rule="adds-up") for pointer in pointers)
            elif owed < proceeds * _NEAR_THE_PROCEEDS and _is_a_slip(claim, owed):
                yield from (replace(pointer, rule="nearly-adds-up") for pointer in pointers)


def _fitting_whole(
    quantities: list[_Figure], prices: list[_Figure], claims: list[_Figure]
) -> Iterator[Pointer]:
    """On a trade that was free of payment, the whole proceeds are claimed."""
    for quantity, price, claim in product(quantities, prices, claims):
        if claim.value == round_cash(_proceeds(quantity.value, price.value, price.pointer.is_percent)):
            yield from (replace(figure.pointer, rule="adds-up") for figure in (quantity, price, claim))


def _is_restated(one: Assignment, other: Assignment) -> bool:
    """Whether they differ only as 450 bonds at 1,000 do from 450,000 of nominal at 100 %."""
    if one.keys() != other.keys() or not _proceeds_of(one) or _proceeds_of(one) != _proceeds_of(other):
        return False
    in_percent = {pointer_of(figures["event_price"]).is_percent for figures in (one, other)}
    return len(in_percent) > 1 and all(
        one[field].value == other[field].value for field in one.keys() & FIGURES[2:]
    )


def _doubt_a_sum_that_has_a_rival(hearing: Hearing, demands: list[Candidate]) -> None:
    """A figure that adds up must not hide one that is asked for more plainly, nor a second that adds up too."""
    if not (claimed := hearing.chosen.get("claimed_amount")):
        return
    explained = {round_cash(_proceeds_of(hearing.chosen) or Fraction()), *hearing.verifier.values.values()}
    for rival in demands:
        enough = EVEN + 1 if rival.proposal.rule == "adds-up" else max(claimed.weight, PLAIN)
        if (
            rival.weight > enough
            and pointer_of(rival).age <= pointer_of(claimed).age
            and rival.value not in explained
        ):
            hearing.leave_empty("claimed_amount", "ambiguous-value", readings=[claimed.value, rival.value])
            return


def _drop_stale_figures(hearing: Hearing, amounts: list[Candidate]) -> None:
    """A quoted amount does not outlive a correction of the figures that it came from, or a newer one like it."""
    corrections = {
        "trade_amount": [
            pointer_of(amount).age for amount in amounts if amount.proposal.proposer == "arithmetic"
        ],
        "claimed_amount": [],
    }
    for field, sources in (("trade_amount", FIGURES[:1]), ("claimed_amount", FIGURES[:3])):
        corrected = corrections[field] + [
            hearing.outdated[source] for source in sources if source in hearing.outdated
        ]
        ages = [pointer_of(candidate).age for candidate in hearing.verifier.candidates(field)]
        if field in hearing.chosen and corrected and min(ages) > min(corrected):
            hearing.leave_empty(field, "outdated-value")


def _proceeds_of(figures: Assignment) -> Fraction | None:
    if "quantity" not in figures or "event_price" not in figures:
        return None
    price = figures["event_price"]
    return _proceeds(figures["quantity"].value, price.value, pointer_of(price).is_percent)


def _proceeds(quantity: Decimal, price: Decimal, in_percent: bool) -> Fraction:
    return Fraction(quantity) * Fraction(per_unit(price, in_percent))


def _is_of_a_size(amount: Decimal, proceeds: Fraction) -> bool:
    """If the two are equal, the amount is the proceeds, or the price is the trade's."""
    return proceeds / 2 < amount < proceeds * 20 and amount != round_cash(proceeds)


def _is_a_slip(claim: _Figure, owed: Fraction) -> bool:
    return (
        not ("bare" in claim.pointer.traits or claim.pointer.rule == "charge")
        and owed / _A_SLIP < claim.value < owed * _A_SLIP
    )


def _may_be(weighed: Weighed, field: str) -> bool:
    if field == "quantity" and weighed.weights["denomination"] > EVEN:
        return True
    # A small number that nothing names is that of a paragraph, and "1 x" fits any sum.
    floor = 1 if "small" in weighed.mention.traits else -2 * EVEN
    return weighed.weights[field] > floor and weighed.clue != "former"


def _is_a_plain_price(weighed: Weighed) -> bool:
    is_cash = "money" in weighed.mention.traits
    return is_cash and weighed.weights["event_price"] >= PLAIN and not weighed.behind("event_price")


def _nominals(quantities: list[_Figure]) -> list[_Figure]:
    """Two hundred bonds of 1,000 each are 200,000 of nominal, which a price in percent needs."""
    counts = [count for count in quantities[:3] if "bare" in count.pointer.traits]
    sizes = [size.value for size in quantities if "money" in size.pointer.traits and size.value % 100 == 0]
    return [
        _Figure(
            count * size,
            replace(pointer, readings=(count * size,), weight=EVEN, traits=frozenset({"derived"})),
        )
        for (count, pointer), size in product(counts, sizes)
    ]


def _as_percentages(prices: list[_Figure]) -> list[_Figure]:
    """The trade says "called at 101.25", and leaves out the sign."""
    return [
        _Figure(value, replace(pointer, traits=pointer.traits | {"percent"}))
        for value, pointer in prices
        if not pointer.traits & {"money", "percent"} and _A_PERCENTAGE[0] < value < _A_PERCENTAGE[1]
    ]
