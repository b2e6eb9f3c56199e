"""The words that explain a date, put in the order of a sentence: its label first, wherever the page has it."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import takewhile

from bot.readers.letter.analysis import Letter
from bot.readers.letter.dates.mentions import DateMention
from bot.readers.letter.text.clues import topics
from bot.readers.letter.text.passage import Passage, blank
from bot.readers.letter.text.words import Word, words_in

_OPENS_AN_ITEM = re.compile(r"[\s,¤]*(?:at |a )?[\s¤]*(?:\([^()]*\)|[a-z]{3,4}|\w+ time)?\s?: ")
_GOVERNS_A_DATE = frozenset({"UNTIL", "ON", "BEFORE", "AFTER", "OF", "TO", "BY"})
_COLON = Word(-1, -1, ":", "")
_LONGEST_ITEM = 15
_TIME_REACH = 30


@dataclass(frozen=True)
class Setting:
    """The date lies from `start` to `end` among the `words`."""

    words: list[Word]
    start: int
    end: int

    @property
    def lead(self) -> list[str]:
        """The topics before the date, nearest first."""
        return topics(word for word in self.words if word.end <= self.start)[::-1]

    @property
    def trail(self) -> list[str]:
        """The topics after it."""
        return topics(word for word in self.words if word.start >= self.end)


def setting_of(letter: Letter, mention: DateMention, labels: Mapping[Passage, list[str]]) -> Setting:
    """`labels` are those that stand on the lines above their dates."""
    passage, words = mention.passage, letter.words[mention.passage]
    starts = [written.start for written in passage.dates]
    if passage in labels and mention.start in starts:
        label = words_in(labels[passage][starts.index(mention.start)])
        words = [*_ahead(label), *(word for word in words if word.concept != "<DATE>")]
    elif _heads_an_item(mention, words):
        words = _item_first(mention, words)
    elif label := _label_on_its_right(letter, mention):
        words = [*_ahead(label), _COLON, *letter.own_words(passage)]
    return Setting(words, mention.start, mention.end)


def _heads_an_item(mention: DateMention, words: list[Word]) -> bool:
    """For "3 May, 15:30: deadline for orders", unlike "Orders are taken until 3 May: after that, none is"."""
    passage = mention.passage
    lead = [word for word in words if word.end <= mention.start and word.concept != "<TIME>"]
    is_governed = len(lead) > 1 and lead[-1].concept in _GOVERNS_A_DATE
    is_followed = _OPENS_AN_ITEM.match(blank(passage.folded, passage.times), mention.end)
    return mention.how == "written" and bool(is_followed) and not is_governed


def _item_first(mention: DateMention, words: list[Word]) -> list[Word]:
    after = takewhile(
        lambda word: word.concept != "<DATE>", (word for word in words if word.start >= mention.end)
    )
    item = [word for word in after if word.stem != ":" and word.concept != "<TIME>"]
    times = (
        word for word in words if word.concept == "<TIME>" and abs(word.start - mention.end) < _TIME_REACH
    )
    return [*_ahead(item[:_LONGEST_ITEM]), _COLON, *times]


def _label_on_its_right(letter: Letter, mention: DateMention) -> list[Word]:
    """In a timetable whose lines or rows start with their date."""
    passage = mention.passage
    own, (first, *later) = letter.own_words(passage), letter.row_of(passage)
    leads_its_line = first is passage and not topics(word for word in own if word.end <= mention.start)
    if passage.is_prose or len(passage.dates) != 1 or not leads_its_line:
        return []
    in_its_row = [word for cell in later for word in letter.own_words(cell)]
    return in_its_row or [
        word for word in own if word.start >= mention.end and word.stem not in ("", ":", ",")
    ]


def _ahead(words: Iterable[Word]) -> list[Word]:
    return [word._replace(start=-1, end=-1) for word in words]
