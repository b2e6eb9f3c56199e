"""The clues that the words around a date, an ISIN or a figure give to its role.

A clue is a short string, such as `before UNTIL` or `both FREE REDEMPTION`. `scoring` knows what each weighs.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, pairwise

from bot.readers.letter.text.words import Word

FACT = "= "

_NEAR = 4
_FAR = 30
_PAIRED = 9
# Too common to say what a sentence is about.
_LINKS = frozenset(
    {"OF", "ON", "TO", "AND", "BY", "PER", "<WHOLE>", "<DECIMAL>", "<NAME>", "FUND", "YOU", "WILL", ""}
)


def around(words: Sequence[Word], start: int, end: int, boundary: str) -> Iterator[str]:
    """The clues of a span. The nearest words on each side stop at the `boundary` concept: another of its sort."""
    left = [word for word in words if word.end <= start][: -_FAR - 1 : -1]
    right = [word for word in words if word.start >= end][:_FAR]
    lead, trail = _up_to(left, boundary), _up_to(right, boundary)
    for side, near, every in (("before", lead, left), ("after", trail, right)):
        tags = [word.tag for word in every[:3]] + ["<EDGE>"]
        yield from (f"just-{side} {' '.join(tags[:length])}" for length in (1, 2, 3))
        yield from bag(f"close-{side}", near[:_NEAR])
        yield from bag(side, near)
        yield from (
            f"{side} {first} {second}" for first, second in pairwise(word.tag for word in near[: 2 * _PAIRED])
        )
        yield from (f"far-{side} {topic}" for topic in topics(every[len(near) :]))
        yield from (f"topic-{side} {' '.join(topics(near)[:length])}" for length in (1, 2, 3))
        yield from (
            f"both-{side} {' '.join(pair)}" for pair in combinations(sorted(set(topics(near)[:_PAIRED])), 2)
        )
    nearest = next(iter(topics(lead)), "<EDGE>")
    yield from (f"then {nearest} {topic}" for topic in topics(trail)[:_PAIRED])
    yield from (f"within {nearest} {topic}" for topic in topics(left[len(lead) :] + right[len(trail) :]))
    yield from (f"with {nearest} {topic}" for topic in topics(lead)[1:])
    yield f"opens {' '.join(topics(words)[:1])} {nearest}"


def facts(clues: Iterable[str]) -> list[str]:
    """Mark what a rule has established. Training trusts such a clue sooner than it does a mere word."""
    return [f"{FACT}{clue}" for clue in clues]


def bag(name: str, words: Iterable[Word]) -> Iterator[str]:
    """One clue for each stem and each concept, wherever it stands."""
    return (f"{name} {tag}" for word in words for tag in (word.stem, word.concept) if tag)


def topics(words: Iterable[Word]) -> list[str]:
    """The concepts that say what the words are about, in their order."""
    return [word.concept for word in words if word.concept not in _LINKS]


def bucket(number: int, *limits: int) -> str:
    """A number, as coarsely as a clue needs it.

    >>> bucket(4, 0, 2, 7), bucket(9, 0, 2, 7)
    ('≤7', '>7')
    """
    return next((f"≤{limit}" for limit in limits if number <= limit), f">{limits[-1]}")


def _up_to(words: list[Word], boundary: str) -> list[Word]:
    return words[: next((index for index, word in enumerate(words) if word.concept == boundary), len(words))]
