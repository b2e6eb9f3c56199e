"""Rounding, done once and at the end: quantities down, cash half up. Unit prices are never rounded."""

from collections.abc import Iterable
from decimal import MAX_PREC, Context, Decimal, localcontext
from fractions import Fraction
from functools import cache
from math import floor

from babel.numbers import get_currency_precision

# The decimals of a quantity whose security has none stated: as many as a ratio can have.
FINEST = 13


@cache
def minor_unit(currency: str | None) -> int:
    """How many decimals the currency's cash has.

    >>> minor_unit("EUR"), minor_unit("JPY")
    (2, 0)
    """
    return get_currency_precision(currency) if currency else 2


def round_down(quantity: Fraction, decimals: int) -> Decimal:
    """
    >>> round_down(Fraction(110, 3), 3)
    Decimal('36.666')
    """
    return _quantity(quantity.numerator * 10**decimals // quantity.denominator, decimals)


def convert(
    quantity: Decimal, ratio: Fraction, decimals: int, multiple: Decimal | Fraction | None = None
) -> tuple[Decimal, Fraction]:
    """The new units that a quantity gives, and the fraction left over. Together they are quantity x ratio.

    With `multiple`, only the largest multiple of it converts.

    >>> convert(Decimal(22), Fraction(5, 3), 0), convert(Decimal(22), Fraction(5, 3), 0, Decimal(3))
    ((Decimal('36'), Fraction(2, 3)), (Decimal('35'), Fraction(5, 3)))
    """
    # In whole numbers: on 100,000 rows, Fraction's own arithmetic is most of the time.
    top, bottom = quantity.as_integer_ratio()
    top, bottom, scale = top * ratio.numerator, bottom * ratio.denominator, 10**decimals
    if multiple:
        units = floor((Fraction(quantity) - Fraction(quantity) % Fraction(multiple)) * ratio * scale)
    else:
        units = top * scale // bottom
    return _quantity(units, decimals), Fraction(top * scale - units * bottom, bottom * scale)


def round_cash(
    amount: Fraction | Decimal, currency: str | None = None, *, times: Decimal | int = 1
) -> Decimal:
    """A half goes away from zero, so that the two sides of a trade reach the same amount.

    >>> round_cash(Fraction("4.105")), round_cash(Fraction(-2, 3), times=Decimal(9))
    (Decimal('4.11'), Decimal('-6.00'))
    """
    (top, bottom), (other_top, other_bottom) = amount.as_integer_ratio(), times.as_integer_ratio()
    top, bottom, decimals = top * other_top, bottom * other_bottom, minor_unit(currency)
    size = (2 * abs(top) * 10**decimals + bottom) // (2 * bottom)
    return _with_decimals(-size if top < 0 else size, decimals)


def per_unit(price: Decimal, in_percent: bool | None) -> Decimal:
    """The cash for one unit, or for one of face amount where the price is a percentage.

    >>> per_unit(Decimal("101.5"), in_percent=True)
    Decimal('1.015')
    """
    return price.scaleb(-2, Context(prec=MAX_PREC)) if in_percent else price


def exact_sum(amounts: Iterable[Decimal]) -> Decimal:
    with localcontext(prec=MAX_PREC):
        return sum(amounts, Decimal(0))


def _quantity(units: int, decimals: int) -> Decimal:
    """Trailing zeros show a security's decimals, and say nothing where those are not known."""
    if decimals == FINEST:
        while decimals and units % 10 == 0:
            units, decimals = units // 10, decimals - 1
    return _with_decimals(units, decimals)


def _with_decimals(units: int, decimals: int) -> Decimal:
    # Built from text, because Decimal arithmetic would round to the context's 28 digits.
    return Decimal(f"{units}E-{decimals}")


def pounds(pence: Decimal) -> Decimal:
    """Pence, written GBp or GBX, are hundredths of a pound.

    >>> pounds(Decimal("731.25"))
    Decimal('7.3125')
    """
    sign, digits, exponent = pence.as_tuple()
    return Decimal((sign, digits, int(exponent) - 2))
