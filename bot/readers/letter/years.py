"""Dates that are written without their year."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta

from bot.readers.cues import Cues
from bot.readers.dates import WrittenDate
from bot.readers.letter.date_roles import FIELDS, Ballots
from bot.readers.letter.passage import Passage
from bot.readers.letter.weighing import Candidate, Record
from bot.rules.findings import warning

_YEAR_OF_THE_TIMETABLE = re.compile(r"\b(?:pour|for|annee|year|calendrier|timetable|dates) (20\d\d)\b")
_USUAL_NOTICE = timedelta(days=120)
_REMOTE = Cues("dates.remote")


def with_years(
    candidates: list[tuple[str, Candidate[WrittenDate]]], passages: list[Passage], record: Record
) -> Ballots:
    """A missing year is the one that brings the date nearest to the rest of the timetable."""
    scheduled = [day for role, one in candidates if role in FIELDS and (day := one.value.to_date())]
    expected = [day + _USUAL_NOTICE for day in _recent_days(passages)]
    anchor = max(scheduled or expected or _middle_of_its_year(passages), default=None)
    ballots: Ballots = defaultdict(list)
    unusable: dict[str, str] = {}
    for role, candidate in candidates:
        written = candidate.value
        if day := written.to_date() if written.year else _near(written, anchor):
            ballots[role].append(Candidate(day, candidate.weight, candidate.passage))
        elif role in FIELDS:
            unusable[role] = candidate.passage.text[written.start : written.end]
    for role, text in unusable.items():
        if not ballots[role]:
            record.findings.append(warning("incomplete-date", field=role, text=text))
    return ballots


def _recent_days(passages: list[Passage]) -> Iterator[date]:
    """A law's date, or a launch's, is too old to lend its year."""
    for passage in passages:
        for written in passage.dates:
            if (day := written.to_date()) and not _REMOTE.in_(passage.folded[: written.start][-50:]):
                yield day


def _middle_of_its_year(passages: list[Passage]) -> list[date]:
    """For a timetable "for 2027" whose lines give no year."""
    years = {int(year) for passage in passages for year in _YEAR_OF_THE_TIMETABLE.findall(passage.folded)}
    return [date(year, 7, 2) for year in years if len(years) == 1]


def _near(written: WrittenDate, anchor: date | None) -> date | None:
    if anchor is None:
        return None
    days = [day for year in range(anchor.year - 1, anchor.year + 2) if (day := written.to_date(year))]
    return min(days, key=lambda day: abs(day - anchor), default=None)
