"""So many days before or after another: "five business days before", "la veille", "the following Monday"."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from bot.readers.cues import Cues, Lexicon, entry
from bot.readers.letter.text.number_words import IN_WORDS, number_in_words
from bot.readers.letter.text.passage import Passage
from bot.rules.business_days import TARGET

_ORDINALS: dict[str, int] = entry("numbers.ordinals")
_COUNT = re.compile(
    rf"\b(?:(?P<digits>\d\d?)(?:st|nd|rd|th|e|eme)?|(?P<ordinal>{'|'.join(_ORDINALS)})|(?P<words>{IN_WORDS.pattern}))"
    r"\)? (?:\(\w+\) )?$"
)
_COUNTS_FROM_SOMETHING = re.compile(r" +(?:de|du|des|of|the|le|la|l)\b(?! (?:soir|matin))")
_TAKES_AN_OBJECT = re.compile(
    r"[a-z ]*?(?:before|prior to|after|avant|apres) (?!at |on |and |that\b|a |et )[a-z]"
)
_OFFSETS = Lexicon("dates.offset")
_BUSINESS = Cues("dates.business")
_NO_SINGLE_DAY = Cues("dates.no_single_day")
_ONWARD = frozenset({"days_after", "next_day", "weekday_after"})
_WEEKDAYS: list[str] = entry("words.weekday")


@dataclass(frozen=True)
class Offset:
    """`stands_alone` is set where the words need no anchor after them, as "the previous day" does not."""

    start: int
    end: int
    days: int
    in_business_days: bool
    takes_an_anchor: bool
    stands_alone: bool
    is_from_today: bool
    weekday: int | None = None

    def from_(self, day: date) -> date:
        if self.weekday is not None:
            return day + timedelta(
                days=self.days * ((self.days * (self.weekday - day.weekday()) - 1) % 7 + 1)
            )
        return TARGET.add(day, self.days) if self.in_business_days else day + timedelta(days=self.days)


def offsets_in(passage: Passage) -> Iterator[Offset]:
    """Those that name one day. "Within five days after" names none."""
    words = passage.folded
    for hit in _OFFSETS.scan(words):
        is_counted = hit.label.startswith("days_")
        count = _COUNT.search(words, max(0, hit.start - 40), hit.start) if is_counted else None
        start, own = count.start() if count else hit.start, words[hit.start : hit.end]
        is_plural = re.search(r"\b(?:days|jours)\b", own)
        if start < passage.own or _NO_SINGLE_DAY.closes(words[:start]) or (is_plural and not count):
            continue
        days = _number(count) if count else 1
        yield Offset(
            start,
            hit.end,
            days if hit.label in _ONWARD else -days,
            in_business_days=days == 1 or _BUSINESS.in_(own),
            takes_an_anchor=hit.label != "yesterday",
            stands_alone=not (
                _COUNTS_FROM_SOMETHING.match(words, hit.end)
                or (is_counted and _TAKES_AN_OBJECT.match(words, hit.start))
            ),
            is_from_today=hit.label == "yesterday",
            weekday=next((index % 5 for index, name in enumerate(_WEEKDAYS) if name in own), None),
        )


def _number(count: re.Match[str]) -> int:
    return (
        int(count["digits"] or 0) or _ORDINALS.get(count["ordinal"]) or number_in_words(count["words"] or "")
    )
