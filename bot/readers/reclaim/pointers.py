"""A proposal about a claim, and the scale on which all of a claim's proposers weigh."""

from dataclasses import dataclass

from bot.readers.proposals import Proposal
from bot.readers.verifier import Candidate

# A value at this weight is as likely as none: it takes more, or a cross-check in its favour.
EVEN = 4
# A value that its own words leave no doubt about.
PLAIN = 8
# No heap of clues counts for more than a form's own label.
LABELLED = 16


@dataclass(frozen=True, kw_only=True)
class Pointer(Proposal):
    """`age` ranks the message that holds the words, the newest at 0. With `start`, it tells where they stand."""

    age: int = 0
    start: int | None = None
    traits: frozenset[str] = frozenset()
    currency: str | None = None

    @property
    def spot(self) -> object:
        """The same for two proposals that point at the same words, which cannot both be right.

        But one day may be both the ex-date and the record date.
        """
        return (self.age, self.field if self.start is None or self.field == "ex_date" else self.start)

    @property
    def is_percent(self) -> bool:
        return "percent" in self.traits


def pointer_of(candidate: Candidate) -> Pointer:
    """The proposal, as one about a claim. One from elsewhere is taken to be about the newest message."""
    proposal = candidate.proposal
    return proposal if isinstance(proposal, Pointer) else Pointer(**vars(proposal))
