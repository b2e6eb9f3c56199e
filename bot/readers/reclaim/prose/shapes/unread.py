"""What is left of a passage as its values are taken out."""

import re
from collections.abc import Iterable

from bot.readers.reclaim.prose.mentions import Mention
from bot.readers.reclaim.prose.passage import BREAK, Passage

TAKEN = "\0"

_NO_VALUE = re.compile(
    r"""
    \#[A-Z][A-Z0-9/-]*[!?].* | (?:\d[\d.,]{0,20})?\ufffd\S*       # a spreadsheet's error, a blot
    | [\w.+-]{1,64}@[\w.-]+ | (?:https?://|www\.)\S+              # addresses
    | \+\d[\d\ ().-]{7,20}\d | \b0\d(?:[\ .]\d\d){4}\b            # telephones
    | (?<![\w/.:-])\d\d?(?::\d\d(?::\d\d)?|\ ?h\ ?\d\d|h)\b       # times of day
    | \b(?:T2S|T2|TARGET\ ?2|MT\ ?\d{3}|[TJD]\ ?[+-]\ ?\d)(?![\w/-])
    """,
    re.VERBOSE,
)
_LONGEST_CONCEPT = 50


class Unread:
    """In `text`, each character of what was taken is `TAKEN`, so that positions still hold."""

    def __init__(self, passage: Passage) -> None:
        self.passage = passage
        self.text = _NO_VALUE.sub(lambda match: TAKEN * len(match[0]), passage.text)
        self.taken: list[Mention] = []

    def take(self, mentions: Iterable[Mention]) -> None:
        """Those that overlap none before them."""
        characters = list(self.text)
        for mention in mentions:
            if TAKEN not in characters[mention.start : mention.end]:
                self.taken.append(mention)
                characters[mention.start : mention.end] = TAKEN * (mention.end - mention.start)
        self.text = "".join(characters)

    def named_by(self, position: int, reach: int = 1) -> str | None:
        """The concept that ends before a position, with at most `reach` letters between."""
        before = self.passage.concepts_in(max(0, position - _LONGEST_CONCEPT), position)[-1:]
        gap = self.passage.text[before[0].end : position].strip(" .:\t\n") if before else BREAK
        return before[0].label if len(gap) <= reach and not re.search(rf"[\d{BREAK}]", gap) else None
