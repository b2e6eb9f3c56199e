"""ISINs that a letter only mentions in passing: a master fund's, or a class's that is left alone."""

import re
from collections.abc import Container, Iterator
from functools import cache
from itertools import pairwise

from bot.readers.cues import Cues, Lexicon
from bot.readers.letter.event import CHANGES
from bot.readers.letter.mentions import Kind, Mention
from bot.readers.letter.passage import Passage, blank

_BYSTANDER = Cues("funds.bystander")
_UNAFFECTED = Cues("funds.unaffected")
_SAME_ISIN = Cues("funds.same_isin")
_NEW_CLAUSE = Cues("links.new_clause")
_RELATIVE = Cues("funds.relative")
_ASIDE = Cues("funds.aside")
_FEEDER = Cues("funds.feeder")
_NEGATION = Cues("events.negation")
_COMPARISON = Cues("funds.comparison")
_LINK_VERBS = Lexicon("links.verb")
_SHORT_CLAUSE = 7
_BETWEEN_COMMAS = re.compile(r"(?<=, )[^,]+(?=, )")


def concerned(passage: Passage, said: list[Mention], placed: Container[Mention]) -> Iterator[Mention]:
    """The passage's other ISINs. `placed` are those to which the passage itself gives a side."""
    words = blank(passage.folded, [one for one in said if one.kind is Kind.NAME])
    remarked = set(in_remarks(passage, said))
    # A fund also "continues unchanged" when it keeps its ISIN, or when its event is called off.
    is_spared = _SAME_ISIN.in_(words) or bool(CHANGES.scan(words))
    cuts = [0, *(match.start() for match in _NEW_CLAUSE.find(words)), len(words)]
    # The ISINs of one clause share its answer.
    says_unaffected = cache(_UNAFFECTED.in_)
    previous = None
    for isin in (one for one in said if one.kind is Kind.ISIN and not one.is_in_heading):
        is_unaffected = not is_spared and says_unaffected(_said_of(isin, words, cuts))
        if is_unaffected and _is_said_to_be_spared(words[isin.end :]):
            is_apart = True
        elif isin not in placed:
            is_apart = _BYSTANDER.in_(words[: isin.start]) or is_unaffected
        elif previous and previous.side is isin.side:
            is_apart = _BYSTANDER.in_(words[previous.end : isin.start])
        else:
            is_apart = not passage.is_prose and is_unaffected
        if not is_apart and isin not in remarked:
            yield isin
        previous = isin


def _is_said_to_be_spared(trail: str) -> bool:
    """For "A (ISIN), which is not affected, ...", whatever side the rest of the sentence lends to A."""
    clause = " ".join(trail.lstrip("), ").partition(",")[0].split()[:_SHORT_CLAUSE])
    # The absorbing fund "continues" too, so only a denial will do.
    return _RELATIVE.opens(clause) and _UNAFFECTED.in_(clause) and _NEGATION.in_(clause)


def may_stand_by(isin: Mention) -> bool:
    """Whether its sentence has the words for a fund with no part in the event, though the ISIN was kept."""
    words = isin.passage.folded
    return isin.passage.is_sentence and (
        _BYSTANDER.in_(words[: isin.start]) or _FEEDER.in_(words[: isin.start]) or _UNAFFECTED.in_(words)
    )


def _said_of(isin: Mention, words: str, cuts: list[int]) -> str:
    """The ISIN's own clause, less a relative clause that hangs on a later ISIN."""
    start, end = next(span for span in pairwise(cuts) if isin.start < span[1])
    later = (one.end for one in isin.passage.isins if isin.end <= one.start < end)
    return words[start : next((at for at in later if _RELATIVE.opens(words[at:].lstrip("), "))), end)]


def in_remarks(passage: Passage, said: list[Mention]) -> Iterator[Mention]:
    """For "A (ISIN), whose cash is kept in B (ISIN), will be merged"."""
    yield from _in_an_opening_remark(passage, said)
    for clause in _BETWEEN_COMMAS.finditer(passage.folded) if passage.isins else ():
        inside = [one for one in said if clause.start() <= one.start < clause.end()]
        kinds = {one.kind for one in inside}
        is_second_fund = passage.isins[0].end < clause.start() and Kind.NAME in kinds
        takes_part = Kind.ROLE in kinds or _LINK_VERBS.scan(clause[0])
        if _ASIDE.opens(clause[0]) and (is_second_fund or _BYSTANDER.in_(clause[0])) and not takes_part:
            yield from inside


def _in_an_opening_remark(passage: Passage, said: list[Mention]) -> list[Mention]:
    """For "A feeder of B (ISIN), A (ISIN) will be merged"."""
    end = passage.folded.find(", ")
    if not (passage.is_prose and _COMPARISON.opens(passage.folded)) or _LINK_VERBS.scan(passage.folded[:end]):
        return []
    verb = next((hit.start for hit in _LINK_VERBS.scan(passage.folded)), end)
    has_a_subject = any(end < one.start < verb and one.kind is not Kind.CLASS for one in said)
    return [one for one in said if has_a_subject and one.end <= end and one.kind is not Kind.ROLE]
