"""What the eye can make out, in any format: ink that stands out from its paper, and print that is not a speck."""

import re
from collections.abc import Iterable
from itertools import groupby

from bot.files.content import Unseen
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


def joined(pieces: Iterable[Unseen]) -> tuple[Unseen, ...]:
    """Runs of text that follow each other, under one veil and in one place, as one passage."""
    passages = (
        Unseen(" ".join(clean("".join(piece.text for piece in run)).split()), veil, where)
        for (veil, where), run in groupby(pieces, lambda piece: (piece.veil, piece.where))
    )
    return tuple(passage for passage in passages if passage.text)
