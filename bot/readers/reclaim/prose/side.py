"""Whether the requestor was to deliver or to receive, from who the sentences say sold or bought."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import islice

from bot.readers.cues import Cues, Hit, Lexicon
from bot.readers.reclaim.pointers import EVEN, PLAIN, Pointer
from bot.readers.reclaim.prose.passage import Passage
from bot.readers.reclaim.voices import Voice
from bot.rules.forms import Direction

_PERSONS, _LINKS = Lexicon("claims.persons"), Lexicon("claims.links")
_TAKES_AN_OBJECT, _PARTY, _CASH = (
    Cues(f"claims.sides.{key}") for key in ("takes_an_object", "party", "cash")
)
_GIVES = {"sell": True, "deliver": True, "buy": False, "receive": False, "dvp": True, "rvp": False}
_WEIGHTS = {
    "sell": PLAIN + 2,
    "buy": PLAIN + 2,
    "deliver": PLAIN,
    "receive": PLAIN - 2,
    "dvp": EVEN + 1,
    "rvp": PLAIN - 2,
}
_OURS = {"we", "nous"}
_MOST_WORDS_BETWEEN = 7
_BESIDE = 4
_IN_SIGHT = 120
_MOST_VOTES = 40


def sides(voice: Voice, our_words: Collection[str], their_words: Collection[str]) -> Iterator[Pointer]:
    """A vote for each word of selling or buying. The two firms' telling words stand for "we" and "you"."""
    passage = voice.passage
    named = [
        Hit("we" if word[0] in our_words else "you", *word.span())
        for word in re.finditer(r"[a-z][a-z\d]{2,}", passage.folded)
        if word[0] in our_words or word[0] in their_words
    ]
    persons = sorted([*_PERSONS.scan(passage.folded), *named], key=lambda person: person.start)
    for verb in islice(_verbs(passage), _MOST_VOTES):
        start, end = passage.sentence(verb.start)
        first, last = max(start, verb.start - _IN_SIGHT), min(end, verb.end + _IN_SIGHT)
        near = [person for person in persons if first <= person.start < last]
        answers = (
            _by_what_follows(passage, verb, near, is_label=True),
            _by_what_precedes(passage, verb, near),
            _by_what_follows(passage, verb, near),
        )
        is_ours = next((answer for answer in answers if answer is not None), None)
        is_beside = any(
            passage.words_between((person.start, person.end), (verb.start, verb.end)) <= _BESIDE
            for person in near
        )
        weight = _WEIGHTS[verb.label] if is_beside else min(_WEIGHTS[verb.label], PLAIN - 1)
        if (
            is_ours is None
            and verb.label in ("sell", "buy")
            and not _PARTY.opens(passage.folded[verb.start : end])
        ):
            # A claimant describes the trade from its own side.
            is_ours, weight = True, EVEN + 1
        if is_ours is not None:
            side = Direction.DELIVERY if is_ours == _GIVES[verb.label] else Direction.RECEIPT
            yield voice.point("direction", (verb.start, verb.end), side, verb.label, weight)


def _verbs(passage: Passage) -> Iterator[Hit]:
    """DVP and RVP count too, though for less: either side may call a trade DVP."""
    for hit in passage.concepts:
        word = passage.folded[hit.start : hit.end]
        verb = replace(hit, label=word) if word in _GIVES else hit
        if verb.label in _GIVES and not _is_about_cash(passage, verb):
            yield verb


def _is_about_cash(passage: Passage, verb: Hit) -> bool:
    following = " ".join(passage.folded[verb.end : passage.sentence(verb.start)[1]].split()[:3])
    is_a_sum = re.match(r"(?:eur|€)? ?[\d ,.]+[.,]\d\d\b", following)
    return verb.label == "receive" and bool(_CASH.in_(following) or is_a_sum)


def _by_what_precedes(passage: Passage, verb: Hit, persons: list[Hit]) -> bool | None:
    """As in "we sold", "votre achat", "vous deviez nous livrer"; but not "our trade with you, a sale"."""
    for person in reversed([person for person in persons if person.start <= verb.start]):
        between = passage.folded[person.end : verb.start]
        if len(between.split()) > _MOST_WORDS_BETWEEN:
            return None
        if re.search(r"[/,;] ?[A-Z][a-z]+\s$", passage.text[person.end : verb.start]):
            # Another firm is the subject.
            return None
        is_apposed = _PARTY.opens(passage.folded[verb.start : verb.end])
        if _link_before(passage, person) in ("to", "from") and not is_apposed and len(between.split()) > 0:
            continue
        is_object = person.label in ("nous", "vous") and _TAKES_AN_OBJECT.fills(
            passage.folded[verb.start : verb.end]
        )
        if person.label in ("nous", "vous") and not is_object and len(between.split()) > 1:
            continue
        return (person.label in _OURS) != is_object
    return None


def _by_what_follows(
    passage: Passage, verb: Hit, persons: list[Hit], *, is_label: bool = False
) -> bool | None:
    """As in "seller: us", "sold by you", "bought from you". With `is_label`, only where nothing else stands between."""
    person = next((person for person in persons if person.start >= verb.end), None)
    between = passage.text[verb.end : person.start] if person else ""
    if person is None or len(between.split()) > (2 if is_label else _MOST_WORDS_BETWEEN):
        return None
    is_ours = person.label in _OURS
    if _PARTY.fills(passage.folded[verb.start : verb.end]) and re.match(r" ?[:\t=]", between):
        return is_ours
    link = _link_before(passage, person)
    if link is None:
        return None
    return is_ours == (link == "by" or (link == "from" and _GIVES[verb.label]))


def _link_before(passage: Passage, person: Hit) -> str | None:
    lead = re.sub(
        r"(?:(?:la|the) )?(?:ban(?:k|que) +)?$", "", passage.folded[max(0, person.start - 30) : person.start]
    )
    return next((link.label for link in _LINKS.scan(lead) if not lead[link.end :].strip()), None)
