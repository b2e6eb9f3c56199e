"""What a proposer hands to the verifier, and what the verifier answers."""

from collections.abc import Hashable
from dataclasses import dataclass
from enum import StrEnum


@dataclass(frozen=True)
class Evidence:
    """A document's own words, and where they stand."""

    text: str
    where: str


@dataclass(frozen=True, kw_only=True)
class Proposal:
    """A proposer points at words: these give that field, by this rule.

    `evidence` is the sentence or the cell around the `words`. `weight` is how plainly it says so, and only
    counts against the field's other proposals. The verifier finds the words in the document and parses them,
    unless `readings` is set: that is for a value that takes more than its own words, such as "the day before".
    """

    field: str
    words: str
    evidence: Evidence
    proposer: str
    rule: str
    weight: int = 1
    readings: tuple[Hashable, ...] | None = None


class Outcome(StrEnum):
    """What became of a proposal, or of an ISIN or a date that no field took."""

    ACCEPTED = "accepted"
    OUTWEIGHED = "outweighed"
    IN_DOUBT = "in-doubt"
    REJECTED = "rejected"
    EXPLAINED = "explained"
    UNPLACED = "unplaced"


@dataclass(frozen=True, kw_only=True)
class Ruling:
    """One line of `read --explain`. `reason` is a code, which the glossary `ruling` words."""

    outcome: Outcome
    words: str
    where: str
    field: str | None = None
    value: Hashable = None
    proposer: str | None = None
    rule: str | None = None
    weight: int | None = None
    reason: str | None = None
