"""Values in the shapes that ISO 20022 allows.

What decides a match or moves money is written exactly, or refused. Only what informs is shortened.
"""

import re
import unicodedata
from collections.abc import Callable
from decimal import Decimal
from hashlib import sha256
from typing import TypeVar

from bot.errors import Refused
from bot.rules.identifiers import is_bic, is_iban, is_isin
from bot.rules.money import minor_unit

T = TypeVar("T")

_LONGEST_ID = 35
_MOST_DIGITS = 18
_DIGEST_LENGTH = 10
_HEAD_OFFICE = "XXX"
_OUTSIDE_SWIFT = re.compile(r"[^A-Za-z0-9/?:().,'+ -]")
_MISPLACED_SLASH = re.compile(r"^/|//|/$")


def cannot_write(field: str) -> Refused:
    return Refused("cannot-write", field=field)


def required(value: T | None, field: str) -> T:
    if value is None:
        raise cannot_write(field)
    return value


def exact(text: str | None, field: str, longest: int = _LONGEST_ID) -> str | None:
    if not text or text.isspace():
        return None
    if len(text) > longest or not text.isprintable():
        raise cannot_write(field)
    return text


def narrative(text: str, longest: int) -> str:
    """Text in SWIFT's character set, which T2 and T2S enforce though the schemas do not.

    >>> narrative("Société  Générale & Cie", 20)
    'Societe Generale . C'
    """
    letters = (one for one in unicodedata.normalize("NFKD", text) if not unicodedata.combining(one))
    return _OUTSIDE_SWIFT.sub(".", " ".join("".join(letters).split()))[:longest].rstrip()


def identifier(reference: str) -> str:
    """A reference of our own. One that has to change ends in a digest, so that two never become one.

    >>> identifier("T-1042/2"), identifier("Réf 1042")
    ('T-1042/2', 'Ref 1042-3834B07B56')
    """
    fitted = _MISPLACED_SLASH.sub(".", narrative(reference, _LONGEST_ID))
    if fitted and fitted == reference:
        return reference
    return f"{fitted[: _LONGEST_ID - _DIGEST_LENGTH - 1]}-{digest(reference).hex()[:_DIGEST_LENGTH].upper()}"


def digest(text: str) -> bytes:
    return sha256(text.encode(errors="surrogatepass")).digest()


def bic11(text: str | None, field: str) -> str:
    """
    >>> bic11("sicv fr pp", "bic")
    'SICVFRPPXXX'
    """
    return (_code(text, field, r"[A-Z0-9]{4}[A-Z]{2}[A-Z0-9]{2,5}", is_bic) + _HEAD_OFFICE)[:11]


def isin(text: str | None, field: str) -> str:
    return _code(text, field, r"[A-Z]{2}[A-Z0-9]{9}[0-9]", is_isin)


def iban(text: str | None, field: str) -> str:
    return _code(text, field, r"[A-Z]{2}[0-9]{2}[A-Z0-9]{1,30}", is_iban)


def currency(text: str | None) -> str:
    return _code(text, "currency", r"[A-Z]{3}")


def cash(amount: Decimal | None, currency_code: str, field: str) -> str:
    """
    >>> cash(Decimal("1.5E+3"), "EUR", "amount")
    '1500.00'
    """
    decimals = minor_unit(currency_code)
    return f"{Decimal(number(amount, field, decimals)):.{decimals}f}"


def number(value: Decimal | None, field: str, most_decimals: int) -> str:
    """A number above zero, never rounded."""
    if value is None or not value.is_finite() or value <= 0:
        raise cannot_write(field)
    whole, _, decimals = f"{value:f}".partition(".")
    decimals = decimals.rstrip("0")
    if len(decimals) > most_decimals or len(whole.lstrip("0") + decimals) > _MOST_DIGITS:
        raise cannot_write(field)
    return f"{whole}.{decimals}" if decimals else whole


def _code(text: str | None, field: str, shape: str, is_valid: Callable[[str], bool] = bool) -> str:
    compact = "".join((text or "").split())
    code = compact.upper()
    if not (compact.isascii() and re.fullmatch(shape, code) and is_valid(code)):
        raise cannot_write(field)
    return code
