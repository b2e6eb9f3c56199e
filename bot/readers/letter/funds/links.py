"""Clauses that say which fund goes into which: "A will be absorbed by B", "B absorbera A"."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise

from bot.readers.cues import Cues, Hit, Lexicon, entry
from bot.readers.letter.funds.mentions import Kind, Mention, Side, may_be_a_fund
from bot.readers.letter.text.passage import Passage, blank

_VERBS = Lexicon("links.verb")
_FRAMES = entry("links.frame")
_PIVOTS = {name: Cues(f"links.pivot.{name}") for name in entry("links.pivot")}
_FALSE_PIVOT = Cues("links.false_pivot")
_DIRECTION = Cues("links.direction")
_FRESH_START = Cues("links.fresh_start")
_IN_RETURN_FOR = Cues("links.verb.in_return_for")
_HOLDERS = Cues("words.holder")
_NEW_CLAUSE = Cues("links.new_clause")
_SUBORDINATE = Cues("links.subordinate")
_CONJUNCTION = re.compile(r",|\b(?:et|and)\b")


@dataclass(frozen=True)
class Link:
    old: list[Mention]
    new: list[Mention]
    weight: int


@dataclass(frozen=True)
class _Hinge:
    """The word between the two funds. `floor` is where the first of them starts, if after the verb."""

    at: int
    first: Side
    weight: int
    floor: int = 0


def links_in(passage: Passage, mentions: list[Mention]) -> list[Link]:
    own = [mention for mention in mentions if not mention.is_in_heading]
    is_stated = not passage.is_question or len(passage.isins) > 1
    hinges = (list(_hinges(passage, own)) or list(_bare_hinges(passage))) if own and is_stated else []
    links = []
    start = 0
    for hinge, following in zip(hinges, [*hinges[1:], None], strict=False):
        boundary = _boundary(passage, own, hinge, following)
        end = boundary or (following.at if following else len(passage.text))
        left = [one for one in own if max(start, hinge.floor) <= one.start < hinge.at]
        right = [one for one in own if hinge.at <= one.start < end]
        if not left and not following:
            left, right = _fronted(passage, right)
        links.append(Link(*((left, right) if hinge.first is Side.OLD else (right, left)), hinge.weight))
        start = boundary or (hinge.at if following and following.first is not hinge.first else end)
    return links


def _fronted(passage: Passage, mentions: list[Mention]) -> tuple[list[Mention], list[Mention]]:
    """For "In exchange for A, holders are given B", where both funds follow the verb."""
    is_elliptical = len(passage.isins) == 2 and _IN_RETURN_FOR.opens(passage.folded)
    for index, (one, following) in enumerate(pairwise(mentions), 1):
        gap = passage.folded[one.end : following.start]
        if _FRESH_START.in_(gap) or (is_elliptical and one.kind is Kind.ISIN and "," in gap):
            return mentions[index:], mentions[:index]
    return [], mentions


def _hinges(passage: Passage, mentions: list[Mention]) -> Iterator[_Hinge]:
    # The name "Europe Convertibles" holds no verb, but a title in capitals may.
    has_names = passage.is_prose and not passage.text.isupper()
    funds = [one for one in mentions if one.kind is Kind.ROLE or (has_names and may_be_a_fund(one))]
    words = blank(_without_false_pivots(passage), [*funds, Hit("", 0, passage.own)])
    verbs = _VERBS.scan(words)
    for verb, end in zip(verbs, [*(verb.start for verb in verbs[1:]), len(words)], strict=False):
        frame = _FRAMES[verb.label]
        first, weight = Side(frame["first"]), frame["weight"]
        if verb.label == "receives" and _HOLDERS.in_(_last_clause(words[: verb.start])):
            first = Side.OLD
        if "pivot" not in frame:
            if first is Side.NEW or any(one.start >= verb.end for one in mentions):
                yield _Hinge(verb.end, first, weight)
            continue
        previous = verb.end
        if verb.label == "absorption_by" and _names_the_absorber_only(words, verb.end, mentions):
            yield _Hinge(verb.end, Side.OLD, weight - 1)
            continue
        for pivot in _PIVOTS[frame["pivot"]].find(words[:end]):
            between = [one for one in mentions if previous <= one.start < pivot.start()]
            if pivot.start() < verb.end or not any(pivot.end() <= one.start < end for one in mentions):
                continue
            if previous == verb.end:
                is_vague = pivot[0] in frame.get("vague", []) + (
                    [] if between else frame.get("vague_alone", [])
                )
                floor = verb.end if between else 0
                yield _Hinge(pivot.end(), first, 1 if is_vague else weight, floor)
                previous = pivot.end()
            elif _names_two_classes(between):
                yield _Hinge(pivot.end(), first, weight)
                previous = pivot.end()


def _names_the_absorber_only(words: str, at: int, mentions: list[Mention]) -> bool:
    """For "dissolution par voie d'absorption par B", with no "de A" to follow."""
    following = [one.kind for one in mentions if one.start >= at]
    return bool(following) and following.count(Kind.ISIN) < 2 and not _PIVOTS["of"].in_(words[at:])


def _without_false_pivots(passage: Passage) -> str:
    return blank(passage.folded, _FALSE_PIVOT.spans(passage.folded))


def _last_clause(words: str) -> str:
    return words[max((match.end() for match in _SUBORDINATE.find(words)), default=0) :]


def _bare_hinges(passage: Passage) -> Iterator[_Hinge]:
    """With no known verb, a word of direction between two ISINs still leans one way."""
    isins = [isin for isin in passage.isins if isin.start >= passage.own]
    words = _without_false_pivots(passage) if isins else ""
    for left, right in pairwise(isins):
        for word in islice(_DIRECTION.find(words[left.end : right.start]), 1):
            yield _Hinge(left.end + word.end(), Side.OLD, 2)


def _names_two_classes(mentions: list[Mention]) -> bool:
    """A verb left unsaid: "class A will merge into class B, and class C into class D"."""
    return any(sum(one.kind is kind for one in mentions) > 1 for kind in (Kind.ISIN, Kind.CLASS))


def _boundary(
    passage: Passage, mentions: list[Mention], hinge: _Hinge, following: _Hinge | None
) -> int | None:
    """Where one link's second fund ends and the next link's first fund starts."""
    end = following.at if following else len(passage.text)
    inside = [one for one in mentions if hinge.at <= one.start < end]
    if not inside:
        return None
    first = next((one for one in inside if one.kind is Kind.ISIN), inside[0])
    for clause in _NEW_CLAUSE.find(passage.folded[:end]):
        if clause.start() >= inside[0].end:
            return clause.start()
    if following is None:
        return None
    if following.floor:
        return following.floor
    words = re.sub(r"\([^()]*\)", lambda aside: "¤" * len(aside[0]), passage.folded)
    joints = [joint.start() for joint in _CONJUNCTION.finditer(words, first.end, inside[-1].start + 1)]
    # Several classes go into one more often than one into several.
    return (joints[0] if hinge.first is Side.OLD else joints[-1]) if joints else None
