"""Which share class a stated ratio, value or price is for."""

import re
from collections import Counter, defaultdict
from itertools import groupby

from bot.readers.letter.cast import Cast
from bot.readers.letter.event import EventType
from bot.readers.letter.mentions import Kind, Mention, Side
from bot.readers.letter.pairing import Pair
from bot.readers.letter.passage import Passage
from bot.readers.letter.statements import Statement, Term

_DECIMAL = re.compile(r"\d[.,]\d")
_MOST_READINGS = 16

Indexes = tuple[int, ...]


def by_pair(
    statements: list[Statement], pairs: list[Pair], cast: Cast, kind: EventType
) -> list[list[Statement]]:
    """Each pair's statements. One that names no class goes to all, or to each in turn, or to none."""
    if len(pairs) == 1:
        return [statements]
    directory = _Directory(cast, pairs)
    siblings = Counter(key[:2] for key in {(one.passage, one.term, one.values) for one in statements})
    named: dict[tuple[Term, Indexes], list[Statement]] = defaultdict(list)
    ratios = [one for one in statements if one.term is Term.RATIO]
    has_one_ratio = len({one.values for one in ratios}) == 1 and _is_shared(
        Term.RATIO, ratios[:1], pairs, kind
    )
    for one in statements:
        is_general = has_one_ratio and one.term is Term.RATIO and one.passage.is_prose
        covers_its_sentence = one.passage.is_prose and siblings[one.passage, one.term] == 1
        listed = directory.pairs_listed(one.passage) if covers_its_sentence else ()
        named[one.term, listed or directory.pairs_meant(one, looks_above=not is_general)].append(one)
    given: list[list[Statement]] = [[] for _ in pairs]
    for (term, meant), stated in named.items():
        indexes = meant or tuple(range(len(pairs)))
        distinct = [next(same) for _, same in groupby(stated, key=lambda one: one.values)]
        if len(indexes) == 1 or _is_shared(term, distinct, [pairs[index] for index in indexes], kind):
            for index in indexes:
                given[index] += stated[:_MOST_READINGS]
        elif in_turn := next((row for row in (stated, distinct) if len(row) == len(indexes)), None):
            for index, statement in zip(indexes, in_turn, strict=True):
                given[index].append(statement)
    return given


def _is_shared(term: Term, distinct: list[Statement], pairs: list[Pair], kind: EventType) -> bool:
    if term is Term.RATIO:
        return len(distinct) == 1 and (kind.is_split or distinct[0].values == (1,))
    if term is Term.UNLABELLED:
        return True
    if term is Term.PRICE:
        return len(distinct) == 1 and kind is EventType.MERGER
    if term is Term.NEW_NAV:
        return len({pair.new and pair.new.key for pair in pairs}) == 1
    return term is Term.DECIMALS


class _Directory:
    """The pairs that each ISIN, class and name stands for, on either side."""

    def __init__(self, cast: Cast, pairs: list[Pair]) -> None:
        self._mentions = cast.mentions
        self._around = _surroundings(cast)
        funds = {isin.key: owner.key for isin, owner in reversed(cast.owners.items())}
        found: dict[tuple[Side, Kind, str], list[int]] = defaultdict(list)
        for index, pair in enumerate(pairs):
            for side, isin in ((Side.OLD, pair.old), (Side.NEW, pair.new)):
                if isin:
                    label = cast.class_by_isin.get(isin.key, "")
                    found[side, Kind.ISIN, isin.key].append(index)
                    found[side, Kind.NAME, funds.get(isin.key, "")].append(index)
                    for spelling in {label, label.partition(" ")[0]}:
                        found[side, Kind.CLASS, spelling].append(index)
        self._pairs = {key: tuple(indexes) for key, indexes in found.items()}

    def pairs_listed(self, passage: Passage) -> Indexes:
        """The pairs whose old ISIN the passage gives."""
        listed = (self._pairs.get((Side.OLD, Kind.ISIN, isin.label), ()) for isin in passage.isins)
        return tuple(sorted({index for indexes in listed for index in indexes}))

    def pairs_meant(self, statement: Statement, *, looks_above: bool) -> Indexes:
        passage = statement.passage
        sides = [Side.NEW, Side.OLD] if statement.term in (Term.NEW_NAV, Term.DECIMALS) else list(Side)
        here = self._nearest_first(statement)
        around = (
            self._around[passage]
            if passage.row or (looks_above and statement.term is not Term.DECIMALS)
            else []
        )
        names = [one for one in here if one.kind is Kind.NAME]
        for mentions in (_classes(here), around, names):
            for side in sides:
                for mention in mentions:
                    if _may_be_on(side, mention) and (
                        meant := self._pairs.get((side, mention.kind, mention.key))
                    ):
                        return meant
        return ()

    def _nearest_first(self, statement: Statement) -> list[Mention]:
        """Most sentences name a class before its figure, but not "1.07 for class C, 11.28 for class I"."""
        said = self._mentions[statement.passage]
        before = [one for one in reversed(said) if one.start < statement.at]
        after = [one for one in said if one.start >= statement.at]
        figures_lead = any(_DECIMAL.search(one.passage.text, 0, one.start) for one in _classes(said)[:1])
        return after + before if figures_lead else before + after


def _may_be_on(side: Side, mention: Mention) -> bool:
    """Both funds may have a class C. A table's heading, though, takes the side of each column in turn."""
    return mention.kind is not Kind.CLASS or mention.side is not side.other or mention.is_in_heading


def _classes(mentions: list[Mention]) -> list[Mention]:
    return [one for one in mentions if one.kind in (Kind.ISIN, Kind.CLASS)]


def _surroundings(cast: Cast) -> dict[Passage, list[Mention]]:
    """For a cell, the classes that its row names; for an item of a list, those of the last lines above."""
    rows: dict[object, list[Mention]] = defaultdict(list)
    around = {}
    above: list[Mention] = []
    for passage, said in cast.mentions.items():
        around[passage] = rows[passage.row] if passage.row else above
        if passage.row and len(around[passage]) < _MOST_READINGS:
            around[passage] += _classes(said)
        above = (_classes(said)[::-1] + above)[:4] if passage.introduces else []
    return around
