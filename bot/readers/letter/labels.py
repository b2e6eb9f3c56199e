"""Dates that stand below their labels, one label at a time or all the labels first."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile

from bot.readers.cues import Cues, Lexicon
from bot.readers.letter.passage import Passage
from bot.readers.letter.topics import TOPICS

_SCHEDULE = Lexicon("dates.schedule")
_WHEN = Cues("dates.when")
_MOST_LABELS = 12


@dataclass(frozen=True)
class Dated:
    """A passage with dates. `labels` has one for each, where the passage has no words to explain them.

    `is_former` marks the lines of a timetable that is reprinted as it first stood. `question` is
    the one that the passage answers, if any, and `sequel` the next passage.
    """

    passage: Passage
    labels: list[str]
    is_former: bool
    question: str
    sequel: str


def dated_passages(passages: list[Passage]) -> Iterator[Dated]:
    labels: list[str] = []
    used = 0
    is_former = False
    for index, passage in enumerate(passages):
        if not passage.dates:
            above = [] if used or passage.is_prose else labels
            labels, used = (above + _labels_in(passage))[-_MOST_LABELS:], 0
            if (schedule := _SCHEDULE.scan(passage.folded)) or passage.is_prose:
                is_former = _heads_lines(passage) and [hit.label for hit in schedule[-1:]] == ["former"]
            continue
        is_former = is_former and not passage.is_prose
        if not _is_bare(passage):
            labels = []
        elif not used:
            row = takewhile(_is_bare, passages[index : index + _MOST_LABELS])
            labels = labels[-sum(len(line.dates) for line in row) :]
        own = [labels[(used + turn) % len(labels)] for turn in range(len(passage.dates))] if labels else []
        sequel = "".join(following.folded for following in passages[index + 1 : index + 2])
        question = passages[index - 1].folded if index and _asks_for_a_date(passages[index - 1]) else ""
        yield Dated(passage, own, is_former, question, sequel)
        used += len(passage.dates)


def _asks_for_a_date(passage: Passage) -> bool:
    return passage.is_question and _WHEN.in_(passage.folded)


def _is_bare(passage: Passage) -> bool:
    """Dates with no word to explain them. "Paris, le" explains one."""
    if not passage.dates or passage.own or passage.is_prose:
        return False
    return not TOPICS.scan(passage.folded) and "," not in passage.text[: passage.dates[0].start]


def _heads_lines(passage: Passage) -> bool:
    return passage.introduces and not passage.row


def _labels_in(passage: Passage) -> list[str]:
    """A title such as "Notice of merger" labels nothing: the date below it is the letter's own."""
    words = passage.folded
    if not _heads_lines(passage):
        return []
    if words.endswith(":"):
        return [words]
    hits = TOPICS.scan(words)
    named = [hit for hit in hits if hit.label.endswith("_date")]
    if len(named) > 1:
        return [f"{words[hit.start : hit.end]}:" for hit in named]
    is_label = named or "date" in words.split() or any(hit.label in ("orders", "act") for hit in hits)
    return [f"{words}:"] if is_label else []
