"""What a person types for a field, checked and given the field's type."""

import re
from collections.abc import Callable
from datetime import date, time
from decimal import Decimal
from enum import Enum
from fractions import Fraction

from bot.desk.case_types.record import CaseType
from bot.errors import Refused
from bot.readers import typed
from bot.rules.addresses import checked_address
from bot.rules.fields import type_of
from bot.rules.identifiers import is_bic, is_iban, is_isin
from bot.writers.texts import LANGUAGES

_BLANK = frozenset({"", "-", "none", "null"})
_NEVER_BLANK = frozenset(
    {"status", "conditional", "price_in_percent", "etf"}
    | {"situation", "article", "market", "stock_options", "sub_account"}
)
_CHECKS = {"isin": is_isin, "iban": is_iban, "bic": is_bic}
_CODE_LENGTHS = {"event_type": 4, "fractions": 4, "from_nature": 3, "to_nature": 3, "sub_account": 3}
_MOST = 30
_LAST_YEAR = 2199


def parse(case_type: CaseType, path: str, text: str, language: str) -> object:
    """Give the typed text as a value of that field, or refuse with the reason. "none" empties most fields."""
    name, expected = path.rpartition(".")[2], type_of(path, case_type.form)
    if text.lower() in _BLANK and name not in _NEVER_BLANK | case_type.never_blank:
        return None
    if issubclass(expected, Enum):
        return _choice(name, text, [member.value for member in expected])
    parsers: dict[type, Callable[[], object]] = {
        Decimal: lambda: typed.number(text, name, language),
        Fraction: lambda: typed.ratio(text, name, language),
        date: lambda: typed.day(text, name),
        time: lambda: typed.time_of_day(text, name),
        bool: lambda: typed.yes_or_no(text, name),
        int: lambda: typed.count(text, name, _LAST_YEAR if name == "year" else _MOST),
        tuple: lambda: list(dict.fromkeys(_identifier("isin", isin) for isin in _listed(text))),
        dict: lambda: typed.weights(text, name, language),
        str: lambda: _words(name, text),
    }
    return parsers[expected]()


def _words(name: str, text: str) -> object:
    if name.rpartition("_")[2] in _CHECKS:
        return _identifier(name, text)
    if length := _CODE_LENGTHS.get(name):
        if not re.fullmatch(f"[0-9A-Za-z]{{{length}}}", text):
            raise Refused("not-a-code", name=name, text=text, length=length)
        return text.upper()
    match name:
        case "recipient":
            return list(map(_address, _listed(text)))
        case "other_agent_address":
            return _address(text)
        case "language":
            return _choice(name, text, list(LANGUAGES))
        case "currency":
            return typed.currency(text, name)
        case "coaf" | "corp" | "rib":
            return "".join(text.split()).upper()
    return " ".join(text.split())


def _listed(text: str) -> list[str]:
    return re.split(r"[,;\s]+", text)


def _identifier(name: str, text: str) -> str:
    kind, compact = name.rpartition("_")[2], "".join(text.split()).upper()
    if not _CHECKS[kind](compact):
        raise Refused("not-an-identifier", name=name, text=text, kind=kind.upper())
    return compact


def _address(text: str) -> str:
    if (address := checked_address(text)) is None:
        raise Refused("not-an-address", text=text)
    return address


def _choice(name: str, text: str, choices: list[str]) -> str:
    if text.lower() not in choices:
        raise Refused("not-a-choice", name=name, text=text, choices=choices)
    return text.lower()
