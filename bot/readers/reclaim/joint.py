"""Fields that bear on one another are chosen together: the figures, which must add up, and the dates."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product
from math import prod

from bot.readers.reclaim.pointers import EVEN, pointer_of
from bot.readers.verifier import Candidate, Verifier

Assignment = Mapping[str, Candidate]
Harmony = Callable[[Assignment], int]
"""What a set of values gains, or loses, by the way that they fit together."""

_MARGIN = 2
_MOST_ASSIGNMENTS = 5000


def choose_together(verifier: Verifier, fields: Sequence[str], harmony: Harmony, reason: str) -> set[str]:
    """Strike out, for that reason, each candidate that has no place in the best assignment or one nearly as good.

    Returns the fields whose one remaining value might as well be another field's.
    """
    scored = [
        (sum(candidate.weight - EVEN for candidate in assignment.values()) + harmony(assignment), assignment)
        for assignment in _assignments(verifier, fields)
    ]
    top, best = max(scored, key=lambda pair: (pair[0], -len(pair[1])), default=(0, {}))
    close = [assignment for score, assignment in scored if score > top - _MARGIN]
    contested = {field for field in best if any(_gives_away(rival, field, best[field]) for rival in close)}
    for field in fields:
        kept = {_reading(rival[field]) for rival in close if field in rival and field in best}
        if len({value for value, _ in kept}) == 1:
            kept = {_reading(best[field])}
        verifier.reject(field, reason, lambda candidate: _reading(candidate) not in kept)  # noqa: B023
    return contested


def _assignments(verifier: Verifier, fields: Sequence[str]) -> Iterator[dict[str, Candidate]]:
    options = [_options(verifier.candidates(field)) for field in fields]
    while prod(map(len, options)) > _MOST_ASSIGNMENTS:
        max(options, key=len).pop()
    for choice in product(*options):
        assignment = {field: candidate for field, candidate in zip(fields, choice, strict=True) if candidate}
        if len({pointer_of(candidate).spot for candidate in assignment.values()}) == len(assignment):
            yield assignment


def _options(candidates: list[Candidate]) -> list[Candidate | None]:
    """The heaviest for each value, those that arithmetic backs first. A form's own value is never left out."""
    heaviest: dict[object, Candidate] = {}
    for candidate in sorted(candidates, key=lambda candidate: -candidate.weight):
        heaviest.setdefault(_reading(candidate), candidate)
    backed = {_reading(candidate) for candidate in candidates if candidate.proposal.proposer == "arithmetic"}
    ranked = sorted(heaviest.values(), key=lambda candidate: _reading(candidate) not in backed)
    is_on_a_form = any(candidate.proposal.proposer == "form" for candidate in candidates)
    return [*ranked] if is_on_a_form else [None, *ranked]


def _reading(candidate: Candidate) -> tuple[object, bool]:
    return candidate.value, pointer_of(candidate).is_percent


def _gives_away(rival: Assignment, field: str, chosen: Candidate) -> bool:
    spot = pointer_of(chosen).spot
    return field not in rival and any(pointer_of(candidate).spot == spot for candidate in rival.values())
