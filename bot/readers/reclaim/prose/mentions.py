"""A value where it stands in a passage, before anything is known of its role."""

from collections.abc import Hashable
from dataclasses import dataclass
from enum import StrEnum


class Shape(StrEnum):
    """The kinds of value."""

    IBAN = "iban"
    ISIN = "isin"
    BIC = "bic"
    BOND = "bond"
    DATE = "date"
    CODE = "code"
    NUMBER = "number"


@dataclass(frozen=True)
class Mention:
    """It has two `readings` if its words do. `traits` are what it shows by itself, such as a currency."""

    shape: Shape
    start: int
    end: int
    readings: tuple[Hashable, ...]
    traits: frozenset[str] = frozenset()
    currency: str | None = None


def traits(**shown: object) -> frozenset[str]:
    """The names of those that hold."""
    return frozenset(name for name, holds in shown.items() if holds)
