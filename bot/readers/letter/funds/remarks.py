"""Funds that a sentence names in a remark, and that its verb is not about."""

import re
from collections.abc import Iterator

from bot.readers.cues import Cues, Lexicon
from bot.readers.letter.funds.mentions import Kind, Mention
from bot.readers.letter.text.passage import Passage

_ASIDE = Cues("funds.aside")
_COMPARISON = Cues("funds.comparison")
_LINK_VERBS = Lexicon("links.verb")
_BETWEEN_COMMAS = re.compile(r"(?<=, )[^,]+(?=, )")


def in_remarks(passage: Passage, said: list[Mention]) -> Iterator[Mention]:
    """For "A (ISIN), whose cash is kept in B (ISIN), will be merged"."""
    yield from _in_an_opening_remark(passage, said)
    for clause in _BETWEEN_COMMAS.finditer(passage.folded) if passage.isins else ():
        inside = [one for one in said if clause.start() <= one.start < clause.end()]
        kinds = {one.kind for one in inside}
        is_second_fund = passage.isins[0].end < clause.start() and Kind.NAME in kinds
        takes_part = Kind.ROLE in kinds or _LINK_VERBS.scan(clause[0])
        if _ASIDE.opens(clause[0]) and is_second_fund and not takes_part:
            yield from inside


def _in_an_opening_remark(passage: Passage, said: list[Mention]) -> list[Mention]:
    """For "A feeder of B (ISIN), A (ISIN) will be merged"."""
    end = passage.folded.find(", ")
    if not (passage.is_prose and _COMPARISON.opens(passage.folded)) or _LINK_VERBS.scan(passage.folded[:end]):
        return []
    verb = next((hit.start for hit in _LINK_VERBS.scan(passage.folded)), end)
    has_a_subject = any(end < one.start < verb and one.kind is not Kind.CLASS for one in said)
    return [one for one in said if has_a_subject and one.end <= end and one.kind is not Kind.ROLE]
