"""Figures that explain each other: the sums of a worked example show which value is whose."""

import re
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import permutations

from bot.readers.letter.event.wording import EventType
from bot.readers.letter.terms.figures import Figure
from bot.readers.letter.terms.statements import Statement, Term

_GLOSS = r"(?: ?\([^()]*\))?"
_DIVIDED = re.compile(rf"[^\w/]*(?:[a-z]{{3,5}})?{_GLOSS} ?[/÷] ?(?:[a-z]{{3}}|\W)? ?")
_EQUALS = re.compile(rf"[^\w=]*(?:[a-z]{{3,5}})?{_GLOSS}[ )]*(?:=|, soit) ?")
# Tight enough that two figures of a letter do not meet it by chance.
_CLOSE = Fraction(1, 500)
_CENT = Decimal("0.01")
_ROUNDING = Fraction(1, 100)
_MOST_FIGURES = 60
_NEAR = 8
_LONG = 4


def worked_out(amounts: list[Figure], figures: list[Figure], kind: EventType) -> Iterator[Statement]:
    """`figures` are all those of one passage, and `amounts` those of them that may measure something."""
    for first, second, third in zip(amounts, amounts[1:], amounts[2:], strict=False):
        if _is_a_division(first, second, third):
            yield from _terms(first, second, third)
        elif kind is EventType.MERGER and _is_an_exchange(first, second, third):
            yield from _terms(first, third, second)
    if kind is EventType.MERGER:
        yield from _with_a_balance(figures)


def agree(ratio: Fraction, old_nav: Decimal, new_nav: Decimal) -> bool:
    """Whether the ratio follows from the values, however coarsely it was rounded.

    >>> agree(Fraction("1.07"), Decimal("112.48"), Decimal("104.37"))
    True
    """
    exact = Fraction(old_nav) / Fraction(new_nav)
    return abs(ratio - exact) <= exact * _ROUNDING


def divisions_in(figures: list[Figure]) -> Iterator[tuple[Figure, Figure, Figure]]:
    """Each figure that, divided by a second, gives a third that stands near them."""
    amounts = [
        figure for figure in figures if figure.values[0] != 1 and (figure.currency or not figure.is_whole)
    ]
    order = {figure: index for index, figure in enumerate(amounts)}
    for ratio, index in order.items():
        # A long figure is not met by chance, so its two values may stand further off, and be written differently.
        is_long = len(ratio.values[0].normalize().as_tuple().digits) >= _LONG
        reach = 2 * _NEAR if is_long else _NEAR
        near = amounts[max(0, index - reach) : index] + amounts[index + 1 : index + 1 + reach]
        for old, new in () if ratio.currency else permutations(near, 2):
            # Without a currency to tell them apart, the divisor and the quotient could change places.
            is_shaped = (is_long or bool(old.currency) == bool(new.currency)) and (
                new.currency or order[new] < index
            )
            if is_shaped and _is_rounded_quotient(ratio.values[0], old, new):
                yield old, new, ratio


def values_giving(ratio: Fraction, figures: list[Figure]) -> tuple[Figure, Figure] | None:
    """The only two amounts whose quotient is the ratio. A round ratio could come of any two."""
    amounts = [figure for figure in figures if _may_be_a_value(figure) and figure.values[0] not in (ratio, 1)]
    if ratio.denominator == 1 or ratio.numerator == 1 or len(amounts) > _MOST_FIGURES:
        return None
    found = {
        (old.values, new.values): (old, new)
        for old, new in permutations(amounts, 2)
        if _is_quotient(ratio, old, new)
    }
    return next(iter(found.values())) if len(found) == 1 else None


def _may_be_a_value(figure: Figure) -> bool:
    return (
        len(figure.values) == 1 and bool(figure.currency or not figure.is_whole) and not figure.counts_units
    )


def _is_rounded_quotient(ratio: Decimal, old: Figure, new: Figure) -> bool:
    gap = abs(old.values[0] - ratio * new.values[0])
    last_place = Decimal(1).scaleb(int(ratio.as_tuple().exponent))
    return gap <= new.values[0] * min(last_place, ratio / 200) or gap <= _CENT


def _is_a_division(old: Figure, new: Figure, ratio: Figure) -> bool:
    """For "112,48 / 104,37 = 1,0777"."""
    words = old.passage.folded
    return bool(
        _DIVIDED.fullmatch(words[old.end : new.start]) and _EQUALS.fullmatch(words[new.end : ratio.start])
    )


def _is_an_exchange(old: Figure, ratio: Figure, new: Figure) -> bool:
    """For "a unit (108.62 EUR) gives 0.507 units (214.09 EUR)"."""
    is_shaped = old.currency and new.currency and not (ratio.currency or ratio.is_whole)
    return bool(is_shaped) and _is_quotient(Fraction(ratio.values[0]), old, new)


def _is_quotient(ratio: Fraction, old: Figure, new: Figure) -> bool:
    return abs(Fraction(old.values[0]) / Fraction(new.values[0]) - ratio) <= ratio * _CLOSE


def _with_a_balance(figures: list[Figure]) -> Iterator[Statement]:
    """For "a share of 1,254.80 EUR gives four units of 310.15 EUR and 14.20 EUR"."""
    money = [one for one in figures if one.currency]
    counts = {one.values[0] for one in figures if not one.currency}
    for old, new, cash in permutations(money) if len(money) == 3 else ():
        rest = old.values[0] - cash.values[0]
        adds_up = any(abs(rest - count * new.values[0]) <= _CENT for count in counts)
        if adds_up and cash.values[0] < new.values[0]:
            yield from _navs(old, new)


def _terms(old: Figure, new: Figure, ratio: Figure) -> Iterator[Statement]:
    yield from _navs(old, new)
    yield Statement(Term.RATIO, tuple(map(Fraction, ratio.values)), ratio.passage, ratio.start)


def _navs(old: Figure, new: Figure) -> Iterator[Statement]:
    yield Statement(Term.OLD_NAV, old.values, old.passage, old.start)
    yield Statement(Term.NEW_NAV, new.values, new.passage, new.start)
