"""A passage as the words that count, each with its concept where `cues/concepts.toml` gives one."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from bot.readers.cues import Hit, entry

_TOKEN = re.compile(r"[a-z]+|\d+(?:[.,]\d+)*|[,:;()|%?=/→€£$]")
_STEM = 6
_LONGEST_PHRASE = 4


class Word(NamedTuple):
    """`concept` is in capitals. A date, an ISIN or a fund's name is one word, with a concept and no stem."""

    start: int
    end: int
    stem: str
    concept: str

    @property
    def tag(self) -> str:
        """The most general name for it."""
        return self.concept or self.stem


def words_in(folded: str, placeholders: Iterable[Hit] = ()) -> list[Word]:
    """
    >>> [word.tag for word in words_in("sortie sans frais jusqu au lundi")]
    ['REDEMPTION', 'WITHOUT', 'FEE', 'UNTIL']
    """
    words, start = [], 0
    for hit in sorted(placeholders, key=lambda hit: hit.start):
        if hit.start >= start:
            words += [*_words_between(folded, start, hit.start), Word(hit.start, hit.end, "", hit.label)]
            start = hit.end
    return words + _words_between(folded, start, len(folded))


def _words_between(folded: str, start: int, end: int) -> list[Word]:
    tokens = list(_TOKEN.finditer(folded, start, end))
    texts = [token[0] for token in tokens]
    phrases, words, index = _phrases(), [], 0
    while index < len(tokens):
        runs = (tuple(texts[index : index + length]) for length in range(_LONGEST_PHRASE, 1, -1))
        run = next((run for run in runs if run in phrases), (texts[index],))
        concept = phrases.get(run) or _concept_of(run[0])
        if concept != "FILLER":
            stem = "" if run[0][0].isdigit() else "_".join(text[:_STEM] for text in run)
            words.append(Word(tokens[index].start(), tokens[index + len(run) - 1].end(), stem, concept))
        index += len(run)
    return words


@lru_cache(maxsize=20_000)
def _concept_of(text: str) -> str:
    if text[0].isdigit():
        return "<WHOLE>" if text.isdigit() else "<DECIMAL>"
    beginnings = ((f"{text[:length]}*",) for length in range(len(text), 2, -1))
    return next(filter(None, map(_phrases().get, beginnings)), "")


@cache
def _phrases() -> dict[tuple[str, ...], str]:
    return {
        tuple(phrase.split()): concept.upper()
        for concept, phrases in entry("concepts").items()
        for phrase in phrases
    }
