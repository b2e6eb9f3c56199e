"""The types of event, and the phrases that name one as a fact."""

from collections import defaultdict
from collections.abc import Iterable
from enum import StrEnum
from functools import lru_cache

from bot.readers.cues import Cues, Lexicon
from bot.readers.letter.text.passage import Passage, blank

TYPES = Lexicon("events.type")
CHANGES = Lexicon("events.change")
_ROLES = Lexicon("funds.role")
_HYPOTHESIS = Cues("events.hypothesis")
_CONDITION = Cues("events.condition")
_DENIAL = Cues("events.denial")


class EventType(StrEnum):
    """By their ISO 15022 codes."""

    MERGER = "MRGR"
    SPLIT = "SPLF"
    REVERSE_SPLIT = "SPLR"
    LIQUIDATION = "LIQU"
    SIDE_POCKET = "SOFF"
    FULL_CALL = "MCAL"
    PARTIAL_CALL = "PCAL"
    REDEMPTION = "REDM"

    @property
    def is_split(self) -> bool:
        return self in (EventType.SPLIT, EventType.REVERSE_SPLIT)

    @property
    def family(self) -> str:
        """The types that letters word alike share what is learnt of them."""
        if self.pays_cash:
            return "bond" if self.repays_a_bond else "cash"
        return "split" if self.is_split else self.value

    @property
    def repays_a_bond(self) -> bool:
        return self in (EventType.FULL_CALL, EventType.PARTIAL_CALL, EventType.REDEMPTION)

    @property
    def pays_cash(self) -> bool:
        """No new security comes of it."""
        return self is EventType.LIQUIDATION or self.repays_a_bond


def events_named(passages: Iterable[Passage]) -> dict[EventType, list[Passage]]:
    """The passages that speak of each type of event as a fact."""
    named: dict[EventType, list[Passage]] = defaultdict(list)
    for passage in passages:
        for hit in [] if passage.is_question else TYPES.scan(passage.folded):
            if not _HYPOTHESIS.in_(passage.folded[: hit.end]) and not _DENIAL.closes(
                passage.folded[: hit.start]
            ):
                named[EventType(hit.label)].append(passage)
    return named


# Asked again for each date, ISIN and event word of a passage, which may hold dozens.
@lru_cache(maxsize=256)
def types_told(passage: Passage) -> frozenset[EventType]:
    """The events that the passage names outright, and not just through a party such as "the merging fund"."""
    return types_in(passage.folded)


def types_in(words: str) -> frozenset[EventType]:
    return frozenset(map(EventType, TYPES.labels(blank(words, _ROLES.scan(words)))))


def states_a_fact(words: str) -> bool:
    return not (words.endswith("?") or _HYPOTHESIS.in_(words) or _CONDITION.in_(words))
