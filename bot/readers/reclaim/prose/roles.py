"""What each value is to the claim, weighed by the concepts around it. The weights are `cues/claim_roles.toml`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import zip_longest

from bot.readers.cues import Hit, entry
from bot.readers.form import load_vocabulary
from bot.readers.reclaim.prose.mentions import Mention, Shape
from bot.readers.reclaim.prose.passage import BREAK, Passage

TOPIC_OF = {concept: topic for topic, concepts in entry("claims.topics").items() for concept in concepts}
_LABEL = re.compile(rf"(?:^|[{BREAK}\n\t,;])[-–*•· ]*(?P<label>[^{BREAK}\n\t,;:=]+?)[ .]*[:=\t][\s:]*$")
_LINKS_TO_A_NUMBER = re.compile(r"[\s:=.]*(?:(?:of|de|d|is|was|est)\s+)?")
_LINKS_TO_A_CONCEPT = re.compile(
    r"\s*(?P<bracket>\(|, (?=(?:date|jour|the|being)\b))?"
    r"\s*(?:/|(?:of|de|d|in|en|du|the|as|is|being|la|this|date d[eu ])\s*){0,3}"
)
_LABEL_BONUS = 6
# These stand between two numbers, and speak of both.
_JOINS = {"at", "times"}
# These only complete another concept, and do not stand in its way.
_SLIGHT = {"at", "amount", "reference", "bic", "corrected", "units", "deadline", "due", "for"}
# What is left of a concept's weight for each concept that is nearer, for each word between, and in a later sentence.
_PAST_A_CONCEPT = 0.55
_PAST_A_WORD = 0.96
_PAST_A_SENTENCE = 0.45
# The most characters that may part a preposition from its value: "for Wednesday, 3 March".
_REACHES = {"at": 1, "times": 1, "bound": 1, "for": 14}
_TOPIC_LASTS = 300
_JUST_AFTER = 25
_MOST_WORDS_IN_AN_OPENING = 3


@dataclass(frozen=True)
class Weighed:
    """A mention, its weight in each of its roles, and the concept or the label that says most."""

    mention: Mention
    weights: dict[str, int]
    clue: str

    @property
    def is_set_aside(self) -> bool:
        """Whether its words say that it is no part of the claim."""
        return self.weights["other"] > 0 and not self.behind("other")

    def behind(self, role: str) -> int:
        """How much less likely that role is than the likeliest."""
        return max(self.weights.values()) - self.weights[role]


def weigh_roles(passage: Passage, mentions: list[Mention]) -> Iterator[Weighed]:
    """Every mention of a shape that has roles."""
    for shape in entry("claim_roles"):
        alike = [mention for mention in mentions if mention.shape == shape]
        spoken_for = 0
        for mention, following in zip_longest(alike, alike[1:]):
            start = max(passage.sentence(mention.start)[0], spoken_for)
            hits = _telling(mention, passage.concepts_in(start, mention.start + ("par" in mention.traits)))[
                ::-1
            ]
            after = _concept_after(passage, mention, following)
            spoken_for = after.end if after and after.label not in _JOINS else mention.end
            if (
                mention.shape is Shape.DATE
                and not (hits or after)
                and (hits := _ahead(passage, mention, following))
            ):
                spoken_for = hits[0].end
            yield _weighed(
                passage, mention, hits, after, _labelled_field(passage.text[start : mention.start])
            )


def _weighed(
    passage: Passage, mention: Mention, hits: list[Hit], after: Hit | None, labelled: str | None
) -> Weighed:
    opening, end = passage.sentence(mention.start)
    before = list(_reaching(passage, mention, hits))
    around = {hit.label for hit in passage.concepts_in(opening, end)}
    topic, strength = _topic(passage, max(mention.start, hits[0].end if hits else 0), opening)
    weights = {
        role: round(
            sum(table.get("before", {}).get(concept, 0) * share for concept, share in before)
            + table.get("after", {}).get(after and after.label, 0)
            + sum(table.get("around", {}).get(concept, 0) for concept in around)
            + table.get("topic", {}).get(topic, 0) * strength
            + sum(table.get("shape", {}).get(trait, 0) for trait in ("any", *mention.traits))
            + _LABEL_BONUS * (role == labelled)
        )
        for role, table in entry(f"claim_roles.{mention.shape}").items()
    }
    clue = "label" if labelled in weights else before[0][0] if before else after.label if after else "shape"
    return Weighed(mention, weights, clue)


def _telling(mention: Mention, hits: list[Hit]) -> list[Hit]:
    """A preposition speaks only of what closely follows it."""
    return [
        hit
        for hit in hits
        if hit.label in _concepts_of(mention.shape, "before")
        and (
            hit.label not in _REACHES
            or -1 <= mention.start - hit.end <= _REACHES[hit.label]
            or hit.start == mention.start
        )
    ]


def _ahead(passage: Passage, mention: Mention, following: Mention | None) -> list[Hit]:
    """In "On 3 March we sold you", what happened that day comes after it."""
    opening, end = passage.sentence(mention.start)
    lead = passage.text[opening : mention.start]
    opens = len(lead.split()) <= _MOST_WORDS_IN_AN_OPENING and not re.search(r":\s*(?:le\s)?$", lead)
    if following and following.start < end:
        return _telling(mention, passage.concepts_in(mention.end, following.start))[:1] if opens else []
    return _telling(
        mention, passage.concepts_in(mention.end, end if opens else min(end, mention.end + _JUST_AFTER))
    )[: 1 + opens]


def _reaching(passage: Passage, mention: Mention, hits: list[Hit]) -> Iterator[tuple[str, float]]:
    """The nearest first, each once, with the share of its weight that reaches the mention."""
    seen: list[str] = []
    for hit in hits:
        if hit.label not in seen:
            words = passage.words_between((hit.start, hit.end), (mention.start, mention.end))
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
        if topic := TOPIC_OF.get(hit.label):
            return topic, 1 if hit.start >= opening else _PAST_A_SENTENCE
    return None, 0


def _labelled_field(lead: str) -> str | None:
    found = _LABEL.search(lead[-150:])
    label = load_vocabulary("reclaim").label(found["label"]) if found else None
    return label.name if label and label.section else None


@cache
def _concepts_of(shape: Shape, side: str) -> set[str]:
    return {concept for table in entry(f"claim_roles.{shape}").values() for concept in table.get(side, ())}
