"""The evidence for and against a kind of document."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self


@dataclass(frozen=True)
class Sign:
    """Something that speaks for a kind, or against it if its weight is negative. `words` show it."""

    name: str
    weight: int
    words: str = ""


@dataclass(frozen=True)
class Weighing:
    """How much a text looks like one kind of document. `lacking` names the signs that it must have, and has not."""

    kind: str
    signs: tuple[Sign, ...] = ()
    needs: tuple[str, ...] = ()

    @property
    def score(self) -> int:
        return sum(sign.weight for sign in self.signs)

    @property
    def lacking(self) -> list[str]:
        return [name for name in self.needs if all(sign.name != name for sign in self.signs)]

    def with_signs(self, signs: Iterable[Sign]) -> Self:
        """With what a reading adds. A sign counts once, however many ways it was seen."""
        return replace(self, signs=tuple({sign.name: sign for sign in (*signs, *self.signs)}.values()))
