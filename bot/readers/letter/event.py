"""Which event a letter announces, if any."""

import re
from collections import defaultdict
from datetime import date, timedelta
from enum import StrEnum
from functools import lru_cache

from bot.readers.cues import Cues, Lexicon
from bot.readers.letter.passage import Passage, blank

TYPES = Lexicon("events.type")
_ROLES = Lexicon("funds.role")
CHANGES = Lexicon("events.change")
_HYPOTHESIS = Cues("events.hypothesis")
_CONDITION = Cues("events.condition")
_DENIAL = Cues("events.denial")
_PAST = Cues("events.past")
_FUTURE = Cues("events.future")
_HISTORY = Cues("events.history")
_REFERENCE_DOCUMENT = Cues("events.reference_document")
_ANNOUNCEMENT = Cues("events.announcement")
_MERGER_TERMS = Cues("events.merger_terms")
_INTO = Cues("links.direction")
_BARE_YEAR = re.compile(r"\b(?:en|in) (?:[a-z]{3,9} )?((?:19|20)\d\d)\b")
_OLD_NEWS = timedelta(days=180)
_HEADING_REACH = 15
_TITLE_LINES = 3


class EventType(StrEnum):
    MERGER = "MRGR"
    SPLIT = "SPLF"
    REVERSE_SPLIT = "SPLR"
    LIQUIDATION = "LIQU"

    @property
    def is_split(self) -> bool:
        return self in (EventType.SPLIT, EventType.REVERSE_SPLIT)


def without_history(passages: list[Passage]) -> list[Passage]:
    """Leaves out what recalls an earlier event, such as the split that a prospectus records."""
    days = [day for passage in passages for day in passage.days]
    title = passages[:_TITLE_LINES]
    is_reference = any(_REFERENCE_DOCUMENT.opens(one.folded) and not _FUTURE.in_(one.folded) for one in title)
    latest = max(days, default=None)

    def is_history(passage: Passage) -> bool:
        words = passage.folded
        if not TYPES.scan(words) or _FUTURE.in_(words) or CHANGES.scan(words):
            return False
        if is_reference or _HISTORY.in_(words) or _is_of_an_earlier_year(words, latest):
            return True
        own_days = passage.days
        is_stale = bool(latest and own_days and max(own_days) < latest - _OLD_NEWS)
        return _PAST.in_(words) and (is_stale or (not own_days and _BARE_YEAR.search(words) is not None))

    return [passage for passage in passages if not is_history(passage)]


def _is_of_an_earlier_year(words: str, latest: date | None) -> bool:
    """For "the merger of A into B in May 2025"."""
    year = _BARE_YEAR.search(words, TYPES.scan(words)[-1].end)
    return bool(year and latest and int(year[1]) < latest.year and not words[year.end() :].strip(" .;"))


def events_named(passages: list[Passage]) -> dict[EventType, list[Passage]]:
    """The passages that speak of each type of event as a fact."""
    named: dict[EventType, list[Passage]] = defaultdict(list)
    is_called_off = any("cancelled" in CHANGES.labels(passage.folded) for passage in passages)
    for passage in passages:
        if passage.is_question:
            continue
        is_changed = is_called_off or "moved" in CHANGES.labels(passage.folded)
        for hit in TYPES.scan(passage.folded):
            before = passage.folded[: hit.start]
            is_heading = ":" in passage.folded[hit.end : hit.end + _HEADING_REACH]
            governing = passage.folded if is_heading else passage.folded[: hit.end]
            is_denied = _DENIAL.closes(before) and not (passage.isins and is_changed)
            if not _HYPOTHESIS.in_(governing) and not is_denied:
                named[EventType(hit.label)].append(passage)
    return named or _implied_merger(passages)


def _implied_merger(passages: list[Passage]) -> dict[EventType, list[Passage]]:
    """Whatever the letter calls it, two funds whose values give an exchange ratio are merging."""
    signs = [one for one in passages if _MERGER_TERMS.in_(one.folded) and states_a_fact(one.folded)]
    isins = {isin.label for passage in passages for isin in passage.isins}
    return {EventType.MERGER: signs} if signs and len(isins) > 1 else {}


# Asked again for each date, ISIN and event word of a passage, which may hold dozens.
@lru_cache(maxsize=256)
def types_told(passage: Passage) -> frozenset[EventType]:
    """The events that the passage names outright, and not just through a party such as "the merging fund"."""
    return types_in(passage.folded)


def types_in(words: str) -> frozenset[EventType]:
    return frozenset(map(EventType, TYPES.labels(blank(words, _ROLES.scan(words)))))


def likeliest_types(named: dict[EventType, list[Passage]], has_two_funds: bool) -> list[EventType]:
    """A merger dissolves the absorbed fund and may split its units first, so it outranks those words."""
    if has_two_funds and EventType.MERGER in named:
        return [EventType.MERGER]
    most = max(map(len, named.values()))
    tied = [kind for kind in EventType if len(named.get(kind, ())) == most]
    is_dissolved_by_merging = tied == [EventType.MERGER, EventType.LIQUIDATION] and (
        named[tied[0]] == named[tied[1]] or any(one.isins and _INTO.in_(one.folded) for one in named[tied[0]])
    )
    return tied[:1] if is_dissolved_by_merging else tied


def is_only_recalled(mentions: list[Passage], passages: list[Passage]) -> bool:
    """Whether the event is told in the past tense by a text that announces nothing."""
    return all(_PAST.in_(one.folded) and not _FUTURE.in_(one.folded) for one in mentions) and not any(
        _ANNOUNCEMENT.in_(passage.folded) for passage in passages
    )


def states_a_fact(words: str) -> bool:
    return not (words.endswith("?") or _HYPOTHESIS.in_(words) or _CONDITION.in_(words))
