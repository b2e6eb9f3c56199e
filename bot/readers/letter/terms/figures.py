"""The numbers of a letter, in digits or in words, read under the letter's own decimal mark."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from bot.readers.cues import Cues, Hit, Lexicon
from bot.readers.letter.funds.mentions import Kind, Mention
from bot.readers.letter.text.number_words import IN_WORDS, number_in_words
from bot.readers.letter.text.passage import Passage, blank
from bot.readers.numbers import Mark, readings, settle_mark
from bot.rules.money import pounds

_IN_DIGITS = re.compile(r"(?<![\d.,])(?:[1-9]\d{0,2}(?:[ '’]\d{3})++(?:[.,]\d++)?+|\d++(?:[.,]\d++)*+)")
_PERCENT = re.compile(r" ?(?:%|per ?cent|pour cent)")
_PENCE = re.compile(r"p\b| ?(?:pence|GBp|GBX|GBx)\b")
_IN_PENCE = re.compile(r"(?:\((?:in )?(?:p|pence|GBp|GBX)\)[^|\d]{0,20}|\b(?:GBp|GBX) ?)$")
_AND_A_HALF = re.compile(r"(?: \w+){0,2} (?:et demie?|and (?:a|one) half)\b")
_GLOSS = re.compile(rf"\({IN_WORDS.pattern}\) ?")
_BEFORE_A_GLOSS = re.compile(r"\d \($")
_CURRENCIES = Lexicon("numbers.currency")
_FRENCH = Cues("numbers.french")
_ENGLISH = Cues("numbers.english")
_COUNTED = Cues("terms.counted")
_CLAUSE = Cues("terms.clause")
_CLAUSE_NUMBER = re.compile(r"\d\d?(?:\.\d\d?)+\.? [A-ZÀ-Ý]\w*[a-z’']")
_CURRENCY_REACH = 16


@dataclass(frozen=True, eq=False)
class Figure:
    """`values` holds two readings where the decimal mark is in doubt."""

    passage: Passage
    start: int
    end: int
    values: tuple[Decimal, ...]
    currency: str | None = None

    @property
    def words(self) -> str:
        return self.passage.text[self.start : self.end]

    @property
    def trail(self) -> str:
        """The folded words that come next, past the gloss of "25 (twenty-five)"."""
        words = self.passage.folded[self.end : self.end + 70].lstrip(") ")
        gloss = _GLOSS.match(words)
        return words[gloss.end() if gloss else 0 :][:40]

    @property
    def counts_units(self) -> bool:
        return _COUNTED.opens(self.trail)

    @property
    def is_whole(self) -> bool:
        return all(value.as_tuple().exponent == 0 for value in self.values)

    @property
    def is_percent(self) -> bool:
        return _PERCENT.match(self.passage.folded, self.end) is not None

    @property
    def is_in_words(self) -> bool:
        return not self.passage.text[self.start].isdigit()


def figures_in(
    mentions: dict[Passage, list[Mention]], *, with_percentages: bool
) -> dict[Passage, list[Figure]]:
    """A percentage is a fee or a yield, except in a bond's price."""
    searchable = {passage: _without_labels(passage, said) for passage, said in mentions.items()}
    written = {passage: list(_IN_DIGITS.finditer(text)) for passage, text in searchable.items()}
    shown = settle_mark(match[0] for matches in written.values() for match in matches)
    words = " ".join(passage.folded for passage in mentions)[:5000]
    is_french = len(list(_FRENCH.find(words))) > len(list(_ENGLISH.find(words)))
    found = {}
    for passage, matches in written.items():
        in_digits = (
            _figure(passage, *match.span(), values)
            for match in matches
            if (values := _values(match[0], shown, is_french))
            and all(values)
            and not _numbers_a_clause(passage, match)
        )
        figures = sorted((*in_digits, *_in_words(passage)), key=lambda figure: figure.start)
        found[passage] = [figure for figure in figures if with_percentages or not figure.is_percent]
    return found


def _numbers_a_clause(passage: Passage, figure: re.Match[str]) -> bool:
    """For "3.1 Each holding" and "under section 5.2"."""
    opens_prose = figure.start() == 0 and passage.is_prose and _CLAUSE_NUMBER.match(passage.text)
    return bool(opens_prose) or _CLAUSE.closes(passage.folded[: figure.start()])


def _figure(passage: Passage, start: int, end: int, values: tuple[Decimal, ...]) -> Figure:
    """Pence are given in pounds, whether the figure or its column says so."""
    if _PENCE.match(passage.text, end) or _IN_PENCE.search(passage.text, 0, max(passage.own, start)):
        return Figure(passage, start, end, tuple(map(pounds, values)), "GBP")
    return Figure(passage, start, end, values, _currency(passage, start, end))


def _without_labels(passage: Passage, mentions: list[Mention]) -> str:
    """A fund's vintage or a class's number is no figure, though a table may end a name with one."""
    labels = [one for one in mentions if one.kind is not Kind.ROLE]
    return blank(passage.text, [*labels, *passage.dates, *passage.times, Hit("", 0, passage.own)])


def _in_words(passage: Passage) -> Iterator[Figure]:
    for match in IN_WORDS.finditer(passage.folded, passage.own):
        if not _BEFORE_A_GLOSS.search(passage.folded, max(0, match.start() - 3), match.start()):
            half = _AND_A_HALF.match(passage.folded, match.end())
            value = number_in_words(match[0]) + (Decimal("0.5") if half else Decimal())
            # In "two and a half shares", the count ends with the half.
            end = half.end() if half and half[0].split()[0] in ("et", "and") else match.end()
            yield Figure(passage, match.start(), end, (value,))


def _values(text: str, shown: Mark | None, is_french: bool) -> tuple[Decimal, ...]:
    """French writes 1,250 for a decimal and English for a thousand; a French 1.250 could be either."""
    found = readings(text)
    if len(set(found.values())) < 2:
        return tuple(found.values())[:1]
    if is_french and text.endswith(".000") and shown is not Mark.POINT:
        return (found[Mark.COMMA],)
    if shown is None and is_french and "." in text:
        return tuple(found.values())
    return (found[shown or (Mark.COMMA if is_french else Mark.POINT)],)


def _currency(passage: Passage, start: int, end: int) -> str | None:
    after = passage.folded[end : end + _CURRENCY_REACH].lstrip()
    before = passage.folded[max(0, start - _CURRENCY_REACH) : start].rstrip()
    following = [hit.label for hit in _CURRENCIES.scan(after)[:1] if hit.start == 0]
    preceding = [hit.label for hit in _CURRENCIES.scan(before)[-1:] if hit.end == len(before)]
    is_prefixed = bool(preceding) and not re.search(r"\d ?\D{1,5}$", before)
    return next(iter(preceding if is_prefixed else following), None)
