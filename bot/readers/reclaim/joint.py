"""Fields that bear on one another are chosen together: the figures, which must add up, and the dates."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from bot.readers.reclaim.pointers import EVEN, pointer_of
from bot.readers.verifier import Candidate, Verifier

Assignment = Mapping[str, Candidate]

_MARGIN = 2
_MOST_KEPT = 120
_MOST_OPTIONS = 8


@dataclass(frozen=True)
class Group:
    """`harmony` is what a set of values gains or loses by the way they fit, and `reason` why one is struck out.

    Two assignments are no rivals if one `is_restated` in the other.
    """

    fields: Sequence[str]
    harmony: Callable[[Assignment], int]
    reason: str
    is_restated: Callable[[Assignment, Assignment], bool] = lambda *_: False


def choose_together(verifier: Verifier, group: Group) -> set[str]:
    """Strike out each candidate that has no place in the best assignment, or in one nearly as good.

    Returns the fields whose one remaining value might as well be another field's.
    """
    scored = _best_assignments(verifier, group)
    top, best = max(scored, key=lambda pair: (pair[0], -len(pair[1])), default=(0, {}))
    close = [rival for score, rival in scored if score > top - _MARGIN and not group.is_restated(best, rival)]
    contested = {field for field in best if any(_gives_away(rival, field, best[field]) for rival in close)}
    for field in group.fields:
        kept = {_reading(rival[field]) for rival in close if field in rival and field in best}
        if len({value for value, _ in kept}) == 1:
            kept = {_reading(best[field])}
        verifier.reject(field, group.reason, lambda candidate: _reading(candidate) not in kept)  # noqa: B023
    return contested


def _best_assignments(verifier: Verifier, group: Group) -> list[tuple[int, Assignment]]:
    """A field at a time, keeping only the best so far: there are too many to try them all."""
    scored: list[tuple[int, Assignment]] = [(0, {})]
    for field in group.fields:
        options = _options(verifier.candidates(field))
        extended = (
            {**assignment, field: option} if option else assignment
            for _, assignment in sorted(scored, key=lambda pair: -pair[0])[:_MOST_KEPT]
            for option in options
            if option is None or all(_spot(option) != _spot(taken) for taken in assignment.values())
        )
        scored = [
            (
                sum(candidate.weight - EVEN for candidate in assignment.values()) + group.harmony(assignment),
                assignment,
            )
            for assignment in extended
        ]
    return scored


def _spot(candidate: Candidate) -> object:
    return pointer_of(candidate).spot


def _options(candidates: list[Candidate]) -> list[Candidate | None]:
    """The heaviest for each value, those that arithmetic backs first. A form's own value is never left out."""
    heaviest: dict[object, Candidate] = {}
    for candidate in sorted(candidates, key=lambda candidate: -candidate.weight):
        heaviest.setdefault(_reading(candidate), candidate)
    backed = {_reading(candidate) for candidate in candidates if candidate.proposal.rule == "adds-up"}
    ranked = sorted(heaviest.values(), key=lambda candidate: _reading(candidate) not in backed)[
        :_MOST_OPTIONS
    ]
    is_on_a_form = any(candidate.proposal.proposer == "form" for candidate in candidates)
    return [*ranked] if is_on_a_form else [None, *ranked]


def _reading(candidate: Candidate) -> tuple[object, bool]:
    return candidate.value, pointer_of(candidate).is_percent


def _gives_away(rival: Assignment, field: str, chosen: Candidate) -> bool:
    return field not in rival and _spot(chosen) in map(_spot, rival.values())
