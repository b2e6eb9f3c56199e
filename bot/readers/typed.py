"""Values as a person types them, in a terminal or in Slack. `name` names the value in a refusal."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time
from decimal import Decimal
from fractions import Fraction

from bot.errors import Refused
from bot.readers import dates, numbers
from bot.readers.numbers import Mark
from bot.rules.business_days import PARIS, in_paris

_TIME_OF_DAY = r"([01]?[0-9]|2[0-3])[:h]([0-5][0-9])?"
_CLOCK = re.compile(rf"[T ]{_TIME_OF_DAY}(?!\S)")
_YES = frozenset({"yes", "y", "true", "oui", "o", "vrai"})
_NO = frozenset({"no", "n", "false", "non", "faux"})


def number(text: str, name: str, language: str, *, positive: bool = False) -> Decimal:
    """A point is always a decimal point. In English, "12,500" could be either, and is refused.

    >>> number("1 234,56", "--amount", "en"), number("12,500", "--price", "fr")
    (Decimal('1234.56'), Decimal('12.500'))
    """
    mark = Mark.POINT if "." in text else Mark.COMMA if language == "fr" else None
    found = numbers.values(text, mark)
    if not found:
        raise Refused("not-a-number", name=name, text=text)
    if len(found) > 1:
        raise Refused("ambiguous-number", name=name, text=text, readings=[str(one) for one in found])
    if found[0] < 0 or (positive and not found[0]):
        raise Refused("not-positive", name=name, text=text, zero_allowed=not positive)
    return found[0]


def ratio(text: str, name: str, language: str) -> Fraction:
    """
    >>> ratio("17/24", "--ratio", "en")
    Fraction(17, 24)
    """
    new, slash, old = text.partition("/")
    divisor = number(old, name, language, positive=True) if slash else 1
    return Fraction(number(new, name, language, positive=True)) / Fraction(divisor)


def weights(text: str, name: str, language: str) -> dict[str, Decimal]:
    """Names, each followed by its weight unless all are equal, and parted by semicolons.

    >>> weights("Les Puits 60; Abri 40 %", "associations", "en")
    {'Les Puits': Decimal('60'), 'Abri': Decimal('40')}
    """
    names = [one.strip() for one in text.split(";") if one.strip()]
    weighed = [found for one in names if (found := re.fullmatch(r"(.+?)[ :]+([0-9][0-9.,]*) ?%?", one))]
    if (weighed and len(weighed) < len(names)) or not names:
        raise Refused("not-weights", name=name, text=text)
    return {one[1]: number(one[2], name, language, positive=True) for one in weighed} or dict.fromkeys(
        names, Decimal(1)
    )


def count(text: str, name: str, most: int) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", text.strip()) or int(text) > most:
        raise Refused("not-a-count", name=name, text=text, most=most)
    return int(text)


def day(text: str, name: str) -> date:
    found = dates.parse_date(text)
    if found is None:
        raise Refused("not-a-date", name=name, text=text)
    return found


def time_of_day(text: str, name: str) -> time:
    """
    >>> print(time_of_day("10 h 30", "time"), time_of_day("9h", "time"), time_of_day("12:00:00", "time"))
    10:30:00 09:00:00 12:00:00
    """
    found = re.fullmatch(f"{_TIME_OF_DAY}(?::00)?", "".join(text.lower().split()))
    if found is None:
        raise Refused("not-a-time-of-day", name=name, text=text)
    return time(int(found[1]), int(found[2] or 0))


def moment(text: str, name: str) -> datetime:
    """An ISO date and time; in Paris, unless it carries an offset."""
    try:
        found = datetime.fromisoformat(text)
    except ValueError:
        raise Refused("not-a-time", name=name, text=text) from None
    if found.year not in dates.YEARS:
        raise Refused("not-a-time", name=name, text=text)
    return found if found.tzinfo else found.replace(tzinfo=PARIS)


def appointment(words: Sequence[str], usual_time: time) -> tuple[datetime, str]:
    """A date, perhaps a time, and then a note.

    >>> at, note = appointment(["18/03/2027", "14h30", "call", "them"], time(9))
    >>> print(at, note)
    2027-03-18 14:30:00+01:00 call them
    """
    written = " ".join(words)
    found = dates.find_dates(written)
    on = day(written[: found[0].end] if found and found[0].start == 0 else words[0], "DATE")
    rest = written[found[0].end :] if found else ""
    if clock := _CLOCK.match(rest):
        usual_time, rest = time(int(clock[1]), int(clock[2] or 0)), rest[clock.end() :]
    return in_paris(on, usual_time), rest.strip()


def yes_or_no(text: str, name: str) -> bool:
    word = text.strip().casefold()
    if word not in _YES | _NO:
        raise Refused("not-a-choice", name=name, text=text, choices=["yes", "no"])
    return word in _YES


def currency(text: str, name: str) -> str:
    if not re.fullmatch(r"[A-Za-z]{3}", text.strip()):
        raise Refused("not-a-currency", name=name, text=text)
    return text.strip().upper()
