"""A mail and the earlier ones that it quotes, each with its author."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby, pairwise

from bot.files.content import BODY, INSIDE, Block, Cell, Line, Part, Table
from bot.readers.context import Context
from bot.readers.cues import entry
from bot.readers.dates import find_dates
from bot.readers.reclaim.names import telling_words

_WORDS = {key: "|".join(words) for key, words in entry("claims.chain").items()}
_ATTRIBUTION = re.compile(
    rf"(?i)(?:{_WORDS['on']}) (?P<when>.{{0,60}}\d\d(?: ?[ap]m| uhr)?),? "
    rf"(?=.*\b(?:{_WORDS['wrote']})\b)"
    rf"(?:(?:{_WORDS['wrote']}) )?(?P<author>\D.{{0,150}}?),?(?: (?:{_WORDS['wrote']}))? ?:"
)
_HEADER = re.compile(
    rf"(?i)\*?(?:(?P<author>{_WORDS['from']})|(?P<when>{_WORDS['sent']})|{_WORDS['other']})\s*:\*?\s*(?P<content>.*)"
)
_BANNER = re.compile(rf"(?i)[-_ ]*(?:{_WORDS['banner']})|_{{10}}")
_REPLY = re.compile(rf"(?i)\s*(?:\[\w+\]\s*)?(?:{_WORDS['reply']})\s*:")
_FORWARD = re.compile(rf"(?i)\s*(?:\[\w+\]\s*)?(?:{_WORDS['forward']})\s*:")
_DOMAIN = re.compile(r"@([\w.-]+)\.\w+")
_LINES_IN_A_HEADER = 6
_FEWEST_HEADERS = 3
_MOST_MESSAGES = 30
_MOST_ROWS_SEARCHED = 3000


@dataclass(frozen=True)
class Message:
    """One mail of a chain, or a whole letter. `author` is a name, an address or both, where a header gives them."""

    part: Part
    author: str = ""
    sent_on: date | None = None

    @property
    def domain(self) -> str:
        """The author's, less its last label."""
        return found[1].lower() if (found := _DOMAIN.search(self.author)) else ""

    def shares_author_with(self, other: "Message") -> bool:
        """Whether both may come from one firm. Outlook often quotes a name without its address."""
        if self.domain and other.domain:
            return self.domain.rpartition(".")[2] == other.domain.rpartition(".")[2]
        ours, theirs = (
            {*telling_words(re.sub(r"\S*@|\.\w+>?$", " ", mail.author))} for mail in (self, other)
        )
        return not (ours and theirs) or any(word in twin or twin in word for word in ours for twin in theirs)


@dataclass(frozen=True)
class _Row:
    text: str
    block: Block
    cells: list[Cell] | None = None


def messages_in(part: Part, context: Context) -> list[Message]:
    """The newest first. The sender is not the author of what it passes on."""
    rows = list(_rows(part))
    headers = dict(_headers([row.text for row in rows[:_MOST_ROWS_SEARCHED]]))
    is_passed_on = INSIDE in part.name or (
        _FORWARD.match(context.subject) and not (headers and part.name == BODY)
    )
    sender = f"{context.sender_name} <{context.sender}>" if context.sender and not is_passed_on else ""
    if headers and not part.name.endswith(BODY):
        # The first "From:" of a memo, or of a mail that was printed, is its own.
        first = min(headers)
        if not any(row.text.endswith((".", ",")) and len(row.text.split()) > 4 for row in rows[:first]):
            headers[0] = headers.pop(first)
    headers = {0: (sender, context.sent_on)} | headers
    if len(headers) == 1:
        return [Message(part, *headers[0])]
    starts = sorted(headers)[:_MOST_MESSAGES]
    return [
        Message(replace(part, blocks=list(_blocks(rows[start:end]))), *headers[start])
        for start, end in pairwise([*starts, len(rows)])
    ]


def is_reply(subject: str) -> bool:
    """Whether the subject is that of an answer, and not of a forward or a first mail."""
    return _REPLY.match(subject) is not None


def _headers(lines: list[str]) -> Iterator[tuple[int, tuple[str, date | None]]]:
    for index, line in enumerate(lines):
        # A mail client wraps a long attribution.
        wrapped = " ".join(lines[index : index + 2])
        if quoted := _ATTRIBUTION.fullmatch(line) or _ATTRIBUTION.fullmatch(wrapped.strip()):
            yield index, (quoted["author"], _day(quoted["when"]))
        elif (opening := _HEADER.match(line)) and opening["author"]:
            below = [text for text in lines[index : index + 2 * _LINES_IN_A_HEADER] if text]
            fields = list(filter(None, map(_HEADER.match, below[:_LINES_IN_A_HEADER])))
            is_announced = any(map(_BANNER.match, lines[max(0, index - 2) : index]))
            if len(fields) >= _FEWEST_HEADERS or is_announced:
                when = next((field["content"] for field in fields if field["when"]), "")
                yield index, (opening["content"], _day(when))


def _day(text: str) -> date | None:
    return next((written.to_date() for written in find_dates(text)), None)


def _rows(part: Part) -> Iterator[_Row]:
    for block in part.blocks:
        if isinstance(block, Line):
            yield _Row(block.text.strip(), block)
            continue
        for cells in block.rows:
            yield _Row(" ".join(cell.text for cell in cells).strip(), block, cells)


def _blocks(rows: list[_Row]) -> Iterator[Block]:
    for _, grouped in groupby(rows, key=lambda row: id(row.block)):
        same = list(grouped)
        block = same[0].block
        yield Table([row.cells or [] for row in same], block.delimiter) if isinstance(block, Table) else block
