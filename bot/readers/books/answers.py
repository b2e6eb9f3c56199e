"""Cells that hold a word or a code."""

import re
from enum import StrEnum
from functools import cache
from typing import NamedTuple

from bot.readers.books.faults import BadRow, Why
from bot.readers.books.titles import isins_in
from bot.readers.books.words import Phrasebook, shows, vocabulary
from bot.readers.form.words import fold
from bot.rules.books import Cancellation
from bot.rules.forms import Direction
from bot.rules.identifiers import is_bic, is_isin

# A spreadsheet's error, or a long number that it cut down to 2.7E+15.
_SPOILT = re.compile(r"#N/A|#[A-Z-]+[!?].*|#{3,}|[0-9][.,][0-9]+E\+[0-9]+")
_NATURE = re.compile(r"(?:NDC ?)?([0-9]{1,3})(?: .*)?", re.IGNORECASE)
_BEFORE_AN_ISIN = re.compile(r"(?:^'|[-–—/(\[\n]|\bISIN ?:?) *\Z")
PENCE = "GBX"
_CURRENCY_SIGNS = {"€": "EUR", "£": "GBP", "GBp": PENCE, "pence": PENCE}
_CURRENCY_WITHIN = re.compile(rf"(?<![A-Za-z])(?:{vocabulary('answers')['usual_currencies']})(?![A-Za-z])")


class Stage(StrEnum):
    """Where a trade stands. Of several that a row states, the first of these prevails."""

    CANCELLED = "cancelled"
    PART_SETTLED = "part-settled"
    SETTLED = "settled"
    UNMATCHED = "unmatched"
    MATCHED = "matched"
    PENDING = "pending"


class Side(NamedTuple):
    direction: Direction
    is_free: bool | None


class Status(NamedTuple):
    stages: frozenset[Stage]
    words: str = ""


def identifier(text: str) -> str:
    """An apostrophe in front is how people keep a leading zero in a spreadsheet."""
    if _SPOILT.fullmatch(text):
        raise BadRow(Why.ILLEGIBLE)
    return text.removeprefix("'")


def nature(text: str) -> str:
    """
    >>> nature("1"), nature("NDC 009")
    ('001', '009')
    """
    code = _NATURE.fullmatch(text := identifier(text))
    return code[1].zfill(3) if code else text


def isin(text: str) -> str:
    if is_isin(code := _compact(text)) or is_isin(code := isin_beside_a_name(text) or ""):
        return code
    raise BadRow(Why.INVALID_ISIN)


def isin_beside_a_name(text: str) -> str | None:
    """Valid or not. In the run of a sentence, it could be any security's.

    >>> isin_beside_a_name("Lutèce (FR0090001019)"), isin_beside_a_name("Fusion dans FR0090001019")
    ('FR0090001019', None)
    """
    if len(found := isins_in(text)) != 1:
        return None
    before = text.partition(found[0])[0]
    return found[0] if not before or _BEFORE_AN_ISIN.search(before) else None


def bic(text: str) -> str:
    if not is_bic(code := _compact(text)):
        raise BadRow(Why.INVALID_BIC)
    return code


def currency(text: str) -> str:
    return _code(_CURRENCY_SIGNS.get(text, text), "currency", length=3)


def currency_within(text: str) -> str | None:
    """
    >>> currency_within("Montant (€)"), currency_within("USD 99.00"), currency_within("NET AMT")
    ('EUR', 'USD', None)
    """
    found = _CURRENCY_WITHIN.search(text)
    return currency(found[0]) if found else None


def transaction_code(text: str) -> str:
    return _code(text, "code", length=4)


def side(text: str) -> Side:
    """
    >>> side("Livraison franco")
    Side(direction=<Direction.DELIVERY: 'delivery'>, is_free=True)
    """
    meanings = _phrasebook("side", "payment").meanings(text)
    directions = [direction for direction in Direction if direction in meanings]
    if len(directions) != 1:
        raise BadRow(Why.UNKNOWN_SIDE)
    return Side(directions[0], _is_free(meanings))


