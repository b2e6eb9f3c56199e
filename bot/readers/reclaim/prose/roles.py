"""What each value is to the claim, weighed by the concepts around it. The weights are `cues/claim_roles.toml`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from bot.readers.cues import Hit, entry
from bot.readers.form import load_vocabulary
from bot.readers.reclaim.prose.mentions import Mention, Shape
from bot.readers.reclaim.prose.passage import BREAK, Passage

_TOPIC_OF = {concept: topic for topic, concepts in entry("claims.topics").items() for concept in concepts}
_LABEL = re.compile(rf"(?:^|[{BREAK}\n\t,;])[-–*•· ]*(?P<label>[^{BREAK}\n\t,;:=]+?)[ .]*[:=\t][\s:]*$")
_LINKS_TO_A_NUMBER = re.compile(r"[\s:=.]*(?:(?:of|de|d|is|was|est)\s+)?")
_LINKS_TO_A_CONCEPT = re.compile(
    r"\s*(?P<bracket>\(|, (?=(?:date|jour|the|being)\b))?"
    r"\s*(?:/|(?:of|de|d|in|en|du|the|as|is|being|la|date d[eu ])\s*){0,2}"
)
_LABEL_BONUS = 6
# These stand between two numbers, and speak of both.
_JOINS = {"at", "times"}
# These only complete another concept, and do not stand in its way.
_SLIGHT = {"at", "amount", "reference", "bic", "corrected", "units", "deadline", "due"}
# What is left of a concept's weight for each concept that is nearer, for each word between, and in a later sentence.
_PAST_A_CONCEPT = 0.55
_PAST_A_WORD = 0.96
_PAST_A_SENTENCE = 0.6
_TOPIC_LASTS = 300
_MOST_WORDS_IN_AN_OPENING = 3


@dataclass(frozen=True)
class Weighed:
    """A mention, its weight in each of its roles, and the concept or the label that says most."""

    mention: Mention
    weights: dict[str, int]
    clue: str

    def behind(self, role: str) -> int:
        """How much less likely that role is than the likeliest."""
        return max(self.weights.values()) - self.weights[role]


def weigh_roles(passage: Passage, mentions: list[Mention]) -> Iterator[Weighed]:
    """Every mention of a shape that has roles."""
    for shape in entry("claim_roles"):
        alike = [mention for mention in mentions if mention.shape == shape]
        spoken_for = 0
        for mention, following in pairwise([*alike, None]):
            assert mention is not None
            after = _concept_after(passage, mention, following)
            yield _weighed(passage, mention, spoken_for, after)
            spoken_for = after.end if after and after.label not in _JOINS else mention.end


def _weighed(passage: Passage, mention: Mention, spoken_for: int, after: Hit | None) -> Weighed:
    opening, end = passage.sentence(mention.start)
    start = max(opening, spoken_for)
    before = list(_concepts_before(passage, mention, start))
    traits = {"any", *mention.traits}
    topic, strength = _topic(passage, mention.start, opening)
    if mention.shape is Shape.DATE and not before and _opens(passage, mention, opening):
        # "On 3 March we sold you": what happened that day comes after it.
        ahead = (_TOPIC_OF.get(hit.label) for hit in passage.concepts_in(mention.end, end))
        topic, strength = next(filter(None, ahead), None), 1
        traits |= {"opens_sentence"} if topic else set()
    labelled = _labelled_field(passage.text[start : mention.start])
    weights = {
        role: round(
            sum(table.get("before", {}).get(concept, 0) * share for concept, share in before)
            + table.get("after", {}).get(after and after.label, 0)
            + table.get("topic", {}).get(topic, 0) * strength
            + sum(table.get("shape", {}).get(trait, 0) for trait in traits)
            + _LABEL_BONUS * (role == labelled)
        )
        for role, table in entry(f"claim_roles.{mention.shape}").items()
    }
    clue = "label" if labelled in weights else before[0][0] if before else after.label if after else "shape"
    return Weighed(mention, weights, clue)


def _concepts_before(passage: Passage, mention: Mention, start: int) -> Iterator[tuple[str, float]]:
    """The nearest first, each once, with the share of its weight that reaches the mention."""
    seen: list[str] = []
    for hit in reversed(passage.concepts_in(start, mention.start + ("par" in mention.traits))):
        if hit.label in _concepts_of(mention.shape, "before") and hit.label not in seen:
            words = len(passage.folded[hit.end : mention.start].split())
            if hit.label not in _JOINS or not words:
                yield hit.label, _PAST_A_CONCEPT ** len(set(seen) - _SLIGHT) * _PAST_A_WORD**words
                seen.append(hit.label)


def _concept_after(passage: Passage, mention: Mention, following: Mention | None) -> Hit | None:
    """Unless it introduces the next value, as the second label does in "TD 3 March SD 5 March"."""
    end = passage.sentence(mention.start)[1]
    hit = next(iter(passage.concepts_in(mention.end, end)), None)
    if hit is None or hit.label not in _concepts_of(mention.shape, "after"):
        return None
    link = _LINKS_TO_A_CONCEPT.fullmatch(passage.folded, mention.end, hit.start)
    if link is None or "\t" in passage.text[mention.end : hit.start]:
        return None
    if following is None or following.start >= end:
        return hit
    if mention.shape is Shape.NUMBER:
        leads_on = _LINKS_TO_A_NUMBER.fullmatch(passage.folded, hit.end, following.start)
        return None if leads_on and hit.label not in ("units", "per_unit", "times") else hit
    return hit if link["bracket"] and re.search(r"[),]", passage.text[hit.end : following.start]) else None


def _topic(passage: Passage, position: int, opening: int) -> tuple[str | None, float]:
    for hit in reversed(passage.concepts_in(max(0, min(opening, position - _TOPIC_LASTS)), position)):
        if topic := _TOPIC_OF.get(hit.label):
            return topic, 1 if hit.start >= opening else _PAST_A_SENTENCE
    return None, 0


def _opens(passage: Passage, mention: Mention, opening: int) -> bool:
    lead = passage.text[opening : mention.start]
    return len(lead.split()) <= _MOST_WORDS_IN_AN_OPENING and not re.search(r"[,:]\s*(?:le\s)?$", lead)


def _labelled_field(lead: str) -> str | None:
    found = _LABEL.search(lead[-150:])
    label = load_vocabulary("reclaim").label(found["label"]) if found else None
    return label.name if label and label.section else None


@cache
def _concepts_of(shape: Shape, side: str) -> set[str]:
    return {concept for table in entry(f"claim_roles.{shape}").values() for concept in table.get(side, ())}
