"""A letter cut into passages and words, with the funds that it names: what every proposer starts from."""

from collections.abc import Callable
from datetime import date
from functools import cached_property
from operator import attrgetter

from bot.files.content import Part
from bot.readers.context import Context
from bot.readers.cues import Hit, fold
from bot.readers.letter.dates.dateline import dateline_in
from bot.readers.letter.dates.years import Calendar
from bot.readers.letter.event.history import history_in
from bot.readers.letter.funds.fund_roles import FundRoles
from bot.readers.letter.funds.mentions import Kind, Mention, may_be_a_fund
from bot.readers.letter.text.layout import passages_of
from bot.readers.letter.text.passage import Passage
from bot.readers.letter.text.sentences import LONGEST_PASSAGE
from bot.readers.letter.text.words import Word, words_in

SUBJECT = "subject"
_LONGEST_HEADING = 14


class Letter:
    """`written_on` is the letter's own date, or else its mail's."""

    def __init__(self, part: Part, context: Context) -> None:
        subject = Passage(" ".join(context.subject.split())[:LONGEST_PASSAGE], SUBJECT)
        body = passages_of(part)
        self.subject = words_in(fold(subject.text))
        self.passages = [subject, *body] if _completes(subject, body) else body
        self.dateline = dateline_in(body)
        self.calendar = Calendar(self.passages, self.dateline, context.sent_on)
        self.history = history_in(self.passages)
        self.funds = FundRoles(self.passages, self.history)
        self.words = {passage: self._words_of(passage) for passage in self.passages}
        self.place = {passage: index for index, passage in enumerate(self.passages)}
        self._rows = _grouped(self.passages, attrgetter("row"))
        self._columns = _grouped(self.passages, attrgetter("column"))

    @property
    def written_on(self) -> date | None:
        return self.calendar.written_on

    def neighbour(self, passage: Passage, step: int) -> list[Word]:
        """The words of the passage that many further on, or back."""
        index = self.place[passage] + step
        return self.words[self.passages[index]] if 0 <= index < len(self.passages) else []

    def row_of(self, passage: Passage) -> list[Passage]:
        """The cells of its row, or the passage alone."""
        return self._rows[passage.row] if passage.row else [passage]

    def column_of(self, passage: Passage) -> list[Passage]:
        """The cells of its column, nearest first. None, outside a table."""
        cells = self._columns[passage.column] if passage.column else []
        return sorted(cells, key=lambda cell: abs(self.place[cell] - self.place[passage]))

    def own_words(self, passage: Passage) -> list[Word]:
        """Less a cell's headings."""
        return [word for word in self.words[passage] if word.start >= passage.own]

    @cached_property
    def headings(self) -> dict[Passage, Passage | None]:
        """The title or the question that each passage stands under."""
        heading = None
        found: dict[Passage, Passage | None] = {}
        for passage in self.passages:
            found[passage] = heading
            is_short = len(self.words[passage]) <= _LONGEST_HEADING
            if passage.is_question or (
                is_short and not (passage.row or passage.is_sentence or passage.isins)
            ):
                heading = heading if passage.dates else passage
        return found

    def _words_of(self, passage: Passage) -> list[Word]:
        placeholders = [
            *(Hit("<DATE>", written.start, written.end) for written in passage.dates),
            *(Hit("<TIME>", hit.start, hit.end) for hit in passage.times),
            *filter(None, map(_placeholder, self.funds.mentions[passage])),
        ]
        return words_in(passage.folded, placeholders)


def _grouped(passages: list[Passage], key: Callable[[Passage], object]) -> dict[object, list[Passage]]:
    groups: dict[object, list[Passage]] = {}
    for passage in passages:
        groups.setdefault(key(passage), []).append(passage)
    return groups


def _completes(subject: Passage, body: list[Passage]) -> bool:
    """A subject is shared by every attachment and every reply, so it only adds to a part that has facts of its own."""
    has_isins = any(passage.isins for passage in body)
    has_facts = has_isins or any(passage.dates for passage in body)
    return bool(subject.text) and has_facts and not (subject.isins and has_isins)


def _placeholder(mention: Mention) -> Hit | None:
    """The words of "Europe Dividend" announce no dividend."""
    if mention.kind is Kind.ISIN:
        return Hit("<ISIN>", mention.start, mention.end)
    if mention.kind is Kind.ROLE or (may_be_a_fund(mention) and mention.side and mention.passage.is_prose):
        return Hit(f"<{mention.side}>".upper(), mention.start, mention.end)
    return None
