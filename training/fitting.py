"""The weights under which the right answers are likeliest: a conditional logit, with a penalty on large weights."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.sparse import csr_array

from bot.readers.letter.scoring import ALWAYS, Weights
from bot.readers.letter.text.clues import FACT

# The spread that weights are expected to have, chosen by cross-validation.
_OF_A_FACT, _OF_CONCEPTS, _OF_A_WORD = 1.5, 0.7, 0.5
_LIGHTEST_KEPT = 2
_MOST_STEPS = 150

Vector = NDArray[np.float64]


@dataclass(frozen=True)
class Option:
    """One answer to a question, with the clues that the reader sees for it."""

    answer: str
    clues: frozenset[str]
    is_right: bool


@dataclass(frozen=True)
class Question:
    """Beside its options stands "none of them", which scores 0 and is right when no option is.

    Several options may be right: a day is mentioned three times, and no label says which mention gives its role.
    """

    letter: str
    options: tuple[Option, ...]
    importance: int = 1


def fit(questions: Sequence[Question]) -> Weights:
    """In hundredths, less those too light to matter."""
    columns = _columns(questions)
    matrix, is_right, starts = _as_arrays(questions, columns)
    scales = np.array([_scale(clue) for _, clue in columns])
    matrix = csr_array(matrix * scales)
    importance = np.array([question.importance for question in questions])
    sizes = np.diff(starts, append=len(is_right))

    def log_total(scores: Vector) -> tuple[Vector, Vector]:
        totals = np.logaddexp.reduceat(scores, starts)
        return totals, np.exp(scores - np.repeat(totals, sizes))

    def loss(weights: Vector) -> tuple[float, Vector]:
        scores = matrix @ weights
        of_all, shares = log_total(scores)
        of_the_right, right_shares = log_total(np.where(is_right, scores, -np.inf))
        value = ((of_all - of_the_right) * importance).sum() + (weights * weights).sum() / 2
        return value, matrix.T @ ((shares - right_shares) * np.repeat(importance, sizes)) + weights

    best = minimize(
        loss,
        np.zeros(len(columns)),
        jac=True,
        method="L-BFGS-B",
        options={"maxiter": _MOST_STEPS, "ftol": 1e-6},
    )
    weights: Weights = {}
    for (answer, clue), weight in zip(
        columns, np.rint(100 * best.x * scales).astype(int).tolist(), strict=True
    ):
        if abs(weight) >= _LIGHTEST_KEPT:
            weights.setdefault(answer, {})[clue] = weight
    return weights


def _scale(clue: str) -> float:
    """How large a weight is to be expected: most for a fact, and least for a word that has no concept."""
    if clue == ALWAYS or clue.startswith(FACT):
        return _OF_A_FACT
    return _OF_CONCEPTS if clue.partition(" ")[2].isupper() else _OF_A_WORD


def _columns(questions: Sequence[Question]) -> dict[tuple[str, str], int]:
    """A clue that one letter alone shows would only learn that letter by heart."""
    seen: dict[tuple[str, str], set[str]] = {}
    for question in questions:
        for option in question.options:
            seen.setdefault((option.answer, question.letter), {ALWAYS}).update(option.clues)
    letters = Counter((answer, clue) for (answer, _), clues in seen.items() for clue in clues)
    return {
        column: index
        for index, column in enumerate(sorted(key for key, count in letters.items() if count > 1))
    }


def _as_arrays(
    questions: Sequence[Question], columns: dict[tuple[str, str], int]
) -> tuple[csr_array, NDArray[np.bool_], NDArray[np.int64]]:
    """A row for each option, whether it is right, and the row at which each question starts."""
    indices: list[int] = []
    is_right: list[bool] = []
    ends, starts = [0], []
    for question in questions:
        starts.append(len(is_right))
        for option in question.options:
            found = (columns.get((option.answer, clue)) for clue in (ALWAYS, *option.clues))
            indices += sorted(index for index in found if index is not None)
            ends.append(len(indices))
            is_right.append(option.is_right)
        ends.append(len(indices))
        is_right.append(not any(option.is_right for option in question.options))
    matrix = csr_array((np.ones(len(indices)), indices, ends), shape=(len(is_right), len(columns)))
    return matrix, np.array(is_right), np.array(starts)
