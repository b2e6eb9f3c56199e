"""The text and the control words of an RTF file, less what a reader would not see."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import groupby

from bot.files.decoding import decode
from bot.files.faults import check_limit
from bot.files.footnotes import raised

_TOKEN = re.compile(
    rb"\\(?P<word>[a-zA-Z]{1,32})(?P<number>-?\d{1,10})? ?|(?P<hex>(?:\\'[0-9a-fA-F]{2})+)|\\(?P<symbol>.)"
    rb"|(?P<brace>[{}])|(?P<text>[^\\{}\r\n]+)",
    re.DOTALL,
)
_CODE_PAGE = re.compile(rb"\\ansicpg(\d{3,5})")
_UNSEEN_GROUPS = frozenset(
    b"fonttbl colortbl stylesheet info pict object fldinst listtext pntext nonesttables sp shprslt".split()
)
_SEEN_OPTIONAL_GROUPS = frozenset(b"htmltag shpinst nesttableprops".split())
_HIDING_SWITCHES = frozenset(b"v deleted strike striked htmlrtf".split())
_CHARACTERS = {
    b"tab": "\t",
    b"nestcell": "\t",
    b"line": "\n",
    b"emspace": " ",
    b"enspace": " ",
    b"qmspace": " ",
    b"emdash": "—",
    b"endash": "–",
    b"lquote": "‘",
    b"rquote": "’",
    b"ldblquote": "“",
    b"rdblquote": "”",
    b"bullet": "•",
    b"~": "\xa0",
    b"_": "-",
    b"\\": "\\",
    b"{": "{",
    b"}": "}",
}
_DEEPEST_GROUP = 500


class Control(Enum):
    PARAGRAPH = auto()
    CELL = auto()
    ROW = auto()
    IN_TABLE = auto()
    PLAIN_PARAGRAPH = auto()


_CONTROLS = {
    **dict.fromkeys((b"par", b"sect", b"page", b"nestrow", b"\r", b"\n"), Control.PARAGRAPH),
    b"cell": Control.CELL,
    b"row": Control.ROW,
    b"intbl": Control.IN_TABLE,
    b"pard": Control.PLAIN_PARAGRAPH,
}


@dataclass(frozen=True, slots=True)
class _Group:
    is_unseen: bool = False
    hidden_by: frozenset[bytes] = frozenset()
    is_raised: bool = False
    fallback_length: int = 1

    def after(self, word: bytes, number: int, *, is_optional: bool) -> "_Group":
        if word in _UNSEEN_GROUPS or (is_optional and word not in _SEEN_OPTIONAL_GROUPS):
            return replace(self, is_unseen=True)
        if word in _HIDING_SWITCHES:
            return replace(self, hidden_by=self.hidden_by | {word} if number else self.hidden_by - {word})
        if word in (b"super", b"sub", b"nosupersub"):
            return replace(self, is_raised=word == b"super" and bool(number))
        if word == b"plain" and (self.hidden_by or self.is_raised):
            return replace(self, hidden_by=self.hidden_by & {b"htmlrtf"}, is_raised=False)
        if word == b"htmltag":
            return replace(self, hidden_by=frozenset())
        return replace(self, fallback_length=max(number, 0)) if word == b"uc" else self


def tokens_in(data: bytes) -> Iterator[str | Control]:
    r"""
    >>> list(tokens_in(rb"{\rtf1{\info x}Lut\'e8ce {\deleted 18}\u8364?}"))
    ['Lutèce €']
    """
    code_page = _CODE_PAGE.search(data, 0, 1000)
    charset = f"cp{int(code_page[1])}" if code_page else "cp1252"
    for are_controls, run in groupby(_Lexer(data).tokens(), key=lambda token: isinstance(token, Control)):
        if are_controls:
            yield from (token for token in run if isinstance(token, Control))
        else:
            text = "".join(_decoded(run, charset))
            # A character past the first plane comes as two \u words.
            yield text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _decoded(run: Iterator[bytes | str | Control], charset: str) -> Iterator[str]:
    """Bytes are joined first, since a letter of an Asian code page takes two."""
    for are_bytes, pieces in groupby(run, key=lambda piece: isinstance(piece, bytes)):
        if are_bytes:
            yield decode(b"".join(piece for piece in pieces if isinstance(piece, bytes)), charset)
        else:
            yield from map(str, pieces)


class _Lexer:
    def __init__(self, data: bytes) -> None:
        self._data = data
        self._position = 0
        self._groups = [_Group()]
        self._fallback_left = 0
        self._is_optional = False

    def tokens(self) -> Iterator[bytes | str | Control]:
        while match := _TOKEN.search(self._data, self._position):
            self._position = match.end()
            token = self._read(match)
            group = self._groups[-1]
            if token and not group.is_unseen and not group.hidden_by:
                if group.is_raised and isinstance(token, bytes) and token.isascii():
                    token = raised(token.decode())
                yield token

    def _read(self, match: re.Match[bytes]) -> bytes | str | Control | None:
        if match["brace"]:
            self._nest(match["brace"])
            return None
        if match["word"]:
            return self._obey(match["word"], int(match["number"] or 1))
        if symbol := match["symbol"]:
            self._is_optional = symbol == b"*"
            return _CHARACTERS.get(symbol) or _CONTROLS.get(symbol)
        text = match["text"] or bytes.fromhex(match["hex"].replace(b"\\'", b"").decode())
        skipped = min(self._fallback_left, len(text))
        self._fallback_left -= skipped
        return text[skipped:]

    def _nest(self, brace: bytes) -> None:
        self._fallback_left = 0
        if brace == b"{":
            self._groups.append(self._groups[-1])
            check_limit(len(self._groups), _DEEPEST_GROUP, "levels")
        elif len(self._groups) > 2:
            self._groups.pop()
        else:
            self._position = len(self._data)

    def _obey(self, word: bytes, number: int) -> str | Control | None:
        group = self._groups[-1] = self._groups[-1].after(word, number, is_optional=self._is_optional)
        self._is_optional = False
        self._fallback_left = group.fallback_length if word == b"u" else 0
        if word == b"u":
            return chr(number % 0x10000)
        if word == b"bin":
            self._position += max(number, 0)
        return _CHARACTERS.get(word) or _CONTROLS.get(word)
