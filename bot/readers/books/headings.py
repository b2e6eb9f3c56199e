"""Which field a heading may name, and how surely."""

import re
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from bot.readers.books.words import shows, vocabulary
from bot.readers.document import Kind
from bot.readers.form.words import words_of

OwnHeadings = Mapping[str, Sequence[str]]
"""The desk's own headings, by field."""

OWN_RANK = -1

_LONGEST_HEADING = 80
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_UNIT = re.compile(r"\b(?:EUR|USD|GBP|GBX|pence|CHF|euros?|[OY]/N)\b", re.IGNORECASE)
_REMARK = re.compile(rf"\([^()]*\)|\[[^\[\]]*\]|{_UNIT.pattern}", re.IGNORECASE)
_JUST_BEHIND = 0.5


class _Recipe(NamedTuple):
    field: str
    rank: float
    core: frozenset[str]
    allowed: frozenset[str]


def fields_of(kind: Kind) -> list[str]:
    return list(vocabulary("headings")[kind]["headings"])


def ranks(heading: str, kind: Kind, own: OwnHeadings) -> Mapping[str, float]:
    """The fields that the heading may name. The lower the rank, the surer.

    >>> ranks("Affilié", Kind.POSITIONS, {})
    {'account': 3, 'name': 1}
    """
    if not heading or len(heading) > _LONGEST_HEADING:
        return {}
    chosen = [field for field, names in own.items() if _spelling(heading) in map(_spelling, names)]
    if chosen:
        return dict.fromkeys(chosen, OWN_RANK)
    return _usual_ranks(heading, kind)


def is_heading_word(text: str) -> bool:
    """Whether the text has a word of any heading.

    >>> is_heading_word("Qté bloquée"), is_heading_word("Armor")
    (True, False)
    """
    return 0 < len(text) <= _LONGEST_HEADING and not _notions(text).isdisjoint(_heading_notions())


@cache
def _heading_notions() -> frozenset[str]:
    listed = (notions for kind in (Kind.POSITIONS, Kind.TRADES) for notions in _known_headings(kind))
    return frozenset(_notions(vocabulary("headings")["parts"]).union(*listed))


def spaced(heading: str) -> str:
    """
    >>> spaced("isOnHold"), spaced("DT_NÉGO")
    ('is on hold', 'dt nego')
    """
    return " ".join(words_of(_CAMEL_HUMP.sub(" ", heading)))


def is_composed(rank: float) -> bool:
    """Whether the heading was made out from its notions, and is not listed whole."""
    return rank % 1 == _JUST_BEHIND


@lru_cache(maxsize=4096)
def _usual_ranks(heading: str, kind: Kind) -> Mapping[str, float]:
    found = _known_headings(kind).get(_notions(heading)) or _unlisted(heading, kind)
    if found and shows("scale", heading):
        return {}
    if found and shows("money", heading) and not shows("face_amount", heading):
        return {field: rank for field, rank in found.items() if not field.endswith("quantity")}
    return found


def _unlisted(heading: str, kind: Kind) -> Mapping[str, float]:
    """Brackets hold a mere remark, unless they make another field of it, as in "Counterparty ID (BIC)".

    Nor is it a remark that makes the value a part, an earlier one or another's, as in "Balance (available)".
    """
    bare = _known_headings(kind).get(_notions(_REMARK.sub(" ", heading)), {})
    composed = _composed(_notions(_UNIT.sub(" ", heading)), kind)
    remark = " ".join(_REMARK.findall(heading))
    if bare and shows("qualifier", remark):
        bare = {}
    # A balance has more kinds of parts than can be listed, so its remark must be a known one.
    if kind is Kind.POSITIONS and "quantity" in bare and "quantity" not in composed and not _is_plain(remark):
        bare = {}
    return composed if composed and composed.keys().isdisjoint(bare) else bare


def _is_plain(remark: str) -> bool:
    return _notions(_UNIT.sub(" ", remark)) <= _notions(vocabulary("headings")["plain_remarks"])


def _composed(notions: frozenset[str], kind: Kind) -> dict[str, float]:
    found: dict[str, float] = {}
    for recipe in _recipes(kind):
        if recipe.core <= notions <= recipe.allowed:
            found.setdefault(recipe.field, recipe.rank)
    return found


@cache
def _recipes(kind: Kind) -> list[_Recipe]:
    return [
        _Recipe(
            rule["field"],
            rule["rank"] + _JUST_BEHIND,
            core,
            core.union(*map(_notions, rule["beside"].split())),
        )
        for rule in vocabulary("composition")[kind]
        for core in map(_notions, rule["cores"].split(","))
    ]


@cache
def _known_headings(kind: Kind) -> dict[frozenset[str], dict[str, int]]:
    known: dict[frozenset[str], dict[str, int]] = {}
    for field, ranked in vocabulary("headings")[kind]["headings"].items():
        for rank, headings in enumerate(ranked):
            for heading in headings.split(","):
                known.setdefault(_notions(heading), {}).setdefault(field, rank)
        known.setdefault(_notions(field), {}).setdefault(field, 0)
    return known


@lru_cache(maxsize=4096)
def _spelling(heading: str) -> str:
    return " ".join(words_of(heading)) or heading


@lru_cache(maxsize=4096)
def _notions(heading: str) -> frozenset[str]:
    """Figures do not count: "Solde au 18/03/2027" is a balance."""
    notion_of = _synonyms()
    text = spaced(heading)
    for notion, pattern in vocabulary("headings")["idioms"].items():
        text = re.sub(pattern, notion, text)
    words = text.split()
    return frozenset(notion_of.get(word, word) for word in words if not word.isdigit()) - {""}


@cache
def _synonyms() -> dict[str, str]:
    data = vocabulary("headings")
    notion_of = {word: notion for notion, words in data["synonyms"].items() for word in words.split()}
    return notion_of | dict.fromkeys(data["fillers"].split(), "")
