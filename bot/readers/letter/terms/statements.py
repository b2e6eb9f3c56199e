"""A term of the event as one passage states it, before it is given to a share class."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction

from bot.readers.letter.text.passage import Passage


class Term(StrEnum):
    """Named as the fields of a leg are."""

    RATIO = "ratio"
    OLD_NAV = "old_nav"
    NEW_NAV = "new_nav"
    DECIMALS = "decimals"
    PRICE = "price"


@dataclass(frozen=True)
class Statement:
    """`values` holds every reading that the words allow. `at` is where in the passage it stands.

    `rule` is what found it, and `weight` its odds once it is scored. A whole ratio that `comes_with_cash` is, in
    an illustration, only the true ratio rounded down.
    """

    term: Term
    values: tuple[Fraction | Decimal | int, ...]
    passage: Passage
    at: int
    rule: str = ""
    weight: int = 0
    words: str = ""
    currency: str | None = None
    comes_with_cash: bool = False
    is_percent: bool = False
