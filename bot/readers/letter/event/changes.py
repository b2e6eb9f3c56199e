"""Whether the event still stands: the words that call it off, put it back or go back over it."""

import re
from dataclasses import dataclass

from bot.readers.cues import Cues
from bot.readers.letter.event.wording import CHANGES, TYPES, states_a_fact, types_in
from bot.readers.letter.text.passage import Passage

_DENIAL = Cues("events.denial")
_EVENT_NOUN = Cues("words.event")
_RECALL = Cues("events.recall")
_CHANGE_STEMS = Cues("events.change_stems")
_NEGATED_EVENT = Cues("events.negated_event")
_HARMLESS_CHANGE = Cues("events.change.ignored")
_ROUTINE_CANCELLATION = Cues("events.routine_cancellation")
_DECISION = Cues("events.earlier_decision")
_PRONOUN = Cues("events.pronoun")
_OTHER_SUBJECT = Cues("events.other_subject")
_PASSIVE = Cues("events.passive")
_RESTRICTION = Cues("events.restriction")
_CAUSE = Cues("events.cause")
_CLAUSE_END = re.compile(r"[,:]| (?:que|that|et|and) ")
_UNDATED = {"indefinite", "no_date"}
_CALLING_OFF = {"cancelled", "not_happening"}
_TITLE_WORDS = 8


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


def changes_in(passages: list[Passage]) -> Changes:
    said: dict[str, Passage] = {}
    facts = [passage for passage in passages if states_a_fact(passage.folded)]
    for passage in facts:
        words = passage.folded
        for hit in CHANGES.scan(words):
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
    is_event_the_subject = _EVENT_NOUN.in_(_without_its_cause(lead)) or types_in(clause)
    return _PASSIVE.opens(change) and _OTHER_SUBJECT.closes(lead) and not is_event_the_subject


def _without_its_cause(lead: str) -> str:
    """In "because of the merger, the dividend is cancelled", the event is only the reason."""
    return lead.partition(",")[2] if _CAUSE.opens(lead) and "," in lead else lead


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
        or bool(TYPES.scan(words))
    )
