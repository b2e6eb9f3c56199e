"""The unit of reading: a sentence, a line that stands alone, or a table's cell behind its headings."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Protocol

from bot.readers.cues import Cues, Hit, fold
from bot.readers.dates import WrittenDate, find_dates
from bot.readers.letter.text.isins import find_isins
from bot.readers.letter.text.number_words import with_dates_in_digits
from bot.readers.letter.text.times import WrittenTime, find_times
from bot.readers.proposals import Evidence

_VERBS = Cues("layout.verbs")
_ENDS_IN_WORDS = re.compile(r"(?: [a-zà-ÿ'’]+){2}\.$")
_LONGEST_QUOTE = 200
_DIGIT = re.compile(r"\d")
_NUMERIC_DATE = re.compile(r"\d+\W+\d+\W+\d+")


class Span(Protocol):
    @property
    def start(self) -> int: ...

    @property
    def end(self) -> int: ...


@dataclass(frozen=True, eq=False)
class Passage:
    """A cell reads "row heading | column heading: contents", so that it is understood as prose is.

    Its own words then start at `own`, `row` is the same for all the cells of its row, and `column` likewise.
    """

    text: str
    where: str
    own: int = 0
    row: object | None = None
    column: object | None = None

    @cached_property
    def folded(self) -> str:
        return fold(self.text)

    @cached_property
    def isins(self) -> list[Hit]:
        return find_isins(self.text)

    @cached_property
    def dates(self) -> list[WrittenDate]:
        text = with_dates_in_digits(self.text, self.folded)
        if not _DIGIT.search(text):
            return []
        found = find_dates(blank(text, self.isins))
        return [one for one in found if one.year or self.text[one.start : one.end].split()[-1] != "may"]

    @cached_property
    def times(self) -> list[WrittenTime]:
        return find_times(blank(self.folded, self.dates))

    @property
    def days(self) -> list[date]:
        """The dates that have their year, and exist."""
        return [day for written in self.dates if (day := written.to_date())]

    @cached_property
    def is_prose(self) -> bool:
        """Prose has a verb; headings, list items and the remains of a table have none."""
        words = self.folded[self.own :]
        return _VERBS.in_(words) or (words.endswith((".", "?")) and len(words.split()) > 9)

    @property
    def is_sentence(self) -> bool:
        """Prose, or a line that reads as such though its verb is not known: "Nordic (ISIN) stays open"."""
        return self.is_prose or (not self.row and _ENDS_IN_WORDS.search(self.text) is not None)

    @property
    def is_question(self) -> bool:
        return self.text.endswith("?")

    @property
    def introduces(self) -> bool:
        """Whether what it says carries over to the lines below."""
        return not self.is_prose or self.text.endswith(":")

    @property
    def evidence(self) -> Evidence:
        return Evidence(self.text, self.where)

    @property
    def quote(self) -> str:
        """As much of it as a finding shows."""
        return self.text[:_LONGEST_QUOTE]

    def is_numeric(self, written: WrittenDate) -> bool:
        words = self.text[written.start : written.end]
        return _NUMERIC_DATE.fullmatch(words) is not None and not words[:4].isdigit()


def blank(text: str, spans: Iterable[Span]) -> str:
    """The text with those spans struck out, and all else in its place."""
    characters = list(text)
    for span in spans:
        characters[span.start : span.end] = "¤" * (span.end - span.start)
    return "".join(characters)
