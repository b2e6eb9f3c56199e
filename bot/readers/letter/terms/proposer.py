"""The terms that a letter states, each with its odds, before any is given to a share class."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from bot.readers.cues import Cues
from bot.readers.letter.analysis import Letter
from bot.readers.letter.event.wording import EventType
from bot.readers.letter.scoring import Scorer, against_the_rest
from bot.readers.letter.settling import STATED
from bot.readers.letter.terms.amounts import amounts_in
from bot.readers.letter.terms.clues import clues_of_a_phrase, clues_of_figures
from bot.readers.letter.terms.decimals import decimals_in
from bot.readers.letter.terms.figures import Figure, figures_in
from bot.readers.letter.terms.holdings import ratios_of_holdings
from bot.readers.letter.terms.ratios import oriented, ratios_in
from bot.readers.letter.terms.statements import Statement, Term

FIGURES = Scorer("figures")
PHRASES = Scorer("phrases")

_AT_PAR = Cues("terms.at_par")
_PER_UNIT = Cues("terms.per_unit")
_OF_A_FIGURE = (Term.RATIO, Term.OLD_NAV, Term.NEW_NAV, Term.PRICE)

Clued = tuple[Statement, list[str]]


class Terms:
    """Every way in which the letter's figures and phrases could state a term, with the clues for it."""

    def __init__(self, letter: Letter, event_type: EventType) -> None:
        self._letter = letter
        self._event_type = event_type
        self._figures = figures_in(letter.funds.mentions, with_percentages=event_type.repays_a_bond)
        self.figures = [
            figure for found in self._figures.values() for figure in found if not figure.is_in_words
        ]

    def of_figures(self) -> Iterator[tuple[list[Statement], list[str]]]:
        """For each figure, the terms that it could be, of which it is one at most."""
        labelled = list(amounts_in(self._letter.funds, self._figures, self._event_type))
        for figure, clues in clues_of_figures(self._letter, self.figures, labelled, self._event_type).items():
            yield [self._as(term, figure) for term in _OF_A_FIGURE if self._may_be(term, figure)], clues

    def of_phrases(self) -> Iterator[Clued]:
        """Ratios and decimals that are put in words."""
        if self._event_type.pays_cash:
            return
        funds, figures = self._letter.funds, self._figures
        ratios = [
            ratio
            for passage, said in funds.mentions.items()
            for ratio in ratios_in(passage, figures[passage], said, self._event_type)
        ]
        ratios += ratios_of_holdings(funds, figures)
        for stated in (
            [oriented(ratio, self._event_type) for ratio in ratios],
            list(decimals_in(funds, figures)),
        ):
            yield from (
                (one, clues_of_a_phrase(self._letter, one, stated, self._event_type)) for one in stated
            )

    def scored(self) -> list[Statement]:
        """In the order written, each with its odds as its weight."""
        found = list(self._at_par())
        for statement, clues in self.of_phrases():
            score, rule = PHRASES.score(statement.term, clues), PHRASES.rule(statement.term, clues)
            found.append(replace(statement, weight=score, rule=rule))
        for statements, clues in self.of_figures():
            odds = against_the_rest(
                {statement.term: FIGURES.score(statement.term, clues) for statement in statements}
            )
            if best := max(statements, key=lambda statement: odds[statement.term], default=None):
                found.append(replace(best, weight=odds[best.term], rule=FIGURES.rule(best.term, clues)))
        return sorted(found, key=lambda statement: (self._letter.place[statement.passage], statement.at))

    def _may_be(self, term: Term, figure: Figure) -> bool:
        if term is Term.RATIO:
            return not (figure.currency or self._event_type.pays_cash)
        return term is Term.PRICE or not (
            figure.is_percent or (term is Term.NEW_NAV and self._event_type.pays_cash)
        )

    def _as(self, term: Term, figure: Figure) -> Statement:
        passage, words = figure.passage, figure.words
        if term is Term.RATIO:
            ratio = Statement(term, tuple(map(Fraction, figure.values)), passage, figure.start, words=words)
            return oriented(ratio, self._event_type)
        return Statement(
            term,
            figure.values,
            passage,
            figure.start,
            words=words,
            currency=figure.currency,
            is_percent=figure.is_percent,
        )

    def _at_par(self) -> Iterator[Statement]:
        """Only where no figure gives the price: "at par" often stands beside the amount of one note."""
        if not self._event_type.repays_a_bond or any(map(_may_be_a_price, self.figures)):
            return
        for passage in self._letter.passages:
            for match in _AT_PAR.find(passage.folded):
                words = passage.text[slice(*match.span())]
                yield Statement(
                    Term.PRICE,
                    (Decimal(100),),
                    passage,
                    match.start(),
                    "at par",
                    STATED,
                    words,
                    is_percent=True,
                )


def _may_be_a_price(figure: Figure) -> bool:
    return bool(figure.currency and _PER_UNIT.in_(figure.trail)) or (
        figure.is_percent and figure.values[0] > 90
    )
