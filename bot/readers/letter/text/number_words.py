"""Numbers and dates that are written out in words."""

import re

from bot.readers.cues import entry, fold
from bot.readers.dates import MONTHS

_WORDS: dict[str, int] = entry("numbers.words")
_WORD = "|".join(sorted(_WORDS, key=len, reverse=True))
IN_WORDS = re.compile(rf"\b(?:{_WORD})(?: (?:(?:et|and) )?(?:{_WORD})){{0,5}}\b(?! \(\d)")
_FRENCH_DATE = re.compile(
    rf"(?<=le |du |au )(?P<day>premier|{IN_WORDS.pattern}) (?:{'|'.join(map(fold, MONTHS))})\b"
    rf"(?: (?P<year>(?=deux mille){IN_WORDS.pattern}))?"
)


def number_in_words(words: str) -> int:
    """
    >>> number_in_words("quatre vingt dix"), number_in_words("two hundred and fifty")
    (90, 250)
    """
    total = group = 0
    for value in (_WORDS[word] for word in words.split() if word in _WORDS):
        if value >= 1000:
            total, group = total + max(group, 1) * value, 0
        elif value == 100:
            group = max(group, 1) * value
        else:
            group += 76 if value == 20 and group % 100 == 4 else value
    return total + group


def with_dates_in_digits(text: str, folded: str) -> str:
    """The text with each character still in its place.

    >>> with_dates_in_digits("le vingt et un mai", "le vingt et un mai").split()
    ['le', '21', 'mai']
    """
    for match in _FRENCH_DATE.finditer(folded):
        for part in filter(match.group, ("day", "year")):
            start, end = match.span(part)
            number = 1 if match[part] == "premier" else number_in_words(match[part])
            text = text[:start] + str(number).ljust(end - start)[: end - start] + text[end:]
    return text
