"""The day that a written date stands for, in a letter that may put the month first or leave the year out."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from statistics import median_high

from bot.readers.cues import Cues
from bot.readers.dates import WrittenDate, shows_month_first
from bot.readers.letter.text.passage import Passage

_YEAR_OF_THE_TIMETABLE = re.compile(r"\b(?:pour|for|annee|year|calendrier|timetable|dates) (20\d\d)\b")
_TITLE_LINES = 5
_USUAL_NOTICE = timedelta(days=90)
_REMOTE = Cues("dates.remote")


class Calendar:
    """A missing year is the one that brings the date nearest to the letter's timetable."""

    def __init__(self, passages: list[Passage], dateline: Passage | None, sent_on: date | None) -> None:
        self._month_first = shows_month_first(passage.text for passage in passages if passage.dates)
        self._centre: date | None = None
        self.written_on = (dateline and self.day(dateline, dateline.dates[0])) or sent_on
        self._centre = self.written_on + _USUAL_NOTICE if self.written_on else _centre_of(passages)

    def day(self, passage: Passage, written: WrittenDate) -> date | None:
        """None if the day does not exist, or if nothing gives its year."""
        if self._month_first and passage.is_numeric(written):
            written = replace(written, day=written.month, month=written.day)
        if written.year or not (centre := self._centre):
            return written.to_date()
        days = filter(None, map(written.to_date, range(centre.year - 1, centre.year + 2)))
        return min(days, key=lambda day: abs(day - centre), default=None)


def _centre_of(passages: list[Passage]) -> date | None:
    """Without a dateline, a date in the letter's title is the best guide, and then the middle of all."""
    title = [passage for passage in passages[:_TITLE_LINES] if not passage.is_prose]
    for guides in (title, passages):
        if recent := list(_recent_days(guides)):
            return median_high(recent) + _USUAL_NOTICE / 3
    years = {int(year) for passage in passages for year in _YEAR_OF_THE_TIMETABLE.findall(passage.folded)}
    return date(years.pop(), 7, 2) if len(years) == 1 else None


def _recent_days(passages: list[Passage]) -> Iterator[date]:
    """A law's date, or a launch's, is too old to lend its year."""
    for passage in passages:
        for written in passage.dates:
            if (day := written.to_date()) and not _REMOTE.in_(passage.folded[: written.start][-50:]):
                yield day
