"""How ISINs stand to each other on the page: in a list, or two by two. Both hold whatever their sides are."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise

from bot.readers.letter.analysis import Letter
from bot.readers.letter.funds.mentions import Kind, Mention, Side
from bot.readers.letter.text.clues import topics

Couple = tuple[Mention, Mention]

_WITHIN_A_LIST = frozenset({"UNIT", "CLASS", "DIVIDEND", "PORTFOLIO"})
_ENUMERATION = re.compile(r"^\)?,|\b(?:et|and)\b")
_LONGEST_ITEM = 16


def lists_in(letter: Letter) -> Iterator[list[Mention]]:
    """Runs of ISINs with only names and classes between them. One that stands alone is a list of one."""
    for passage, said in letter.funds.mentions.items():
        listed: list[Mention] = []
        for isin in (mention for mention in said if mention.kind is Kind.ISIN):
            if listed and not _only_names_between(letter, listed[-1], isin):
                yield listed
                listed = []
            listed.append(isin)
        if listed and passage.isins:
            yield listed


def couples_in(letter: Letter) -> list[Couple]:
    """Two ISINs that share a row or a line. A table that lost its grid is known by its classes."""
    isins = [isin for isin in letter.funds.every(Kind.ISIN) if not isin.is_in_heading]
    couples = list(_in_two_rows(letter, isins))
    coupled = {isin for couple in couples for isin in couple}
    for _, group in groupby(
        (isin for isin in isins if isin not in coupled), key=lambda isin: isin.passage.row or isin.passage
    ):
        line = list(group)
        is_a_row = line[0].passage is not line[-1].passage or not line[0].passage.is_sentence
        if len(line) == 2 and is_a_row and not _are_a_list(letter, *line):
            couples.append((line[0], line[1]))
        elif len(line) > 2 and line[0].passage is line[-1].passage:
            couples += (
                couple for run in _dense_runs(letter, line) for couple in _in_a_lost_grid(letter, run)
            )
    return couples


def _dense_runs(letter: Letter, isins: list[Mention]) -> Iterator[list[Mention]]:
    run = isins[:1]
    for previous, isin in pairwise(isins):
        gap = [word for word in letter.words[isin.passage] if previous.end <= word.start < isin.start]
        if len(gap) > _LONGEST_ITEM:
            yield run
            run = []
        run.append(isin)
    yield run


def _in_a_lost_grid(letter: Letter, run: list[Mention]) -> list[Couple]:
    """Row by row, or column by column: whichever more often sets a class beside its like."""
    half = len(run) // 2
    if half < 2 or len(run) % 2:
        return []

    def likeness(couples: list[Couple]) -> int:
        return sum(len(_class_words(letter, left) & _class_words(letter, right)) for left, right in couples)

    by_row, by_column = (
        list(zip(run[::2], run[1::2], strict=True)),
        list(zip(run[:half], run[half:], strict=True)),
    )
    best = max(by_row, by_column, key=likeness)
    # In a plain list, neighbours are as alike one step further on.
    chance = likeness(list(zip(run[1::2], [*run[2::2], run[0]], strict=True)))
    return best if likeness(best) >= half and likeness(best) > chance else []


def _class_words(letter: Letter, isin: Mention) -> set[str]:
    return set(letter.funds.classes.get(isin, "").split())


def peers_in(letter: Letter, couples: list[Couple]) -> Iterator[list[Mention]]:
    """The columns of each table of couples. What is known of one ISIN in a column holds for the others."""
    tables: list[list[Couple]] = []
    for couple in couples:
        if (
            tables
            and _shape(tables[-1][-1]) == _shape(couple)
            and not _are_apart(letter, tables[-1][-1], couple)
        ):
            tables[-1].append(couple)
        else:
            tables.append([couple])
    return (list(column) for table in tables for column in zip(*table, strict=True))


def _in_two_rows(letter: Letter, isins: list[Mention]) -> Iterator[Couple]:
    """A table with a column for each class has its old ISINs in one row, and its new ones in another."""
    rows = [list(row) for key, row in groupby(isins, key=lambda isin: isin.passage.row) if key]
    for upper, lower in pairwise(rows):
        columns = [isin.passage.column for isin in upper]
        is_aligned = len(set(columns)) == len(columns) > 1 and columns == [
            isin.passage.column for isin in lower
        ]
        stubs = [letter.row_of(row[0].passage)[0] for row in (upper, lower)]
        are_headed = all("isin" in stub.folded[stub.own :] and not stub.isins for stub in stubs)
        name_classes = any(said.kind is Kind.CLASS for stub in stubs for said in letter.funds.mentions[stub])
        if is_aligned and are_headed and not name_classes and len({isin.side for isin in upper}) == 1:
            yield from zip(upper, lower, strict=True)


def _shape(couple: Couple) -> list[object]:
    """What the couples of one table have in common: their two columns, or else their two rows."""
    first, second = (isin.passage for isin in couple)
    return [first.column, second.column] if first.row is second.row else [first.row, second.row]


def _are_apart(letter: Letter, first: Couple, second: Couple) -> bool:
    between = letter.passages[letter.place[first[1].passage] + 1 : letter.place[second[0].passage]]
    return any(passage.is_sentence and not passage.row for passage in between)


def _only_names_between(letter: Letter, first: Mention, second: Mention) -> bool:
    names = [name for name in letter.funds.mentions[first.passage] if name.kind in (Kind.NAME, Kind.CLASS)]
    gap = [word for word in letter.words[first.passage] if first.end <= word.start < second.start]
    own = [word for word in gap if not any(name.start <= word.start < name.end for name in names)]
    is_turned = first.passage.is_prose and _are_opposed(first, second)
    has_a_link = any(word.concept in ("BY", "TO", "PER") or word.stem in ("→", "=") for word in own)
    return len(own) <= _LONGEST_ITEM and set(topics(own)) <= _WITHIN_A_LIST and not (has_a_link or is_turned)


def _differ_in_class(letter: Letter, first: Mention, second: Mention) -> bool:
    return letter.funds.classes.get(first) != letter.funds.classes.get(second)


def _are_a_list(letter: Letter, first: Mention, second: Mention) -> bool:
    """For the lines "Class C: ISIN, class D: ISIN" and "ISIN and ISIN", unless one is set against the other."""
    if first.passage is not second.passage or _are_opposed(first, second):
        return False
    gap = first.passage.folded[first.end : second.start]
    return _differ_in_class(letter, first, second) or _ENUMERATION.search(gap) is not None


def _are_opposed(first: Mention, second: Mention) -> bool:
    return {first.side, second.side} == set(Side)
