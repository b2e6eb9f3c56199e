"""The time of day at which the last orders are taken, on the Paris clock."""

from collections.abc import Iterator
from datetime import date, datetime, time
from zoneinfo import ZoneInfo

from bot.readers.cues import Lexicon
from bot.readers.letter.analysis import Letter
from bot.readers.letter.dates.timetable import Scored
from bot.readers.letter.settling import PLAUSIBLE, STATED, proposal
from bot.readers.letter.text.passage import Passage
from bot.readers.letter.text.times import WrittenTime
from bot.readers.proposals import Proposal

_PARIS = "Europe/Paris"
_ZONES = Lexicon("dates.zone")
_ZONE_REACH = 30
_TIME_REACH = 90


def propose_a_cut_off(letter: Letter, last_day: date, scored: list[Scored]) -> list[Proposal]:
    """The time that stands beside the likeliest mention of the last day for orders, of those that have one.

    A time on a clock that is not known is proposed too lightly to be taken, so that a person is shown it.
    """
    for mention, score, _ in scored:
        if mention.day == last_day and score >= PLAUSIBLE:
            for passage, written in _times_beside(letter, mention.passage, mention.start, mention.end):
                clock, words = (
                    _in_paris(passage, written, last_day),
                    passage.text[written.start : written.end],
                )
                rule, weight = (
                    ("beside the last day", STATED) if clock else ("on an unknown clock", PLAUSIBLE)
                )
                return [proposal("last_trading_time", clock or written.clock, words, passage, rule, weight)]
    return []


def _times_beside(
    letter: Letter, passage: Passage, start: int, end: int
) -> Iterator[tuple[Passage, WrittenTime]]:
    """Nearest first. A time that is nearer to another date of the sentence is that date's."""

    def gap(written: WrittenTime, first: int, last: int) -> int:
        return max(written.start - last, first - written.end)

    for written in sorted(passage.times, key=lambda written: gap(written, start, end)):
        nearest = min((gap(written, other.start, other.end) for other in passage.dates), default=_TIME_REACH)
        if gap(written, start, end) <= min(nearest, _TIME_REACH):
            yield passage, written
    cells = (cell for cell in letter.row_of(passage) if cell is not passage and not cell.dates)
    yield from ((cell, written) for cell in cells for written in cell.times)


def _in_paris(passage: Passage, written: WrittenTime, day: date) -> time | None:
    """None for a clock that the letter names and the vocabulary does not know."""
    zones = _ZONES.scan(passage.folded[written.end : written.end + _ZONE_REACH])
    zone = zones[0].label if zones else _PARIS
    if zone == "unknown":
        return None
    return datetime.combine(day, written.clock, ZoneInfo(zone)).astimezone(ZoneInfo(_PARIS)).time()
