"""The values of ISO's fields. Each function raises ValueError for a value that it cannot read."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import TypeVar

from bot.readers.dates import YEARS
from bot.readers.swift.tree import Node

_Meaning = TypeVar("_Meaning")

YES = ("Y", "true", "1")

_NUMBER = re.compile(
    r"(?P<minus>N|-)??(?P<currency>[A-Z]{3})?\+?(?P<size>[0-9]{1,20}(?:[.,][0-9]{0,20})?|\.[0-9]{1,20})"
)
_DAY = re.compile(r"(\d{4})(\d\d)(\d\d)(?:\d{6}(?:[,/].*)?)?|(\d{4})-(\d\d)-(\d\d)(?:[TZ+-].*)?")
_ISIN = re.compile(r"[A-Z]{2}[A-Z0-9]{10}")
_BIC = re.compile(r"[A-Z0-9]{8}(?:[A-Z0-9]{3})?")
_CODE = re.compile(r"[A-Z0-9]{4}")
_CURRENCY = re.compile(r"(?:^|/)(?:N(?=[A-Z]{3}\d))?(?P<code>[A-Z]{3})(?:[\d.+]|$)")
_FLAGS = dict.fromkeys(YES, True) | dict.fromkeys(("N", "false", "0"), False)
_NO_REFERENCE = frozenset({"", "NONREF"})


@dataclass(frozen=True)
class Figure:
    size: Decimal
    currency: str | None
    is_negative: bool


def subfields(node: Node) -> list[str]:
    return [subfield.strip() for subfield in node.value.split("/")]


def figures(node: Node) -> list[Figure]:
    """The numbers among a value's subfields. "N" is minus, unless it starts a currency.

    >>> [(one.currency, one.is_negative) for one in figures(Node("", "", "ACTU/NOK9,/NEUR1,5"))]
    [('NOK', False), ('EUR', True)]
    """
    found = []
    for subfield in subfields(node):
        if number := _NUMBER.fullmatch(subfield):
            size = Decimal(number["size"].replace(",", "."))
            found.append(Figure(size, number["currency"], bool(number["minus"])))
        elif not subfield.isalpha():
            raise ValueError(subfield)
    return found


def figure(node: Node) -> Figure:
    (only,) = figures(node)
    return only


def size(node: Node) -> Decimal:
    return figure(node).size


def quantity(node: Node) -> Decimal:
    number = figure(node)
    if number.is_negative:
        raise ValueError(node.value)
    return number.size


def ratio(node: Node) -> Fraction:
    new, old = figures(node)
    if not (new.size and old.size) or new.is_negative or old.is_negative:
        raise ValueError(node.value)
    return Fraction(new.size) / Fraction(old.size)


def day(node: Node) -> date:
    """The day as written, in the sender's own time zone.

    >>> day(Node("", "", "20270319235900/N05")) == day(Node("", "", "2027-03-19T23:59:00-05:00"))
    True
    """
    year, month, day_of_month = map(int, filter(None, _matching(_DAY, node.value).groups()))
    if year not in YEARS:
        raise ValueError(node.value)
    return date(year, month, day_of_month)


def flag(node: Node) -> bool:
    return one_of(_FLAGS)(node)


def code(node: Node) -> str:
    return _matching(_CODE, node.code)[0]


def isin(node: Node) -> str:
    """The check digit is for the rules to judge."""
    return _matching(_ISIN, node.value)[0]


def bic(node: Node) -> str:
    return _matching(_BIC, node.value)[0]


def currency(node: Node) -> str:
    """Alone, or as that of an amount."""
    if named := _CURRENCY.search(node.value):
        return named["code"]
    raise ValueError(node.value)


def names_currency(node: Node) -> bool:
    return bool(_CURRENCY.search(node.value))


def one_of(meanings: Mapping[str, _Meaning]) -> Callable[[Node], _Meaning]:
    def meaning(node: Node) -> _Meaning:
        if node.code not in meanings:
            raise ValueError(node.value)
        return meanings[node.code]

    return meaning


def reference(node: Node) -> str | None:
    return None if node.value.upper() in _NO_REFERENCE else node.value


def words(node: Node) -> str | None:
    return " ".join(node.value.split()) or None


def present(_node: Node) -> bool:
    return True


def _matching(shape: re.Pattern[str], text: str) -> re.Match[str]:
    if match := shape.fullmatch(text):
        return match
    raise ValueError(text)
