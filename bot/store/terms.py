"""The terms that a text is found by. Both databases are given the same ones, so both find the same things.

A term is lower case, with no accent. What can be written in several ways has one more term, the same for all:

>>> terms_of("1 250,00") & terms_of("1,250.00") & terms_of("1250")
{'1250'}
>>> terms_of("1er mars 2027") & terms_of("2027-03-01") & terms_of("1/3/27")
{'2027-03-01'}
>>> "fr7699999997406635505885163" in terms_of("IBAN FR76 9999 9997 4066 3550 5885 163 chez nous")
True
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import filterfalse

from bot.rules.identifiers import is_isin

_LONGEST_TERM = 100
_SHORTEST_PREFIX = 3
_SHORTEST_IBAN = 15
_MOST_GROUPS = 6

_MONTH_NAMES = (
    "janvier janv january jan",
    "fevrier fevr fev february feb",
    "mars march mar",
    "avril avr april apr",
    "mai may",
    "juin june jun",
    "juillet juil july jul",
    "aout august aug",
    "septembre september sept sep",
    "octobre october oct",
    "novembre november nov",
    "decembre december dec",
)
_MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_CURRENCIES = "eur|usd|gbp|chf|jpy|sek|nok|dkk|cad"
# The letters and marks that Unicode does not take apart.
_STAND_INS = {"œ": "oe", "æ": "ae", "ø": "o", "ł": "l", "đ": "d", "’": "'", "‐": "-", "–": "-"}
_UNSEEN = re.compile("[\u0300-\u036f\u00ad\u200b-\u200d\u2060\ufeff]+")

_WORD = re.compile(r"[^\W_]+")
_PREFIX = re.compile(rf"([^\W_]{{{_SHORTEST_PREFIX},}})\*")
# Only a line with one of these can hold any of the notations below.
_MARKED = re.compile("[0-9@]")
# Its two halves are no words: 1250,50 must not be found by 1250,00.
_DECIMAL = re.compile(r"(?<![\w.,])[0-9]+[.,][0-9]+(?![.,]?\w)")
_GLUED = re.compile("[a-z]{3,}|[0-9]{4,}")
_ADDRESS = re.compile(r"(?<![a-z0-9._+-])[a-z0-9][a-z0-9._+-]{0,63}@[a-z0-9-]+(?:\.[a-z0-9-]+)+")
_IBAN = re.compile(r"\b[a-z]{2}[0-9]{2}(?:[ -](?=[a-z]{0,4}[ -]?[0-9])[a-z0-9]{1,11}\b){3,9}")
_ISIN = re.compile(r"\b[a-z]{2}(?=[ -]?[0-9])(?:[ -]?[0-9a-z]){9}[ -]?[0-9]\b")
_TELEPHONE = re.compile(r"(?<![0-9])(?:\+33 ?|0)([1-9](?:[ .]?[0-9]{2}){4})(?![0-9])")
_REFERENCE = re.compile(r"\b[a-z0-9]{1,35}(?:[-/_][a-z0-9]{1,35}){1,6}\b")
_ISO_DATE = re.compile(r"\b([0-9]{4})-([0-9]{2})-([0-9]{2})(?![0-9])")
_DAY_FIRST = re.compile(r"\b(?<![0-9]\.)([0-9]{1,2})([/.-])([0-9]{1,2})\2((?:[0-9]{2}){1,2})\b(?!\.[0-9])")
_IN_WORDS = re.compile(rf"\b([0-9]{{1,2}})(?:er|st|nd|rd|th)?\s({'|'.join(_MONTHS)})\.?\s([0-9]{{4}})\b")
_FIGURE = re.compile(
    rf"(?:(?<![\w.,])|(?<=\b(?:{_CURRENCIES}))|(?<=[^0-9][.,]))"
    rf"(?:[0-9]{{1,3}}(?:[ '][0-9]{{3}}(?![0-9])){{1,{_MOST_GROUPS}}}|[0-9]+)(?:[.,][0-9]+)*+"
    rf"(?=(?:{_CURRENCIES}|euros?)?\b)"
)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}(?:\1[0-9]{3})*")

Spellings = frozenset[str]
"""Any one of these terms will do. One that ends with "*" stands for all that start so."""


def folded(text: str) -> str:
    """
    >>> folded("Cœur d’Été")
    "coeur d'ete"
    """
    if text.isascii():
        return text.lower()
    text = _UNSEEN.sub("", unicodedata.normalize("NFKD", text)).casefold()
    for letter, stand_in in _STAND_INS.items():
        text = text.replace(letter, stand_in)
    return text


def terms_of(text: str) -> set[str]:
    """Every term by which this text should be found."""
    # A long document says the same things again and again.
    lines = dict.fromkeys(folded(text).splitlines())
    marked = "\n".join(filter(_MARKED.search, lines))
    terms = set(_WORD.findall("\n".join(filterfalse(_MARKED.search, lines))))
    terms.update(_WORD.findall(_DECIMAL.sub(" ", marked)))
    terms.update([unit for word in terms if not word.isalpha() for unit in _GLUED.findall(word)])
    for notation in _NOTATIONS:
        for match in {match[0]: match for match in notation.pattern.finditer(marked)}.values():
            terms.update(notation.terms(match), notation.lesser_terms(match))
    return {term[:_LONGEST_TERM] for term in terms}


def readings_of(query: str) -> list[list[Spellings]]:
    """What a text must all hold to answer a query: as it is written and, if that differs, more loosely.

    No character is an operator, but for a star that ends a word.

    >>> [[sorted(spellings) for spellings in reading] for reading in readings_of('"Éclu* 100 250"')]
    [[['100250'], ['eclu*']], [['100'], ['250'], ['eclu*']]]
    """
    strict, loose = (_wanted(folded(query), notations) for notations in (_NOTATIONS, _BEYOND_DOUBT))
    return [strict, loose] if strict != loose else [strict] if strict else []


def _wanted(query: str, notations: "Iterable[_Notation]") -> list[Spellings]:
    wanted = {frozenset({f"{start[:_LONGEST_TERM]}*"}) for start in _PREFIX.findall(query)}
    query = _PREFIX.sub(" ", query)
    for notation in notations:
        for match in reversed(list(notation.pattern.finditer(query))):
            if spellings := frozenset(term[:_LONGEST_TERM] for term in notation.terms(match)):
                wanted.add(spellings)
                query = f"{query[: match.start()]}\n{query[match.end() :]}"
    wanted |= {frozenset({word[:_LONGEST_TERM]}) for word in _WORD.findall(query)}
    return sorted(wanted, key=sorted)


def _compact(match: re.Match[str]) -> list[str]:
    return ["".join(_WORD.findall(match[0]))]


def _whole_iban(match: re.Match[str]) -> list[str]:
    return [iban for iban in _compact(match) if len(iban) >= _SHORTEST_IBAN and iban[-1].isdigit()]


def _iban_starts(match: re.Match[str]) -> Iterator[str]:
    """Nothing marks the last group, so the next words may have been taken for more."""
    iban = ""
    for group in _WORD.findall(match[0]):
        if len(iban := iban + group) >= _SHORTEST_IBAN:
            yield iban


def _isin(match: re.Match[str]) -> list[str]:
    return [isin for isin in _compact(match) if is_isin(isin.upper())]


def _reference(match: re.Match[str]) -> list[str]:
    return [reference for reference in _compact(match) if not (reference.isalpha() or reference.isdigit())]


def _date(year: str, month: str | int, day: str) -> list[str]:
    return [f"{year if year[2:] else '20' + year}-{int(month):02}-{int(day):02}"]


def _values(figure: str) -> Iterator[str]:
    """Both, where the one mark may set off either thousands or decimals.

    >>> [list(_values(figure)) for figure in ("1.250,50", "1,250", "0,50", "007")]
    [['1250.5'], ['1250', '1.25'], ['0.5'], ['007']]
    """
    digits = figure.replace(" ", "").replace("'", "")
    if digits.isdigit():
        yield digits
        return
    if digits == figure and _GROUPED.fullmatch(figure):
        yield re.sub("[.,]", "", figure)
    whole, mark, decimals = max((digits.rpartition(mark) for mark in ".,"), key=lambda cut: len(cut[0]))
    if whole.isdigit() or (mark not in whole and _GROUPED.fullmatch(whole)):
        yield f"{re.sub('[.,]', '', whole)}.{decimals}".rstrip("0").rstrip(".")


def _unless_only_spaced(match: re.Match[str]) -> Iterable[str]:
    return () if match[0].replace(" ", "").isdigit() else _values(match[0])


def _neighbours(match: re.Match[str]) -> Iterator[str]:
    """In "100 300 005,00", a quantity may stand beside an amount; and "5,1250.00" may be two cells."""
    groups = match[0].split(" ")
    for cut in range(1, len(groups)) if len(groups) > 2 or len(groups[0]) > 1 else ():
        yield from _values(" ".join(groups[:cut]))
        yield from _values(" ".join(groups[cut:]))
    if "." in match[0] and "," in match[0] and not any(_values(match[0])):
        yield from (value for cell in match[0].split(",") for value in _values(cell))


@dataclass(frozen=True)
class _Notation:
    """A way to write something. Only a text gets its `lesser_terms`, and never a query."""

    pattern: re.Pattern[str]
    terms: Callable[[re.Match[str]], Iterable[str]]
    lesser_terms: Callable[[re.Match[str]], Iterable[str]] = lambda _: ()


_UNMISTAKABLE = (
    _Notation(_ADDRESS, lambda match: [match[0]]),
    _Notation(_ISO_DATE, lambda match: _date(match[1], match[2], match[3])),
    _Notation(_DAY_FIRST, lambda match: _date(match[4], match[3], match[1])),
    _Notation(_IN_WORDS, lambda match: _date(match[3], _MONTHS[match[2]], match[1])),
)
# In a query, each takes its words away from those that follow.
_NOTATIONS = (
    *_UNMISTAKABLE,
    _Notation(_IBAN, _whole_iban, _iban_starts),
    _Notation(_ISIN, _isin),
    _Notation(_TELEPHONE, lambda match: ["0" + re.sub("[ .]", "", match[1])]),
    _Notation(_REFERENCE, _reference),
    _Notation(_FIGURE, lambda match: _values(match[0]), _neighbours),
)
_BEYOND_DOUBT = (*_UNMISTAKABLE, _Notation(_FIGURE, _unless_only_spaced))
