"""How the mentions within one clause relate: what a term defines, and whose ISIN or class each is."""

import re
from collections.abc import Iterator
from itertools import pairwise, takewhile

from bot.readers.cues import Cues, Hit, Lexicon
from bot.readers.letter.funds.links import Link
from bot.readers.letter.funds.mentions import Kind, Mention, Side, last_of, may_be_a_fund
from bot.readers.letter.text.passage import Passage

_OF = Cues("funds.belongs_to")
_APPOSITION = Cues("funds.apposition")
_PLURAL = Cues("funds.plural")
_PREDICATE = Cues("funds.predicate")
_COPULA = Cues("funds.copula")
_DIRECTION = Cues("links.direction")
_FATES = Lexicon("funds.fate")
_CLOSES_A_TERM = re.compile(r" ?[»\"”)]")
_ENDS_A_PREDICATE = re.compile(r"$|[,.;]| (?:in|under|and|dans|lors|et) ")
_SET_OFF = re.compile(r"(?:[,–-]|ci-après|hereinafter) (?:le |la |the )?$")
_FUNDS = (Kind.NAME, Kind.ROLE)


def clauses(said: list[Mention], links: list[Link]) -> Iterator[list[Mention]]:
    """A passage's mentions, cut wherever one party to a link starts."""
    starts = {group[0] for link in links for group in (link.old, link.new) if group}
    cuts = [0, *(index for index, mention in enumerate(said) if index and mention in starts), len(said)]
    return (said[start:end] for start, end in pairwise(cuts))


def parties(group: list[Mention]) -> list[Mention]:
    """A clause may name others than its funds: where it has ISINs, only the names next to them count."""
    if pointers := [one for one in group if one.points_back]:
        return group[group.index(pointers[0]) :]
    if last_of(group, Kind.ISIN) is None:
        return group
    next_to_isin = {one for one, after in pairwise(group) if after.kind is not Kind.NAME} | {group[-1]}
    return [one for one in group if one.kind is not Kind.NAME or one in next_to_isin]


def fates(passage: Passage, said: list[Mention]) -> Iterator[tuple[Mention, Side]]:
    """The funds that are said to disappear or to survive."""
    for fate in _FATES.scan(passage.folded):
        for subject in [one for one in said if one.end <= fate.start][-1:]:
            if subject.kind in (Kind.NAME, Kind.ISIN) and not passage.folded[subject.end : fate.start].strip(
                " ),"
            ):
                side = Side(fate.label)
                yield subject, side.other if _is_inverted(passage, said, fate) else side


def _is_inverted(passage: Passage, said: list[Mention], fate: Hit) -> bool:
    """In "Par B sera absorbé A", the verb's subject comes after it."""
    first = next(one for one in said if one.end <= fate.start)
    subject_follows = any(one.start == fate.end + 1 for one in said)
    return subject_follows and _DIRECTION.fills(passage.folded[: first.start])


def is_defined_term(role: Mention) -> bool:
    """Whether the role looks back, as in `Nordic (the "Merging Fund")`."""
    before, after = role.passage.text[: role.start], role.passage.text[role.end :]
    is_set_off = _SET_OFF.search(before[-16:]) and after.lstrip()[:1] in ",.;"
    opens_an_aside = before.endswith("(") and after.startswith((",", ";", " -", " –"))
    words = role.passage.folded
    is_predicate = _PREDICATE.fills(words[role.start : role.end]) or (
        _COPULA.closes(words[: role.start]) and _ENDS_A_PREDICATE.match(after)
    )
    looks_back = _CLOSES_A_TERM.match(after) or is_set_off or opens_an_aside or is_predicate
    return not role.is_in_heading and bool(looks_back)


def defined_by(term: Mention, before: list[Mention], fund_above: Mention | None) -> list[Mention]:
    """The last fund named, or all of them if the term is plural."""
    run = list(takewhile(lambda one: one.kind is not Kind.ROLE, reversed(before)))
    names = [index for index, one in enumerate(run) if one.kind is Kind.NAME]
    if not names:
        return [*run, fund_above] if fund_above and len(run) == len(before) else run
    return run if _PLURAL.in_(term.passage.folded[term.start : term.end]) else run[: names[0] + 1]


def introduced_by(role: Mention, after: list[Mention]) -> list[Mention]:
    """What "Merging fund:" or "le fonds absorbé" goes on to name."""
    run = list(takewhile(lambda one: one.kind is not Kind.ROLE, after))
    if role.is_in_heading:
        return [one for one in run if not one.is_in_heading]
    if not run or not all(map(_APPOSITION.fills, re.findall(r"\w+", _gap(role, run[0])))):
        return []
    names = [index for index, one in enumerate(run) if one.kind is Kind.NAME]
    others = names if run[0].kind is Kind.ISIN else names[1:]
    return run[: others[0]] if others and ":" not in _gap(role, run[0]) else run


def owner_of(mention: Mention, before: list[Mention], after: list[Mention]) -> Mention | None:
    """The fund named last, except in "class A (ISIN) of Nordic" and "ISIN (Nordic)"."""
    named_before = [one for one in before if one.kind in _FUNDS]
    on_the_way = [mention, *takewhile(lambda one: one.kind not in _FUNDS, after)]
    for fund in after[len(on_the_way) - 1 :][:1]:
        if fund.kind is Kind.ROLE and any(one.kind is Kind.ISIN and _gap(fund, one) == " " for one in after):
            # In "ISIN (formerly ISIN)", the role is the second's alone.
            break
        is_of = _OF.fills(_gap(on_the_way[-1], fund).strip("() ,"))
        is_next = len(on_the_way) == 1 or (mention.kind is Kind.CLASS and len(on_the_way) == 2)
        is_its_gloss = mention.kind is Kind.ISIN and may_be_a_fund(fund) and _gap(mention, fund) == " ("
        if (is_of and is_next) or is_its_gloss or (not named_before and (is_of or is_next)):
            return fund
    return named_before[-1] if named_before else None


def class_of(before: list[Mention], after: list[Mention]) -> Mention | None:
    """The class of an ISIN: "class A (ISIN)", or "ISIN (class A)" in a clause that starts with an ISIN."""
    first = next((one for one in before if one.kind in (Kind.CLASS, Kind.ISIN)), None)
    if (first is None or first.kind is Kind.ISIN) and after and after[0].kind is Kind.CLASS:
        return after[0]
    return last_of(list(takewhile(lambda one: one.kind is not Kind.ISIN, reversed(before)))[::-1], Kind.CLASS)


def _gap(first: Mention, second: Mention) -> str:
    return first.passage.folded[first.end : second.start]