def side_named(label: str) -> Direction | None:
    """
    >>> side_named("Total des achats"), side_named("Total")
    (<Direction.RECEIPT: 'receipt'>, None)
    """
    meanings = _phrasebook("side").meanings(label.strip(" :").rpartition(" ")[2])
    return Direction(meanings.pop()) if len(meanings) == 1 else None


def is_short(text: str) -> bool:
    if text in ("+", "-"):
        return text == "-"
    if len(meanings := _phrasebook("sign").meanings(text)) != 1:
        raise BadRow(Why.UNKNOWN_WORD)
    return "short" in meanings


def opt_out_among(text: str) -> bool | None:
    """In a column of conditions or remarks, whose other words are no concern of ours.

    >>> opt_out_among("NPAR, NOMC"), opt_out_among("urgent")
    (True, None)
    """
    if not shows("opt_out", text):
        return None
    answers = _opt_outs_among_conditions().meanings(text) - {"other"}
    if len(answers) != 1:
        raise BadRow(Why.NOT_YES_OR_NO)
    return "yes" in answers


def says_free(text: str) -> bool:
    return _is_free(_phrasebook("payment").meanings(text)) is True


def is_free(text: str, heading: str) -> bool:
    """Under a heading such as "Franco", yes and no will do."""
    if (found := _is_free(_phrasebook("payment").meanings(text))) is not None:
        return found
    if says_free(heading):
        return flag(text)
    raise BadRow(Why.UNKNOWN_WORD)


def flag(text: str, field: str = "any") -> bool:
    answers = _flags(field).meanings(text)
    if len(answers) != 1:
        raise BadRow(Why.NOT_YES_OR_NO)
    return "yes" in answers


def status(text: str) -> Status:
    """Only a cancellation may go on in words of its own: after another status, they could undo it."""
    meanings, rest = _stages().opening(text)
    stages = frozenset(stage for stage in Stage if stage in meanings)
    if not stages or (rest and Stage.CANCELLED not in stages):
        raise BadRow(Why.UNKNOWN_STATUS)
    return Status(stages, text)


def status_or_flag(text: str, if_yes: Stage, if_no: Stage | None = None) -> Status:
    if not _flags("any").meanings(text):
        return status(text)
    stage = if_yes if flag(text) else if_no
    return Status(frozenset([stage] if stage else []))


def cancellation(text: str) -> Cancellation | None:
    """None for a bare "cancelled", which gives no reason."""
    for reason, pattern in vocabulary("answers")["cancellation"].items():
        if re.search(pattern, fold(text)):
            return Cancellation(reason)
    return Cancellation.OTHER if _stages().opening(text)[1] else None


def _is_free(meanings: set[str]) -> bool | None:
    return "free" in meanings if ("free" in meanings) != ("against" in meanings) else None


def _code(text: str, glossary: str, length: int) -> str:
    if len(known := _phrasebook(glossary).meanings(text)) == 1:
        return known.pop()
    code = text.removesuffix(".")
    if len(code) == length and code.isascii() and code.isalpha():
        return code.upper()
    raise BadRow(Why.UNKNOWN_WORD)


def _compact(text: str) -> str:
    return "".join(text.split()).upper()


@cache
def _phrasebook(*glossaries: str) -> Phrasebook:
    return Phrasebook(*(vocabulary("answers")[name] for name in glossaries))


@cache
def _stages() -> Phrasebook:
    """Any word for a step may follow any way of saying "not yet"."""
    words = vocabulary("answers")
    not_yet = {
        before: ",".join(
            f"{negation} {phrase}"
            for negation in words["not_yet"].split(",")
            for phrase in words["step"][stage].split(",")
        )
        for stage, before in ((Stage.MATCHED, "unmatched"), (Stage.SETTLED, "pending"))
    }
    return Phrasebook(words["stage"], not_yet)


@cache
def _opt_outs_among_conditions() -> Phrasebook:
    return Phrasebook(vocabulary("answers")["flag"]["opt_out"], vocabulary("answers")["condition"])


@cache
def _flags(field: str) -> Phrasebook:
    flags = vocabulary("answers")["flag"]
    return Phrasebook(flags["any"], flags[field])
