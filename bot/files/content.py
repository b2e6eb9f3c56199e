"""What a file holds, whatever its format: text and tables, each piece with its place."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

BODY = "body"
INSIDE = " > "
# Stands for a character that could not be made out. A value that holds one is not read.
BLOT = "\N{REPLACEMENT CHARACTER}"


@dataclass(frozen=True, slots=True)
class Line:
    """A line as the file breaks it: a sentence may run over several. A blank line ends a paragraph."""

    text: str
    where: str


@dataclass(frozen=True, slots=True)
class Cell:
    """`text` keeps the cell's own line breaks. `value` is set where the file itself types the cell."""

    text: str
    where: str
    value: Decimal | date | None = None


@dataclass(frozen=True, slots=True)
class Table:
    """Cells of one column share an index: a merged cell is followed by empty ones. A CSV has a delimiter."""

    rows: list[list[Cell]]
    delimiter: str | None = None


Block = Line | Table

WorthReading = Callable[[str], bool]
"""Judges a long document by its plain text. It crosses to the worker, so it must be a module-level function."""


class Veil(StrEnum):
    """Why a person who opens the file does not read a text that is in it."""

    STRUCK = "struck"
    COVERED = "covered"
    OVERPRINTED = "overprinted"
    COMMENT = "comment"
    HIDDEN = "hidden"
    HIDDEN_ROW = "hidden-row"
    HIDDEN_COLUMN = "hidden-column"


@dataclass(frozen=True, slots=True)
class Unseen:
    """Text that was set aside, because the bytes hold it and the eye does not read it."""

    text: str
    veil: Veil
    where: str = ""


@dataclass(frozen=True, slots=True)
class Part:
    """A mail's body, an attachment or a whole file. `name` is the way to it: "forward.eml > claim.pdf".

    `recognised_words` counts the words that OCR read from a picture, and that a person must confirm.
    `is_skimmed` marks a long document that was judged not worth reading: its lines have no layout.
    `is_hidden` marks a sheet that has no tab, and `with_hidden_columns` is the sheet with those shown again.
    """

    name: str
    blocks: list[Block]
    recognised_words: int = 0
    unseen: tuple[Unseen, ...] = ()
    is_skimmed: bool = False
    is_hidden: bool = False
    with_hidden_columns: "Part | None" = None

    @property
    def text(self) -> str:
        """All the words, a line or a row at a time, with tabs between cells."""
        lines = []
        for block in self.blocks:
            if isinstance(block, Line):
                lines.append(block.text)
            else:
                lines += ["\t".join(cell.text for cell in row) for row in block.rows]
        return "\n".join(lines)


@dataclass(frozen=True, slots=True)
class Unreadable:
    """A part that could not be opened. `cause` is the code of the finding that says why, and what to do."""

    name: str
    cause: str
    detail: str = ""


class Automatic(StrEnum):
    """The kinds of mail that no person sent, and that are never answered."""

    BOUNCE = "bounce"
    REPLY = "auto-reply"
    BULK = "bulk"


@dataclass(frozen=True, slots=True, kw_only=True)
class Envelope:
    """The headers of the outermost mail, decoded and on one line each. Message ids keep their brackets."""

    sender: str | None = None
    sender_name: str = ""
    reply_to: tuple[str, ...] = ()
    subject: str = ""
    message_id: str | None = None
    references: tuple[str, ...] = ()
    sent_at: datetime | None = None
    automatic: Automatic | None = None
    authentication_results: tuple[str, ...] = ()


@dataclass(slots=True)
class Contents:
    envelope: Envelope | None = None
    parts: list[Part | Unreadable] = field(default_factory=list)

    @property
    def text(self) -> str:
        """All the words, seen or not. Each attachment comes under its name, even one that could not be opened."""
        pieces = []
        for part in self.parts:
            pieces += [] if part.name == BODY else [f"[{part.name}]"]
            pieces += (
                [part.text, *(passage.text for passage in part.unseen)] if isinstance(part, Part) else []
            )
        return "\n\n".join(pieces)
