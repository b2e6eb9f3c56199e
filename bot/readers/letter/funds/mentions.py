"""The ways in which a passage points at a fund: an ISIN, a name, a share class or a role."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from itertools import pairwise

from bot.readers.cues import Cues, Hit, Lexicon, entry
from bot.readers.letter.text.passage import Passage, blank

OWN_FUND = "your fund"

_ROLES = Lexicon("funds.role")
_COLUMN_ROLES = Lexicon("funds.column_role")
_ORDINALS = Lexicon("funds.ordinal")
_OWN_FUND = Cues("funds.own_fund")
_CLASS_NOUN = Cues("funds.class_noun")
_NOT_A_NAME = Cues("funds.not_a_name")
_NOT_A_CLASS = Cues("funds.not_a_class")
_THIRD_PARTY = Cues("funds.third_party")
_QUANTIFIED = Cues("funds.quantified")
_TWO_FACED = Cues("funds.two_faced")
_RECEIVER = Cues("funds.receiver")
_ENUMERATION = Cues("funds.enumeration")
_CURRENCY = Cues("words.currency")
_COMPANY = Cues("words.company")
_UNIT = Cues("words.unit")
_NAMES_A_TIME = Cues("funds.names_a_time")
_DEFINES = re.compile(r"[^«\"“.;]{0,60}?\((?:[^()«\"“]{0,40} )?[«\"“] ?(?:the |l[ea] )?")

_QUALIFIER = rf"(?i:{'|'.join(entry('funds.class_qualifiers'))})"
_CLASS = re.compile(
    rf"(?<![^\W_])(?<![’'&/.-])(?:(?P<code>[A-Z]{{1,3}}\d?)|[A-Z][a-z]+)"
    rf"(?:[ -]\(?(?:{_QUALIFIER}|[A-Z])\)?(?![^\W_]|[’']))*+(?![^\W_]|[’'&]|-\w|\.\w)"
)
_NAME_WORD = r"(?:[A-ZÀ-Ý]|i[A-Z])[\w&+/-]*+"
_NAME = re.compile(
    rf"(?<!\w){_NAME_WORD}(?: (?:[-–&] )?(?:{_NAME_WORD}|\d{{1,4}}(?![\w%]|[.,]\d| \d{{3}})))*+"
)
_WORD = re.compile(r"[^\W_]+")
_CAPITALISED_NEXT = re.compile(r" [A-ZÀ-Ý][a-zà-ÿA-Z]{2}")
_AFTER_A_SHORT_NAME = re.compile(r" (?:\(|(?:EUR|USD|GBP|CHF) \d)")
_WITHIN_A_NAME = re.compile(r"[A-ZÀ-Ý]\w+ (?:Actions|Parts|Shares) $")
_LOWER_CASE_NEXT = re.compile(r" [a-zà-ÿ]")


class Side(StrEnum):
    OLD = "old"
    NEW = "new"

    @property
    def other(self) -> "Side":
        return Side.NEW if self is Side.OLD else Side.OLD


class Kind(Enum):
    ISIN = auto()
    NAME = auto()
    CLASS = auto()
    ROLE = auto()


@dataclass(eq=False)
class Mention:
    """`key` is the same wherever the same thing is meant. A role knows its `side`; the others learn it."""

    kind: Kind
    key: str
    passage: Passage
    start: int
    end: int
    side: Side | None = None
    points_back: bool = False

    @property
    def text(self) -> str:
        return self.passage.text[self.start : self.end]

    @property
    def is_in_heading(self) -> bool:
        return self.start < self.passage.own


def mentions_in(passages: list[Passage]) -> dict[Passage, list[Mention]]:
    """In the order written. "The former" and "the latter" stand for the last two funds named together."""
    found = {}
    two_funds: list[str] = []
    above: list[str] = []
    for passage in passages:
        said = _written_in(passage)
        names = _funds_of(passage, said)
        two_funds = names if len(names) == 2 else two_funds
        for hit in _ORDINALS.scan(passage.folded):
            earlier = [one.key for one in said if may_be_a_fund(one) and one.end <= hit.start]
            meant = {
                "former": two_funds[:1],
                "latter": two_funds[1:],
                "last": (above + earlier)[-1:],
                "subject": [] if earlier else above[:1],
            }
            for key in meant[hit.label]:
                said.append(Mention(Kind.NAME, key, passage, hit.start, hit.end, points_back=True))
        above = names or above
        found[passage] = sorted(said, key=lambda mention: mention.start)
    _resolve_defined_terms(found)
    _turn_targets([one for said in found.values() for one in said if one.kind is Kind.ROLE])
    return found


def _resolve_defined_terms(found: dict[Passage, list[Mention]]) -> None:
    """After `Nordic Credit (the "Host Portfolio")`, the term is that fund."""
    meanings: dict[str, str] = {}
    for passage, said in found.items():
        names = [mention for mention in said if mention.kind is Kind.NAME]
        for fund, term in pairwise(names):
            defines = _DEFINES.fullmatch(passage.text, fund.end, term.start)
            if defines and may_be_a_fund(fund) and term.key != OWN_FUND:
                meanings.setdefault(term.key, fund.key)
        for name in names:
            name.key = meanings.get(name.key, name.key)


def _funds_of(passage: Passage, said: list[Mention]) -> list[str]:
    """Of several names, those that two ISINs follow are the funds."""
    names = [one for one in said if may_be_a_fund(one)]
    coded = [
        next((one.key for one in reversed(names) if one.end <= isin.start), "") for isin in passage.isins
    ]
    if len(set(coded)) == len(coded) == 2 and all(coded):
        return coded
    return list(dict.fromkeys(one.key for one in names))


def _turn_targets(roles: list[Mention]) -> None:
    """As in a takeover, a "target" that faces a "receiving" fund is the one absorbed."""
    has_a_receiver = any(_RECEIVER.fills(one.passage.folded[one.start : one.end]) for one in roles)
    if has_a_receiver and all(one.side is Side.NEW for one in roles):
        for one in roles:
            if _TWO_FACED.fills(one.passage.folded[one.start : one.end]):
                one.key = one.side = Side.OLD


def may_be_a_fund(mention: Mention) -> bool:
    return mention.kind is Kind.NAME and " " in mention.key and not _COMPANY.closes(mention.key)


def are_listed_together(first: Mention, second: Mention) -> bool:
    """Whether nothing but a comma or an "and" parts two mentions of one passage."""
    gap = first.passage.folded[first.end : second.start].strip(" ),")
    return not gap or _ENUMERATION.fills(gap)


def last_of(mentions: list[Mention], kind: Kind) -> Mention | None:
    return next((one for one in reversed(mentions) if one.kind is kind), None)


def _written_in(passage: Passage) -> list[Mention]:
    taken: list[Hit] = [*passage.isins]
    found = [Mention(Kind.ISIN, hit.label, passage, hit.start, hit.end) for hit in passage.isins]
    for hit in _roles(passage):
        found.append(Mention(Kind.ROLE, hit.label, passage, hit.start, hit.end, Side(hit.label)))
        taken.append(hit)
    for match in _OWN_FUND.find(blank(passage.folded, taken)):
        found.append(Mention(Kind.NAME, OWN_FUND, passage, *match.span()))
        taken.append(Hit(OWN_FUND, *match.span()))
    classes = list(_classes(passage, blank(passage.text, [*taken, *passage.dates])))
    names = _names(passage, blank(passage.text, [*taken, *passage.dates, *classes]))
    found += (Mention(Kind.CLASS, hit.label, passage, hit.start, hit.end) for hit in classes)
    found += (Mention(Kind.NAME, hit.label, passage, hit.start, hit.end) for hit in names)
    return found


def _roles(passage: Passage) -> list[Hit]:
    """Words such as "before" and "after" name a side only as headings."""
    roles = _ROLES.scan(passage.folded)
    headings = passage.folded[: passage.own] if passage.is_prose else passage.folded
    return roles + _COLUMN_ROLES.scan(blank(headings, [hit for hit in roles if hit.end <= len(headings)]))


def _classes(passage: Passage, text: str) -> Iterator[Hit]:
    nouns = _CLASS_NOUN.spans(passage.folded)
    for match in _CLASS.finditer(blank(text, nouns)):
        start, end = match.span()
        words = passage.folded[start:end]
        is_announced = _CLASS_NOUN.closes(passage.folded[max(0, start - 30) : start].rstrip(' «"“'))
        is_in_a_name = _WITHIN_A_NAME.search(passage.text, max(0, start - 40), start)
        if not ((is_announced and not is_in_a_name) or match["code"]) or _NOT_A_CLASS.opens(words):
            continue
        opens_a_name = _CAPITALISED_NEXT.match(text, end) and not _NOT_A_NAME.opens(passage.folded[end:])
        is_a_word = start == 0 and _LOWER_CASE_NEXT.match(text, end) and not _UNIT.opens(passage.folded[end:])
        if (is_announced and match["code"]) or not (opens_a_name or is_a_word):
            yield Hit(" ".join(re.findall(r"\w+", words)), start, end)


def _names(passage: Passage, text: str) -> Iterator[Hit]:
    """Runs of capitalised words, less the common ones at either end."""
    for match in _NAME.finditer(text):
        if _NAMES_A_TIME.closes(passage.folded[: match.end()]):
            continue
        words = list(_WORD.finditer(passage.folded, *match.span()))
        while words and (_NOT_A_NAME.fills(words[0][0]) or words[0][0].isdigit()):
            words.pop(0)
        while words and (_NOT_A_NAME.fills(words[-1][0]) or _is_a_quantity(words[-1])):
            words.pop()
        if not words:
            continue
        start, end = words[0].start(), words[-1].end()
        is_capitalised_by_its_place = (
            start in (0, passage.own) and len(words) == 1 and not _AFTER_A_SHORT_NAME.match(text, end)
        )
        if not is_capitalised_by_its_place and not _THIRD_PARTY.closes(passage.folded[:start]):
            yield Hit(" ".join(word[0] for word in words), start, end)


def _is_a_quantity(word: re.Match[str]) -> bool:
    before, after = word.string[: word.start()], word.string[word.end() :]
    return word[0].isdigit() and (_QUANTIFIED.opens(after) or _CURRENCY.closes(before))
