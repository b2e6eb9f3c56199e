"""Which event a letter announces, if any, and whether it still stands."""

import re
from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum
from functools import lru_cache

from bot.readers.letter.cues import Cues, Lexicon
from bot.readers.letter.passage import Passage, blank

_TYPES = Lexicon("events.type")
_ROLES = Lexicon("funds.role")
_CHANGES = Lexicon("events.change")
_HYPOTHESIS = Cues("events.hypothesis")
_CONDITION = Cues("events.condition")
_DENIAL = Cues("events.denial")
_PAST = Cues("events.past")
_FUTURE = Cues("events.future")
_HISTORY = Cues("events.history")
_REFERENCE_DOCUMENT = Cues("events.reference_document")
_ANNOUNCEMENT = Cues("events.announcement")
_EVENT_NOUN = Cues("words.event")
_RECALL = Cues("events.recall")
_CHANGE_STEMS = Cues("events.change_stems")
_NEGATED_EVENT = Cues("events.negated_event")
_HARMLESS_CHANGE = Cues("events.change.ignored")
_ROUTINE_CANCELLATION = Cues("events.routine_cancellation")
_MERGER_TERMS = Cues("events.merger_terms")
_DECISION = Cues("events.earlier_decision")
_PRONOUN = Cues("events.pronoun")
_OTHER_SUBJECT = Cues("events.other_subject")
_PASSIVE = Cues("events.passive")
_RESTRICTION = Cues("events.restriction")
_NEGATION = Cues("events.negation")
_WILL = Cues("events.future_tense")
_CAUSE = Cues("events.cause")
_INTO = Cues("links.direction")
_BARE_YEAR = re.compile(r"\b(?:en|in) (?:[a-z]{3,9} )?((?:19|20)\d\d)\b")
_CLAUSE_END = re.compile(r"[,:]| (?:que|that|et|and) ")
_OLD_NEWS = timedelta(days=180)
_UNDATED = {"indefinite", "no_date"}
_CALLING_OFF = {"cancelled", "not_happening"}
_HEADING_REACH = 15
_TITLE_LINES = 3
_TITLE_WORDS = 8


class EventType(StrEnum):
    MERGER = "MRGR"
    SPLIT = "SPLF"
    REVERSE_SPLIT = "SPLR"
    LIQUIDATION = "LIQU"

    @property
    def is_split(self) -> bool:
        return self in (EventType.SPLIT, EventType.REVERSE_SPLIT)


@dataclass(frozen=True)
class Changes:
    """The passages that call the event off, put it back, or go back over its announcement.

    `hint` has a word of that family, or denies the event, in a way that was not understood.
    """

    cancellation: Passage | None
    postponement: Passage | None
    indefinite: bool
    recall: Passage | None
    hint: Passage | None


def without_history(passages: list[Passage]) -> list[Passage]:
    """Leaves out what recalls an earlier event, such as the split that a prospectus records."""
    days = [day for passage in passages for written in passage.dates if (day := written.to_date())]
    title = passages[:_TITLE_LINES]
    is_reference = any(_REFERENCE_DOCUMENT.opens(one.folded) and not _FUTURE.in_(one.folded) for one in title)
    latest = max(days, default=None)

    def is_history(passage: Passage) -> bool:
        words = passage.folded
        if not _TYPES.scan(words) or _FUTURE.in_(words) or _CHANGES.scan(words):
            return False
        if is_reference or _HISTORY.in_(words) or _is_of_an_earlier_year(words, latest):
            return True
        own_days = [day for written in passage.dates if (day := written.to_date())]
        is_stale = bool(latest and own_days and max(own_days) < latest - _OLD_NEWS)
        return _PAST.in_(words) and (is_stale or (not own_days and _BARE_YEAR.search(words) is not None))

    return [passage for passage in passages if not is_history(passage)]


def _is_of_an_earlier_year(words: str, latest: date | None) -> bool:
    """For "the merger of A into B in May 2025"."""
    year = _BARE_YEAR.search(words, _TYPES.scan(words)[-1].end)
    return bool(year and latest and int(year[1]) < latest.year and not words[year.end() :].strip(" .;"))


