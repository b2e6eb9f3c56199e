"""The value that some words of a letter have in a field, for a proposer that only points at them."""

from collections.abc import Hashable
from fractions import Fraction

from bot.readers.letter.analysis import Letter
from bot.readers.letter.dates.timetable import FIELDS
from bot.readers.letter.terms.figures import figures_in
from bot.readers.letter.terms.statements import Term
from bot.readers.letter.text.passage import Passage


def parse(letter: Letter, field: str, words: str) -> list[Hashable]:
    """Every date, ISIN or figure that the words hold, as the field calls for."""
    passage, name = Passage(words, ""), field.rpartition(".")[2]
    if name in (*FIELDS, "vote_date"):
        return [day for written in passage.dates if (day := letter.calendar.day(passage, written))]
    if name in ("old_isin", "new_isin"):
        return [isin.label for isin in passage.isins]
    if name not in list(Term):
        return []
    figures = figures_in({passage: []}, with_percentages=name == Term.PRICE)[passage]
    values = [value for figure in figures for value in figure.values]
    if name == Term.DECIMALS:
        return [int(value) for value in values if value % 1 == 0]
    return [Fraction(value) if name == Term.RATIO else value for value in values]
