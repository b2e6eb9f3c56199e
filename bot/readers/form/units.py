"""What stands beside a number: a currency, or a sign of per cent."""

import re

from bot.readers.form.vocabulary import load_data
from bot.readers.form.words import fold

_DATA = load_data("common")
_CURRENCY_OF = {code.lower(): code for code in _DATA["currencies"].split()} | _DATA["currency_names"]
CURRENCY = "|".join(map(re.escape, sorted(_CURRENCY_OF, key=len, reverse=True)))
PERCENT: str = _DATA["percent"]
_CURRENCY = re.compile(rf"(?<![a-z])(?:{CURRENCY})(?![a-z])")
_PERCENT = re.compile(PERCENT)


def currencies(text: str) -> list[str]:
    """
    >>> currencies("3 000,00 €"), currencies("USD12.50")
    (['EUR'], ['USD'])
    """
    return list(dict.fromkeys(_CURRENCY_OF[found] for found in _CURRENCY.findall(fold(text))))


def without_currencies(text: str) -> str:
    return _CURRENCY.sub(" ", fold(text))


def says_percent(text: str) -> bool:
    return bool(_PERCENT.search(fold(text)))


def is_unit(text: str) -> bool:
    return text == "%" or text.lower() in _CURRENCY_OF
