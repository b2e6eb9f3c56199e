"""A document as read: its values, the words that each came from, and what stood in the way."""

from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Any

from bot.files.content import Envelope
from bot.plain import plain
from bot.readers.proposals import Evidence, Ruling
from bot.readers.signs import Weighing
from bot.rules.books import Positions, SettlementMessage, Trades
from bot.rules.election import Deposit
from bot.rules.findings import Finding
from bot.rules.forms import Notice, Reclaim
from bot.rules.transfer import Transfer

__all__ = ["Document", "Evidence", "Fields", "Kind", "Reading"]

Fields = Reclaim | Notice | SettlementMessage | Positions | Trades | Transfer | Deposit


class Kind(StrEnum):
    RECLAIM = "reclaim"
    NOTICE = "notice"
    SETTLEMENT = "settlement"
    POSITIONS = "positions"
    TRADES = "trades"
    TRANSFER = "transfer"
    DEPOSIT = "deposit"
    OTHER = "other"
    UNREADABLE = "unreadable"


@dataclass(frozen=True)
class Document:
    """`evidence` is keyed by field; a leg's fields are named as in "legs.0.ratio".

    `findings` are about the reading alone (ambiguous, illegible, contradictory). What the values mean is
    for the rules to judge, since a person may correct them later. `rulings` say what became of each proposal.
    """

    kind: Kind
    part: str
    fields: Fields | None = None
    evidence: dict[str, Evidence] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    language: str | None = None
    rulings: list[Ruling] = field(default_factory=list, compare=False)

    @cached_property
    def plain_fields(self) -> dict[str, Any]:
        """The fields as they are stored and compared, converted once however many ask."""
        return plain(self.fields) or {}


@dataclass(frozen=True)
class Reading:
    """All that one file or mail says. There is always at least one document, if only of kind `other`.

    `words` is the start of a mail's body, for a person to glance at, and `text` all its words, for search.
    `weighings` gives, for each part, the kinds that it was weighed as, the likeliest first.
    """

    envelope: Envelope | None
    documents: list[Document]
    words: str = ""
    text: str = ""
    weighings: dict[str, list[Weighing]] = field(default_factory=dict)

    @property
    def is_whole(self) -> bool:
        return all(document.kind is not Kind.UNREADABLE for document in self.documents)
