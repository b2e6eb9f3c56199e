"""Dates: whole, without their year or their month, in SWIFT's digits, or told from another day."""

import re
from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta
from statistics import median_low

from bot.readers.cues import Lexicon
from bot.readers.dates import WrittenDate, find_dates, shows_month_first
from bot.readers.form import units
from bot.readers.reclaim.date_order import is_month_first
from bot.readers.reclaim.prose.mentions import Mention, Shape, traits
from bot.readers.reclaim.prose.passage import BREAK
from bot.readers.reclaim.prose.shapes.unread import TAKEN, Unread
from bot.rules.business_days import TARGET

Span = tuple[int, int]

_IN_DIGITS = re.compile(r"(?<![\w.,])(?:20)?(\d\d)(0\d|1[0-2])(\d\d)(?!\w|[.,]\d)")
_NO_YEAR = re.compile(r"(?<![\w/.,-])([0-3]?\d)(?:/|\.(?=\d\d\.))([01]?\d)(?![\w/]|[.,]\d)")
_DAY_ALONE = re.compile(
    r"""(?ix) (?<=\bthe\s)[0-3]?\d(?:st|nd|rd|th)\b(?!\s(?:remind|chas|time|request))
    | (?:(?<=\ble\s)|(?<=\bdu\s)|(?<=\bau\s)|(?<=di\s))[0-3]?\d(?:er)?
      (?=[,.)](?!\d) | \s?[;:(] | \s(?:contre|dernier|suivant|prochain|et|au|pour|courant|à|mais|sur|sous|en)\b)"""
)
_DATELINE = re.compile(
    rf"(?:^|{BREAK}|[\n\t](?=[A-Z]))(?:(?:Fait à |À )?[A-ZÀ-Ý][\w -]{{1,25}},(?: le)? |Date ?:\s*|Le )?$"
)
_DAYS_AFTER, _BUSINESS_DAYS_AFTER, _DAYS_FROM_TODAY = (
    Lexicon(f"claims.{key}") for key in ("days_after", "business_days_after", "days_from_today")
)
_FAR_OFF = timedelta(days=300)
_YEARS = range(2020, 2050)
_HEAD = 600
_REMEMBERED = 600
_SPELT_OUT_WITHIN = 12
_A_FORTNIGHT = range(-14, 14)


def dates_in(unread: Unread, sent_on: date | None) -> Iterator[Mention]:
    """One that lacks its year is the nearest to the day of the mail or, with no mail, to the others."""
    text = unread.text.replace(BREAK, TAKEN)
    month_first = is_month_first([text])
    is_inferred = month_first and not shows_month_first([text])
    written = [
        *find_dates(text, month_first=month_first),
        *_in_digits(unread),
        *_without_year(text, month_first),
    ]
    whole = [day for found in written if (day := found.to_date())]
    around = sent_on or (median_low(whole) if whole else None)
    days = {(found.start, found.end): day for found in written if (day := _dated(found, around, text))}
    datelines = {span: day for span, day in days.items() if _is_dateline(unread.passage.text, *span)}
    today = next(iter(datelines.values()), sent_on)
    days |= dict(_by_their_day(unread, days, today))
    for span, day in [*days.items(), *_told(unread, days, today)]:
        words = text[slice(*span)]
        shown = traits(
            far_off=around and abs(day - around) > _FAR_OFF,
            to_come=today and day > today,
            dateline=span in datelines,
            month_first=is_inferred,
            told=not re.search(r"\d", words),
        )
        yield Mention(Shape.DATE, *span, (day,), shown)


def _in_digits(unread: Unread) -> list[WrittenDate]:
    """As SWIFT writes them, 20270315 or 270315; or as 150327, if more of them fall in one year that way."""
    year_first, day_first = [], []
    for match in _IN_DIGITS.finditer(unread.text):
        is_cash = units.currencies(unread.text[max(0, match.start() - 6) : match.start()])
        if not is_cash and unread.named_by(match.start(), reach=5) not in ("quantity", "nominal"):
            first, month, last = map(int, match.groups())
            year_first.append(WrittenDate(*match.span(), last, month, 2000 + first))
            day_first.append(WrittenDate(*match.span(), first, month, 2000 + last))
    orders = (
        [found for found in order if found.year in _YEARS and found.to_date()]
        for order in (year_first, day_first)
    )
    return max(orders, key=lambda order: max(Counter(found.year for found in order).values(), default=0))


def _without_year(text: str, month_first: bool) -> Iterator[WrittenDate]:
    for match in _NO_YEAR.finditer(text):
        day, month = match.group(2, 1) if month_first else match.group(1, 2)
        yield WrittenDate(*match.span(), int(day), int(month), None)


def _dated(written: WrittenDate, around: date | None, text: str) -> date | None:
    if written.year:
        return written.to_date()
    # "The other 20 may settle" has no date.
    if around is None or "may" in text[written.start : written.end]:
        return None
    days = filter(None, (written.to_date(around.year + gap) for gap in (-1, 0, 1)))
    return min(days, key=lambda day: abs(day - around), default=None)


def _is_dateline(text: str, start: int, end: int) -> bool:
    """Near the top, on a line of its own or after the name of a town."""
    return start < _HEAD and bool(
        _DATELINE.search(text[:start]) and re.match(rf"\.?(?:[\n{BREAK}]|$)", text[end:])
    )


def _by_their_day(unread: Unread, days: dict[Span, date], today: date | None) -> Iterator[tuple[Span, date]]:
    """In "on the 5th", the month is that of the nearest date in the text, give or take a fortnight."""
    for match in _DAY_ALONE.finditer(unread.text):
        nearest = min(days, key=lambda span: abs(span[0] - match.start()), default=None)
        if around := days[nearest] if nearest else today:
            number = int(re.sub(r"\D", "", match[0]))
            near = (around + timedelta(days=gap) for gap in _A_FORTNIGHT)
            yield from ((match.span(), day) for day in near if day.day == number)


def _told(unread: Unread, days: dict[Span, date], today: date | None) -> Iterator[tuple[Span, date]]:
    """The day of writing dates "yesterday", and the date before it "the next day"."""
    for lexicon in (_DAYS_FROM_TODAY, _DAYS_AFTER, _BUSINESS_DAYS_AFTER):
        for hit in lexicon.scan(unread.passage.folded):
            earlier = max(
                (span for span in days if hit.start - _REMEMBERED < span[1] <= hit.start), default=None
            )
            origin = today if lexicon is _DAYS_FROM_TODAY else earlier and days[earlier]
            if origin and not any(0 <= start - hit.end < _SPELT_OUT_WITHIN for start, _ in days):
                count = int(hit.label)
                day = (
                    TARGET.add(origin, count)
                    if lexicon is _BUSINESS_DAYS_AFTER
                    else origin + timedelta(days=count)
                )
                yield (hit.start, hit.end), day
