"""What the eye can make out, in any format: ink that stands out from its paper, and print that is not a speck."""

import re
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from bot.files.content import Unseen, Veil
from bot.files.decoding import clean

Colour = tuple[int, int, int]

WHITE: Colour = (255, 255, 255)
BLACK: Colour = (0, 0, 0)
SMALLEST_POINTS = 2
LEAST_CONTRAST = 0.06

_HEXADECIMAL = re.compile(r"#?(?:[0-9a-f]{2})?([0-9a-f]{6})", re.IGNORECASE)


def colour_of(code: str) -> Colour | None:
    """
    >>> colour_of("#ff0000"), colour_of("00FFFFFF"), colour_of("auto")
    ((255, 0, 0), (255, 255, 255), None)
    """
    if not (digits := _HEXADECIMAL.fullmatch(code)):
        return None
    red, green, blue = bytes.fromhex(digits[1])
    return red, green, blue


def contrast(ink: Colour, paper: Colour) -> float:
    """From 0, for the same colour, to 1."""
    return max(abs(ink[0] - paper[0]), abs(ink[1] - paper[1]), abs(ink[2] - paper[2])) / 255


def blends_in(ink: Colour | None, paper: Colour | None) -> bool:
    """A colour that is not known is taken to show: it is worse to lose a value than to read a hidden one.

    >>> blends_in(WHITE, WHITE), blends_in(WHITE, (0, 0, 128)), blends_in(WHITE, None)
    (True, False, False)
    """
    return ink is not None and paper is not None and contrast(ink, paper) < LEAST_CONTRAST


class Look(NamedTuple):
    """How text is set, so far as that decides whether it is read. None is what the file leaves unknown."""

    is_struck: bool = False
    is_hidden: bool = False
    ink: Colour | None = None
    paper: Colour | None = WHITE
    points: float | None = None

    @property
    def veil(self) -> Veil | None:
        """
        >>> Look(ink=WHITE).veil, Look(is_struck=True).veil, Look(ink=WHITE, paper=BLACK).veil
        (<Veil.HIDDEN: 'hidden'>, <Veil.STRUCK: 'struck'>, None)
        """
        is_a_speck = self.points is not None and self.points < SMALLEST_POINTS
        if self.is_hidden or is_a_speck or blends_in(self.ink, self.paper):
            return Veil.HIDDEN
        return Veil.STRUCK if self.is_struck else None


class Run(NamedTuple):
    """Text that is all set one way."""

    text: str
    veil: Veil | None = None


def passages_in(runs: Iterable[Run], where: str) -> tuple[Unseen, ...]:
    """The veiled runs. Those that follow each other under one veil make one passage.

    >>> passages_in([Run("1", Veil.STRUCK), Run("00", Veil.STRUCK), Run(" 240")], "C3")
    (Unseen(text='100', veil=<Veil.STRUCK: 'struck'>, where='C3'),)
    """
    stretches = groupby((run for run in runs if run.text), lambda run: run.veil)
    passages = (
        Unseen(" ".join(clean("".join(run.text for run in stretch)).split()), veil, where)
        for veil, stretch in stretches
        if veil
    )
    return tuple(passage for passage in passages if passage.text)
