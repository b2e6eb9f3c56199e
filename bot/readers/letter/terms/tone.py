"""Whether a ratio is firm, or only an illustration. An indicative one gives estimates, never a payment."""

from datetime import date
from functools import cache

from bot.readers.cues import Cues
from bot.readers.letter.analysis import Letter
from bot.readers.letter.event.wording import EventType
from bot.readers.letter.scoring import Scorer
from bot.readers.letter.settling import LIKELY, proposal
from bot.readers.letter.terms.illustrations import Illustrations
from bot.readers.letter.terms.statements import Statement, Term
from bot.readers.letter.text.clues import bag, facts, topics
from bot.readers.verifier import Verifier
from bot.rules.findings import warning

INDICATIVE = "indicative"
TONE = Scorer("tone")

_PROMISED = Cues("terms.promised")
_HEDGES = frozenset({"EXAMPLE", "WOULD"})


class Tones:
    """The tone of each statement, in a letter whose event falls on `payment_date`."""

    def __init__(self, letter: Letter, event_type: EventType, payment_date: date | None) -> None:
        self._letter = letter
        self._family = event_type.family
        self._illustrations = Illustrations(letter.passages, payment_date)
        self._is_to_come = payment_date > letter.written_on if payment_date and letter.written_on else None
        self._said_anywhere = {word.concept for words in letter.words.values() for word in words}
        self._score = cache(lambda ratio: TONE.score(INDICATIVE, self.clues(ratio)))

    def is_an_illustration(self, statement: Statement) -> bool:
        """Decimals hold even where an example gives them."""
        if statement.term is Term.RATIO:
            return self._score(statement) > 0
        is_in_one = self._illustrations.is_indicative(statement.passage, statement.at)
        return is_in_one and statement.term is not Term.DECIMALS

    def only_settles_a_fraction(self, statement: Statement) -> bool:
        """The whole units and the cash of an illustration are what its fraction comes to, and no ratio."""
        is_promised = _PROMISED.in_(statement.passage.folded)
        return statement.comes_with_cash and self.is_an_illustration(statement) and not is_promised

    def settle(self, verifier: Verifier, leg: str, statements: list[Statement]) -> None:
        """A ratio that is stated as firm anywhere is firm.

        An empty tone would pass for firm, so a doubtful ratio is called indicative, with a warning.
        """
        if not statements:
            return
        firmest = min(statements, key=self._score)
        field, passage, score = f"{leg}.{INDICATIVE}", firmest.passage, self._score(firmest)
        verifier.hear(
            [proposal(field, score > -LIKELY, passage.text, passage, "the tone of the ratio", abs(score))]
        )
        verifier.settle(field)
        if abs(score) < LIKELY:
            verifier.findings.append(warning("weak-reading", field=field, text=passage.quote))

    def clues(self, ratio: Statement) -> list[str]:
        """What is said of it, and its shape: before the event, only a round ratio can be known."""
        letter, passage, value = self._letter, ratio.passage, ratio.values[0]
        is_unsaid = self._illustrations.is_unsaid(passage)
        said = "unsaid" if is_unsaid else self._illustrations.is_indicative(passage, ratio.at)
        shape = "one" if value == 1 else "round" if (value * 10) % 1 == 0 else "long"
        heading = letter.headings[passage]
        established = [
            f"{self._family} said {said}",
            f"said {said}, {shape}",
            f"said {said}, to come {self._is_to_come}",
            f"{shape}, to come {self._is_to_come}",
            f"{shape}, an illustration anywhere {not self._said_anywhere.isdisjoint(_HEDGES)}",
            *(f"letter says {topic}" for topic in self._said_anywhere & {*_HEDGES, "FIRM"}),
        ]
        return [
            *facts(established),
            *bag("with", letter.words[passage]),
            *(f"previous {topic}" for topic in topics(letter.neighbour(passage, -1))),
            *(f"next {topic}" for topic in topics(letter.neighbour(passage, 1))),
            *(f"under {topic}" for topic in topics(letter.words[heading] if heading else [])),
        ]
