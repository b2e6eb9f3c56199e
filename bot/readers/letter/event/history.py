"""The passages that recall an earlier event, such as the merger that a fund was born of."""

import re
from datetime import date, timedelta

from bot.readers.cues import Cues
from bot.readers.letter.event.wording import CHANGES, TYPES
from bot.readers.letter.text.passage import Passage

_PAST = Cues("events.past")
_FUTURE = Cues("events.future")
_HISTORY = Cues("events.history")
_BARE_YEAR = re.compile(r"\b(?:en|in) (?:[a-z]{3,9} )?((?:19|20)\d\d)\b")
_OLD_NEWS = timedelta(days=180)


def history_in(passages: list[Passage]) -> set[Passage]:
    """Their funds and figures are not the event's."""
    days = sorted({day for passage in passages for day in passage.days})
    # The very last date may be a maturity, years ahead.
    recent = next(iter(days[-2:] if len(days) > 3 else days[-1:]), None)
    return {passage for passage in passages if _is_history(passage, recent)}


def _is_history(passage: Passage, recent: date | None) -> bool:
    words = passage.folded
    if not TYPES.scan(words) or _FUTURE.in_(words) or CHANGES.scan(words):
        return False
    if _HISTORY.in_(words) or _is_of_an_earlier_year(words, recent):
        return True
    own_days = passage.days
    is_stale = bool(recent and own_days and max(own_days) < recent - _OLD_NEWS)
    return _PAST.in_(words) and (is_stale or (not own_days and _BARE_YEAR.search(words) is not None))


def _is_of_an_earlier_year(words: str, recent: date | None) -> bool:
    """For "the merger of A into B in May 2025"."""
    year = _BARE_YEAR.search(words, TYPES.scan(words)[-1].end)
    return bool(year and recent and int(year[1]) < recent.year and not words[year.end() :].strip(" .;"))
