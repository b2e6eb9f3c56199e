"""Numbers and dates, written as a language writes them.

Each method is a template filter, and takes a typed value or its plain JSON form.
"""

from datetime import date, datetime, time
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, partial

from babel import Locale
from babel.dates import format_date
from babel.numbers import get_decimal_symbol, get_group_symbol

from bot.plain import as_decimal
from bot.rules.business_days import PARIS
from bot.rules.money import minor_unit

Number = str | int | Decimal | Fraction

_LOCALES = {"en": "en_GB", "fr": "fr_FR"}
_NO_BREAK_SPACE = "\N{NO-BREAK SPACE}"


class Spelling:
    def __init__(self, language: str) -> None:
        self._language = language
        self._locale = Locale.parse(_LOCALES[language])
        self._format_date = lru_cache(maxsize=1000)(partial(format_date, locale=self._locale))
        self._marks = str.maketrans(
            {",": get_group_symbol(self._locale), ".": get_decimal_symbol(self._locale)}
        )

    def number(self, value: Number, places: int = 0) -> str:
        """Every digit of the value as written, and at least `places` decimals. A third stays a fraction.

        >>> Spelling("en").number("1234.5", 2), Spelling("en").number("2/3")
        ('1,234.50', '2/3')
        """
        is_a_ratio = isinstance(value, Fraction) or "/" in str(value)
        decimal = as_decimal(Fraction(value)) if is_a_ratio else Decimal(str(value))
        if decimal is None:
            exact = Fraction(value)
            return f"{self.number(exact.numerator)}/{self.number(exact.denominator)}"
        places = max(places, len(f"{decimal:f}".partition(".")[2]))
        return f"{decimal:,.{places}f}".translate(self._marks)

    def money(self, value: Number, currency: str | None = None) -> str:
        """Never rounds: a unit price keeps all its decimals."""
        amount = self.number(value, minor_unit(currency))
        return f"{amount}{_NO_BREAK_SPACE}{currency}" if currency else amount

    def day(self, value: str | date, pattern: str = "d MMMM y") -> str:
        """
        >>> Spelling("fr").day("2027-07-01")
        '1er juillet 2027'
        """
        day = date.fromisoformat(value) if isinstance(value, str) else value
        if self._language == "fr" and day.day == 1:
            pattern = pattern.replace("d ", "d'er' ")
        return self._format_date(day, pattern)

    def weekday(self, value: str | date) -> str:
        return self.day(value, "EEEE d MMMM y")

    def moment(self, value: str | datetime) -> str:
        local = (datetime.fromisoformat(value) if isinstance(value, str) else value).astimezone(PARIS)
        return f"{self.day(local.date(), 'd MMM y')} {self.clock(local.time())}"

    def clock(self, value: str | time) -> str:
        clock = time.fromisoformat(value) if isinstance(value, str) else value
        return f"{clock:%Hh%M}" if self._language == "fr" else f"{clock:%H:%M}"
