"""The phrases in this folder's TOML files, and how they are found in a text.

Phrases match whole words, whatever their case, accents, hyphens and apostrophes. Each is a regular
expression with three shorthands: `*` for any ending, `...` for up to twelve words, and `{name}` for any
phrase of that list in `words.toml`.
"""

import re
import tomllib
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property, reduce
from importlib.resources import files
from operator import getitem
from typing import Any

_WORD_JOINERS = "'’‘`´-‐‑–—"
_TOKEN = re.compile(r"(?P<verbatim>\[[^]]*\]|\\.|\(\?)|\{(?P<list>[a-z_]+)\}| \.\.\. |.")
_SHORTHANDS = {"*": r"\w*+", " ... ": r"(?:\W++\w++){0,12}?\W++", " ": " ++", "(": "(?:"}


class _Folded(dict[int, str]):
    def __missing__(self, code: int) -> str:
        character = chr(code)
        self[code] = (
            " " if character in _WORD_JOINERS else unicodedata.normalize("NFD", character)[0].lower()[0]
        )
        return self[code]


_FOLDED = _Folded()


@dataclass(frozen=True, slots=True)
class Hit:
    """Where a phrase was found, and the name of its list."""

    label: str
    start: int
    end: int


def fold(text: str) -> str:
    """One plain character for each of the text's, so that a position holds in both.

    >>> fold("L’Échéance")
    'l echeance'
    """
    return text.translate(_FOLDED)


class Cues:
    """One list of phrases, named by its file and key: "dates.deadline"."""

    def __init__(self, path: str) -> None:
        self._path = path

    def in_(self, folded: str) -> bool:
        return self._anywhere.search(folded) is not None

    def find(self, folded: str) -> Iterator[re.Match[str]]:
        return self._anywhere.finditer(folded)

    def spans(self, folded: str) -> list[Hit]:
        return [Hit("", *match.span()) for match in self.find(folded)]

    def opens(self, folded: str) -> bool:
        return self._anywhere.match(folded.lstrip()) is not None

    def closes(self, folded: str) -> bool:
        return self._at_the_end.search(folded, max(0, len(folded) - 80)) is not None

    def fills(self, folded: str) -> bool:
        return self._anywhere.fullmatch(folded.strip()) is not None

    @cached_property
    def _anywhere(self) -> re.Pattern[str]:
        return re.compile(rf"(?<![a-z]){_pattern(self._path)}(?![a-z])")

    @cached_property
    def _at_the_end(self) -> re.Pattern[str]:
        return re.compile(rf"(?<![a-z]){_pattern(self._path)} *+$")


class Lexicon:
    """Lists of phrases that compete for the same words: the earliest wins, and then the longest.

    The list called `ignored` only keeps its words from the others.
    """

    def __init__(self, path: str) -> None:
        self._path = path

    def scan(self, folded: str) -> list[Hit]:
        found = [
            Hit(label, *match.span()) for label, cues in self._lists.items() for match in cues.find(folded)
        ]
        hits: list[Hit] = []
        for hit in sorted(found, key=lambda hit: (hit.start, -hit.end)):
            if not hits or hit.start >= hits[-1].end:
                hits.append(hit)
        return [hit for hit in hits if hit.label != "ignored"]

    def labels(self, folded: str) -> set[str]:
        return {hit.label for hit in self.scan(folded)}

    @cached_property
    def _lists(self) -> dict[str, Cues]:
        return {label: Cues(f"{self._path}.{label}") for label in entry(self._path)}


def entry(path: str) -> Any:
    """What a vocabulary file holds under a dotted key."""
    file, *keys = path.split(".")
    return reduce(getitem, keys, _load(file))


@cache
def _load(file: str) -> dict[str, Any]:
    return tomllib.loads((files(__name__) / f"{file}.toml").read_text(encoding="utf-8"))


@cache
def _pattern(path: str) -> str:
    phrases = sorted(entry(path), key=len, reverse=True)
    return f"(?:{'|'.join(map(_expand, phrases))})"


def _expand(phrase: str) -> str:
    def translate(token: re.Match[str]) -> str:
        if token["list"]:
            return _pattern(f"words.{token['list']}") + "(?![a-z])"
        return (
            token["verbatim"] or _SHORTHANDS.get(token[0]) or _SHORTHANDS.get(plain := fold(token[0]), plain)
        )

    return _TOKEN.sub(translate, phrase)
