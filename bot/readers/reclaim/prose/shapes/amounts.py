"""Numbers, each with its unit: a currency, per cent, or none."""

import re
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from bot.readers import numbers
from bot.readers.cues import Cues, Lexicon
from bot.readers.form import pence, units
from bot.readers.reclaim.prose.mentions import Mention, Shape, traits
from bot.readers.reclaim.prose.shapes.unread import Unread
from bot.rules.money import pounds

CURRENCY = rf"(?:{pence.UNIT}|(?<=\d)[pe]|(?i:{units.CURRENCY}))"

_NUMBER = re.compile(
    rf"(?:(?<![A-Za-z])(?P<before>{CURRENCY})\s{{0,9}}[-+]?|(?<![\w.,])|(?<=\dx)|(?<=\.\.))"
    r"(?P<numeral>\d{1,3}(?:[ '’]\d{3}(?!\d)){1,5}(?:[.,]\d+)?|\d+(?:[.,]\d+){0,6})"
    # SWIFT ends a whole number with a comma.
    r"(?:,-?(?=\s[A-Z€]))?"
    r"(?: ?(?P<multiple>(?i:k|mm?|mn|mio|mln|millions?|mille|thousand))(?:\b|(?=EUR))(?: d['’]| de )?)?"
    rf"(?:\s?(?P<percent>(?i:{units.PERCENT}|pct\b))|\s?(?P<after>{CURRENCY})(?![A-Za-z])(?! ?\d))?(?!\w)"
)
_IN_GROUPS = re.compile(r"\d \d{3}(?!\d)")
_WRAPPED = re.compile(r"(?<![\w.,])(\d{1,3})\n(?=\d{3}(?!\d))")
_MULTIPLES = Lexicon("claims.figures.multiples")
_PAR = Cues("claims.figures.par")
_HIGHEST_COUPON = 20
_LONGEST_QUANTITY_WITH_DECIMALS = 8


def numbers_in(unread: Unread) -> Iterator[Mention]:
    """The decimal mark is the one that the message shows, if it shows just one. "At par" is 100 %."""
    # Where spaces part the thousands, a line may be wrapped at one.
    text = _WRAPPED.sub(r"\1 ", unread.text) if _IN_GROUPS.search(unread.text) else unread.text
    matches = list(_NUMBER.finditer(text))
    mark = numbers.settle_mark(match["numeral"] for match in matches)
    yield from (mention for match in matches if (mention := _number(match, mark)).readings)
    for hit in _PAR.spans(unread.passage.folded):
        yield Mention(Shape.NUMBER, hit.start, hit.end, (Decimal(100),), frozenset({"percent", "par"}))


def _number(match: re.Match[str], mark: numbers.Mark | None) -> Mention:
    numeral = match["numeral"]
    readings = numbers.values(numeral, mark)
    for multiple in _MULTIPLES.labels((match["multiple"] or "").lower()):
        readings = [Decimal(f"{(reading * int(multiple)).normalize():f}") for reading in readings]
    unit = match["before"] or match["after"] or ""
    if re.fullmatch(f"{pence.UNIT}|p", unit):
        readings, unit = list(map(pounds, readings)), "GBP"
    currency = "EUR" if unit == "e" else next(iter(units.currencies(unit)), None)
    has_cents = re.search(r"[.,]\d\d$", numeral)
    # A nominal amount is a round one.
    is_round = any(Fraction(reading) % 10 == 0 for reading in readings)
    shown = traits(
        money=currency,
        percent=match["percent"],
        coupon=match["percent"] and all(reading < _HIGHEST_COUPON for reading in readings),
        cents=has_cents,
        cash=(currency or (has_cents and len(numeral) > _LONGEST_QUANTITY_WITH_DECIMALS)) and not is_round,
        small=not (currency or match["multiple"]) and len(numeral) < 3,
        bare=not (currency or has_cents or match["percent"]),
    )
    return Mention(Shape.NUMBER, *match.span(), tuple(readings), shown, currency)
