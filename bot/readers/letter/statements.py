"""A term of the event as one passage states it, before it is given to a share class."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction

from bot.readers.letter.passage import Passage


class Term(StrEnum):
    """Named as the fields of a leg are. An unlabelled figure is the ratio if the values bear it out."""

    RATIO = "ratio"
    OLD_NAV = "old_nav"
    NEW_NAV = "new_nav"
    DECIMALS = "decimals"
    PRICE = "price"
    UNLABELLED = "unlabelled"


@dataclass(frozen=True)
class Statement:
    """`values` holds every reading that the words allow. `at` is where in the passage it stands.

    A whole ratio that `comes_with_cash` is, in an illustration, only the true ratio rounded down.
    """

    term: Term
    values: tuple[Fraction | Decimal | int, ...]
    weight: int
    passage: Passage
    at: int
    currency: str | None = None
    comes_with_cash: bool = False