def events_named(passages: list[Passage]) -> dict[EventType, list[Passage]]:
    """The passages that speak of each type of event as a fact."""
    named: dict[EventType, list[Passage]] = defaultdict(list)
    is_called_off = any("cancelled" in _CHANGES.labels(passage.folded) for passage in passages)
    for passage in passages:
        if passage.is_question:
            continue
        is_changed = is_called_off or "moved" in _CHANGES.labels(passage.folded)
        for hit in _TYPES.scan(passage.folded):
            before = passage.folded[: hit.start]
            is_heading = ":" in passage.folded[hit.end : hit.end + _HEADING_REACH]
            governing = passage.folded if is_heading else passage.folded[: hit.end]
            is_denied = _DENIAL.closes(before) and not (passage.isins and is_changed)
            if not _HYPOTHESIS.in_(governing) and not is_denied:
                named[EventType(hit.label)].append(passage)
    return named or _implied_merger(passages)


def _implied_merger(passages: list[Passage]) -> dict[EventType, list[Passage]]:
    """Whatever the letter calls it, two funds whose values give an exchange ratio are merging."""
    signs = [one for one in passages if _MERGER_TERMS.in_(one.folded) and _states_a_fact(one.folded)]
    isins = {isin.label for passage in passages for isin in passage.isins}
    return {EventType.MERGER: signs} if signs and len(isins) > 1 else {}


# Asked again for each date, ISIN and event word of a passage, which may hold dozens.
@lru_cache(maxsize=256)
def types_told(passage: Passage) -> frozenset[EventType]:
    """The events that the passage names outright, and not just through a party such as "the merging fund"."""
    return frozenset(map(EventType, _TYPES.labels(blank(passage.folded, _ROLES.scan(passage.folded)))))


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


def changes_in(passages: list[Passage]) -> Changes:
    said: dict[str, Passage] = {}
    facts = [passage for passage in passages if _states_a_fact(passage.folded)]
    for passage in facts:
        words = passage.folded
        for hit in _CHANGES.scan(words):
            if hit.label == "moved" and not passage.dates:
                continue
            lead = words[: hit.start]
            if _DENIAL.closes(lead) or (
                hit.label in _CALLING_OFF and _befalls_another(lead, words[hit.start :])
            ):
                continue
            if hit.label in _UNDATED or _is_of_the_event(words):
                said.setdefault(hit.label, passage)
    postponement = said.get("postponed")
    hint = None if postponement else next((one for one in facts if _hints_at_a_change(one.folded)), None)
    if "not_happening" in said and not postponement:
        postponement = said.get("indefinite") or said.get("moved")
        hint = None if postponement is said["not_happening"] else said["not_happening"]
    cancellation = said.get("cancelled") or (None if postponement else said.get("not_happening"))
    recall = next((passage for passage in passages if _RECALL.in_(passage.folded)), None)
    return Changes(cancellation, postponement, bool(postponement and said.keys() & _UNDATED), recall, hint)


def _befalls_another(lead: str, change: str) -> bool:
    """For "the old classes have been cancelled", unlike "the merger of the classes has been cancelled"."""
    if _RESTRICTION.closes(lead):
        return True
    clause = _CLAUSE_END.split(lead)[-1]
    is_event_the_subject = _EVENT_NOUN.in_(_without_its_cause(lead)) or _TYPES.scan(
        blank(clause, _ROLES.scan(clause))
    )
    return _PASSIVE.opens(change) and _OTHER_SUBJECT.closes(lead) and not is_event_the_subject


def _without_its_cause(lead: str) -> str:
    """In "because of the merger, the dividend is cancelled", the event is only the reason."""
    return lead.partition(",")[2] if _CAUSE.opens(lead) and "," in lead else lead


def names_the_event(passage: Passage) -> bool:
    return _EVENT_NOUN.in_(passage.folded) or _DECISION.in_(passage.folded) or bool(types_told(passage))


def is_still_planned(passage: Passage) -> bool:
    """Whether the passage dates the event in the future tense, which a cancellation has no cause to do."""
    lead = passage.folded[: passage.dates[0].start] if passage.dates else ""
    is_told = _EVENT_NOUN.in_(lead) or bool(_TYPES.scan(lead))
    return is_told and _WILL.in_(lead) and not (_NEGATION.in_(lead) or _CHANGES.scan(lead))


def _states_a_fact(words: str) -> bool:
    return not (words.endswith("?") or _HYPOTHESIS.in_(words) or _CONDITION.in_(words))


def _hints_at_a_change(words: str) -> bool:
    if _HARMLESS_CHANGE.in_(words) or _ROUTINE_CANCELLATION.in_(words):
        return False
    return _CHANGE_STEMS.in_(words) or _NEGATED_EVENT.in_(words)


def _is_of_the_event(words: str) -> bool:
    is_short = len(words.split()) <= _TITLE_WORDS
    return (
        is_short
        or _EVENT_NOUN.in_(words)
        or _DECISION.in_(words)
        or _PRONOUN.opens(words)
        or bool(_TYPES.scan(words))
    )
