"""Dates that stand below their labels, one label at a time or all the labels first."""

from itertools import takewhile

from bot.readers.cues import Cues
from bot.readers.letter.text.passage import Passage, blank
from bot.readers.letter.text.words import words_in

_STEP = Cues("dates.step")
_MOST_LABELS = 12
_NAMES_A_STEP = frozenset({"DATE", "ORDERS", "NAV", "APPROVED", "FREE", "FEE", "EFFECT", "DEADLINE"})


def labels_above(passages: list[Passage]) -> dict[Passage, list[str]]:
    """A folded label for each date of the passages that have no words to explain them."""
    found = {}
    labels: list[str] = []
    used = 0
    for index, passage in enumerate(passages):
        if not passage.dates:
            above = [] if used or passage.is_prose else labels
            labels, used = (above + _labels_in(passage))[-_MOST_LABELS:], 0
            continue
        if not _is_bare(passage):
            labels = []
        elif not used:
            row = takewhile(_is_bare, passages[index : index + _MOST_LABELS])
            labels = labels[-sum(len(line.dates) for line in row) :]
        if labels:
            found[passage] = [labels[(used + turn) % len(labels)] for turn in range(len(passage.dates))]
        used += len(passage.dates)
    return found


def _is_bare(passage: Passage) -> bool:
    """Dates with no word to explain them. "Paris, le" explains one."""
    if not passage.dates or passage.own or passage.is_prose or "," in passage.text[: passage.dates[0].start]:
        return False
    words = words_in(blank(passage.folded, [*passage.dates, *passage.times]))
    return _NAMES_A_STEP.isdisjoint(word.concept for word in words) and ":" not in (
        word.stem for word in words
    )


def _labels_in(passage: Passage) -> list[str]:
    """A title such as "Notice of merger" labels nothing: the date below it is the letter's own."""
    words = passage.folded
    if not passage.introduces or passage.row:
        return []
    if words.endswith(":"):
        return [words]
    if len(steps := [f"{match[0]}:" for match in _STEP.find(words)]) > 1:
        return steps
    return [] if _NAMES_A_STEP.isdisjoint(word.concept for word in words_in(words)) else [f"{words}:"]
