"""The text and the control words of an RTF file, each run with what may keep it from the eye."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cache
from itertools import groupby
from typing import Any

from bot.files.content import Veil
from bot.files.decoding import decode
from bot.files.faults import check_limit
from bot.files.footnotes import raised
from bot.files.sight import WHITE, Colour, Look, Run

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
_STRIKES = frozenset(b"deleted strike striked".split())
_SWITCHES = _STRIKES | {b"v", b"htmlrtf"}
_COLOUR_TABLE = re.compile(rb"\\colortbl([^}]*)")
_COLOUR = re.compile(rb"\\red(\d{1,3})\s*\\green(\d{1,3})\s*\\blue(\d{1,3})")
_SETTINGS = {
    b"uc": "fallback_length",
    b"cf": "ink",
    b"fs": "half_points",
    b"cbpat": "paragraph_shading",
    **dict.fromkeys((b"highlight", b"cb", b"chcbpat"), "shading"),
}
# Cells, shapes and pages are shaded apart from their text, so what lies behind it is then unknown.
_BACKDROP = re.compile(rb"\\(?:clcbpat[1-9]|clshdng[1-9]|shading[1-9]|shp\b|background\b)")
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
_HEAD = 200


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
    """`ink` and the shadings are indexes into the table of colours, where 0 is the usual one."""

    is_unseen: bool = False
    switches: frozenset[bytes] = frozenset()
    is_raised: bool = False
    fallback_length: int = 1
    ink: int = 0
    shading: int = 0
    paragraph_shading: int = 0
    half_points: int = 0

    def after(self, word: bytes, number: int, *, is_optional: bool) -> "_Group":
        if word in _UNSEEN_GROUPS or (is_optional and word not in _SEEN_OPTIONAL_GROUPS):
            return replace(self, is_unseen=True)
        if word in _SWITCHES:
            return replace(self, switches=self.switches | {word} if number else self.switches - {word})
        if word in (b"super", b"sub", b"nosupersub"):
            return replace(self, is_raised=word == b"super" and bool(number))
        if word in (b"plain", b"htmltag"):
            return _Group(
                self.is_unseen,
                self.switches & {b"htmlrtf"} if word == b"plain" else frozenset(),
                fallback_length=self.fallback_length,
                paragraph_shading=self.paragraph_shading,
            )
        if word == b"pard" and self.paragraph_shading:
            return replace(self, paragraph_shading=0)
        setting: dict[str, Any] = {_SETTINGS[word]: max(number, 0)} if word in _SETTINGS else {}
        return replace(self, **setting) if setting else self


class _Palette:
    def __init__(self, data: bytes) -> None:
        table = _COLOUR_TABLE.search(data)
        entries = enumerate(map(_COLOUR.search, table[1].split(b";") if table else ()))
        self._colours: dict[int, Colour] = {
            index: (int(entry[1]), int(entry[2]), int(entry[3]))
            for index, entry in entries
            if entry and index
        }
        self._paper = None if _BACKDROP.search(data) else WHITE
        # In a wrapped HTML body, the settings of RTF are for readers that know no HTML.
        self._applies = rb"\fromhtml" not in data[:_HEAD]

    def veil(self, group: _Group) -> Veil | None:
        shading = group.shading or group.paragraph_shading
        look = Look(
            is_struck=not _STRIKES.isdisjoint(group.switches),
            is_hidden=b"v" in group.switches,
            ink=self._colours.get(group.ink),
            paper=self._colours.get(shading) if shading else self._paper,
            points=group.half_points / 2 or None,
        )
        return look.veil if self._applies else None


def tokens_in(data: bytes) -> Iterator[Run | Control]:
    r"""
    >>> [tuple(run) for run in tokens_in(rb"{\rtf1{\info x}Lut\'e8ce \u8364?{\deleted 18}}")]
    [('Lutèce €', None), ('18', <Veil.STRUCK: 'struck'>)]
    """
    code_page = _CODE_PAGE.search(data, 0, 1000)
    charset = f"cp{int(code_page[1])}" if code_page else "cp1252"
    veil_of = cache(_Palette(data).veil)
    tokens = _Lexer(data).tokens()
    for (are_controls, veil), pairs in groupby(
        tokens, lambda pair: (isinstance(pair[0], Control), veil_of(pair[1]))
    ):
        if not are_controls:
            text = "".join(_decoded((token for token, _ in pairs), charset))
            # A character past the first plane comes as two \u words.
            yield Run(text.encode("utf-16", "surrogatepass").decode("utf-16", "replace"), veil)
        else:
            yield from (token for token, _ in pairs if isinstance(token, Control))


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

    def tokens(self) -> Iterator[tuple[bytes | str | Control, _Group]]:
        while match := _TOKEN.search(self._data, self._position):
            self._position = match.end()
            token = self._read(match)
            group = self._groups[-1]
            if token and not group.is_unseen and b"htmlrtf" not in group.switches:
                if group.is_raised and isinstance(token, bytes) and token.isascii():
                    token = raised(token.decode())
                yield token, group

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
