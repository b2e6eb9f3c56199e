"""What a text is. Every kind is weighed on its words, and none is chosen without signs of its own.

The kinds are data: `cues/kinds.toml` and `cues/claim_kinds.toml`. Each sign has a weight and its phrases, and
counts once. One with `within` counts only in that many characters from the start, where a title stands.
One named `unless` takes the text out of its kind's family. No two kinds share a name, whatever their files.
"""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cache

from bot.readers.cues import Cues, entry, fold
from bot.readers.signs import Sign, Weighing

SURE = 10
PLAUSIBLE = 6
WORTH_A_READING = 3

_FILES = ("kinds", "claim_kinds")
# Weighed apart, once no document is found: a claim that asks a question is no less a claim.
LOOK_KINDS = ("look_kinds",)
# Twenty pages. What a longer document is shows well before that.
_MOST_WEIGHED = 60_000
_LONGEST_QUOTE = 80


class Certainty(Enum):
    """Whether a text is of a kind. "Unsure" is an answer: it goes to a person."""

    NO = auto()
    UNSURE = auto()
    SURE = auto()


@dataclass(frozen=True)
class _Test:
    name: str
    weight: int
    cues: Cues
    within: int


def weigh(text: str, subject: str = "", among: tuple[str, ...] = _FILES) -> list[Weighing]:
    """Every kind that has a sign in the text or its mail's subject, the likeliest first."""
    alone = " ".join(text[:_MOST_WEIGHED].split())
    with_subject = " ".join([*f"{subject}.".split(), alone]) if subject else alone
    folds = {written: fold(written) for written in {alone, with_subject}}
    weighings = []
    for kind, (needs, tests) in _kinds(among).items():
        # A subject names all that its mail holds: "Letter and KID" makes no KID of the letter.
        written = alone if _family(kind) == "reference" else with_subject
        folded = folds[written]
        found = ((test, next(test.cues.find(folded[: test.within]), None)) for test in tests)
        signs = [
            Sign(test.name, test.weight, written[match.start() : match.end()][:_LONGEST_QUOTE])
            for test, match in found
            if match
        ]
        weighings.append(Weighing(kind, tuple(signs), needs))
    return ranked(weighings)


def ranked(weighings: list[Weighing]) -> list[Weighing]:
    """The likeliest first."""
    return sorted(weighings, key=lambda weighing: (bool(weighing.lacking), -weighing.score))


def certainty(weighing: Weighing, rivals: list[Weighing]) -> Certainty:
    """A kind is sure when it has every sign that it needs, enough weight, and more than any rival."""
    strongest = max((rival.score for rival in rivals if not rival.lacking), default=0)
    if not weighing.lacking and weighing.score >= SURE and weighing.score > strongest:
        return Certainty.SURE
    is_plausible = weighing.score >= max(PLAUSIBLE, strongest) and len(weighing.lacking) <= 1
    return Certainty.UNSURE if is_plausible else Certainty.NO


def is_a(weighing: Weighing, family: str) -> bool:
    """Whether the kind is of a family, such as `reference` or `may-matter`, and has the signs to show for it."""
    is_shown = not weighing.lacking and weighing.score >= PLAUSIBLE
    is_excepted = any(sign.name == "unless" for sign in weighing.signs)
    return _family(weighing.kind) == family and is_shown and not is_excepted


def is_for_reference(weighing: Weighing) -> bool:
    """Whether the text is surely of a kind that is kept and never read."""
    return is_a(weighing, "reference") and weighing.score >= SURE


@cache
def _family(kind: str) -> str | None:
    files = (*_FILES, *LOOK_KINDS)
    return next((entry(file)[kind].get("family") for file in files if kind in entry(file)), None)


@cache
def _kinds(files: tuple[str, ...]) -> dict[str, tuple[tuple[str, ...], list[_Test]]]:
    return {
        kind: (
            tuple(described.get("needs", ())),
            [
                _Test(
                    name,
                    sign["weight"],
                    Cues(f"{file}.{kind}.{name}.phrases"),
                    sign.get("within", _MOST_WEIGHED),
                )
                for name, sign in described.items()
                if isinstance(sign, dict)
            ],
        )
        for file in files
        for kind, described in entry(file).items()
    }
