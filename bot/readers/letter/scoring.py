"""How much each clue speaks for each answer, as learnt from labelled letters by `python -m training`.

A score is the sum of the weights of the clues that are present: a hundred times the logarithm of the odds
against "none of these". So 0 is an even chance, 220 is nine to one, and every term of the sum can be shown.
"""

from collections.abc import Iterable, Mapping
from functools import cache
from importlib.resources import files
from math import exp, log
from typing import TypeVar

from bot.readers.letter.text.clues import FACT

ALWAYS = "always"
PROPOSER = "wording"

_CLUES_SHOWN = 3

Answer = TypeVar("Answer", bound=str)
Weights = dict[str, dict[str, int]]
"""For each answer, the weight of each clue."""


class Scorer:
    """One file of `weights/`: a clue a line, an answer a column."""

    def __init__(self, name: str) -> None:
        self.name = name

    def score(self, answer: str, clues: Iterable[str]) -> int:
        weights = _load(self.name).get(answer, {})
        return weights.get(ALWAYS, 0) + sum(weights.get(clue, 0) for clue in set(clues))

    def rule(self, answer: str, clues: Iterable[str]) -> str:
        """The clues that weighed most for the answer."""
        weights = _load(self.name).get(answer, {})
        heaviest = sorted(set(clues), key=lambda clue: (-weights.get(clue, 0), clue))
        return "; ".join(clue.removeprefix(FACT) for clue in heaviest[:_CLUES_SHOWN])


def against_the_rest(scores: Mapping[Answer, int]) -> dict[Answer, int]:
    """For answers that exclude each other: the score of each against all the others, and against none.

    >>> against_the_rest({"old": 500, "new": 400})
    {'old': 98, 'new': -101}
    """
    return {
        answer: score - pooled([0, *(rival for other, rival in scores.items() if other != answer)])
        for answer, score in scores.items()
    }


def both(first: int, second: int) -> int:
    """The score of two independent things being so.

    >>> both(500, 0), both(0, 0)
    (-1, -110)
    """
    return first + second - pooled([0, first, second])


def pooled(scores: Iterable[int]) -> int:
    """The score of "one or another of these": their odds add up.

    >>> pooled([0, 0]), pooled([500, -100])
    (69, 500)
    """
    top, *others = sorted(scores, reverse=True)
    return top + round(100 * log(1 + sum(exp((score - top) / 100) for score in others)))


@cache
def _load(name: str) -> Weights:
    text = (files(__package__) / "weights" / f"{name}.tsv").read_text(encoding="utf-8")
    (_, *answers), *rows = (line.split("\t") for line in text.splitlines())
    return {
        answer: {row[0]: int(row[column]) for row in rows if row[column]}
        for column, answer in enumerate(answers, 1)
    }
