"""Which share classes each place of a letter speaks of: by their ISINs, their fund's name, or "Merger 2"."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from bot.readers.cues import Cues
from bot.readers.letter.analysis import Letter
from bot.readers.letter.dates.mentions import DateMention
from bot.readers.letter.event.wording import EventType, types_told
from bot.readers.letter.funds.mentions import Kind, Side
from bot.readers.letter.funds.pairing import Pair
from bot.readers.letter.text.passage import Passage

_NUMBERED = Cues("events.numbered")
_NUMBER = re.compile(r"\b(?:\d|[A-D]|I{1,3})\b")
_LOOKS_BACK = 12


class _Name(NamedTuple):
    key: str
    start: int
    side: Side | None


class Subjects:
    """A class goes by its own ISINs and funds, and by whatever its row or its heading names."""

    def __init__(self, letter: Letter, pairs: list[Pair]) -> None:
        self._letter = letter
        self._pairs = pairs
        self._named: dict[str, set[Pair]] = defaultdict(set)
        self._funds: dict[Pair, frozenset[str]] = {}
        for pair in pairs:
            isins = [isin for isin in letter.funds.isins if isin.key == pair.old.key]
            funds = {name for isin in isins for name in self._names_beside(isin.passage)}
            owners = (letter.funds.owners.get(isin) for isin in (*isins, pair.new) if isin)
            funds |= {owner.key for owner in owners if owner and owner.kind is Kind.NAME and owner.side}
            self._funds[pair] = frozenset(funds)
            for key in {*funds, pair.old.key, (pair.new or pair.old).key}:
                self._named[key].add(pair)

    def fund_of(self, pair: Pair) -> object:
        """The same for two classes of one fund, as far as the letter shows."""
        return self._funds[pair] or pair

    def pairs_of(self, mention: DateMention) -> set[Pair]:
        """Those that a date is given for: in its clause, or else around it. Empty if it is for all."""
        clause = self._in_its_clause(mention)
        if len(self._meant_by(name for name in clause if name.side is Side.OLD)) == len(self._pairs):
            return set()
        groups = (clause, *map(self._said_in, self._around(mention.passage)))
        return next(
            (meant for meant in map(self._meant_by, groups) if 0 < len(meant) < len(self._pairs)), set()
        )

    def pairs_named_in(self, passage: Passage) -> set[Pair]:
        """With the other classes of their funds."""
        funds = set(map(self.fund_of, self._meant_by(self._said_in([passage]))))
        return {pair for pair in self._pairs if self.fund_of(pair) in funds}

    def dates_of_others(self, own: list[Pair]) -> Iterator[tuple[Passage, int]]:
        """Where the letter writes a date for other classes than these."""
        for passage in self._letter.passages:
            for written in passage.dates:
                meant = self.pairs_of(DateMention(passage, written.start, written.end, None))
                if meant and meant.isdisjoint(own):
                    yield passage, written.start

    def type_of(self, pair: Pair, event_type: EventType) -> EventType:
        """In a letter on mergers, a fund that goes into none and is said to be wound up is liquidated."""
        if (
            event_type is not EventType.MERGER
            or pair.new
            or pair.rivals
            or not any(other.new for other in self._pairs)
        ):
            return event_type
        told = (
            types_told(passage)
            for passage in self._letter.passages
            if pair in (meant := self._meant_by(self._said_in([passage])))
            and not any(other.new for other in meant)
        )
        return EventType.LIQUIDATION if frozenset({EventType.LIQUIDATION}) in told else event_type

    def _names_beside(self, passage: Passage) -> set[str]:
        """The one old fund, and the one number, that an ISIN's row and its heading each give."""
        heading = self._letter.headings[passage]
        found: set[str] = set()
        for is_wanted in (
            lambda name: name.side is Side.OLD and " " in name.key,
            lambda name: name.key[0] == "#",
        ):
            places = (self._letter.row_of(passage), [heading] if heading else [])
            keys = ({name.key for name in self._said_in(place) if is_wanted(name)} for place in places)
            found.update(*(named for named in keys if len(named) == 1))
        return found

    def _in_its_clause(self, mention: DateMention) -> list[_Name]:
        """Of a sentence with several dates, the funds since the last one, or up to the next if dates lead."""
        said = [name for name in self._said_in([mention.passage]) if name.key in self._named]
        starts = [written.start for written in mention.passage.dates]
        if len(starts) < 2 or not said:
            return said
        if said[0].start > starts[0]:
            end = min((start for start in starts if start > mention.start), default=len(mention.passage.text))
            return [name for name in said if mention.start < name.start < end]
        before = [name for name in said if name.start < mention.start]
        since = max((start for start in starts if before and start < before[-1].start), default=-1)
        return [name for name in before if name.start > since]

    def _around(self, passage: Passage) -> Iterator[list[Passage]]:
        """Its row, its column, its heading, what precedes it in its section, and the whole of that section."""
        letter = self._letter
        if passage.row:
            yield letter.row_of(passage)
            yield letter.column_of(passage)
        heading, place = letter.headings[passage], letter.place[passage]
        first = letter.place[heading] if heading else 0
        yield [heading] if heading else []
        # Nothing says that a sentence with several dates follows the last fund named.
        if len(passage.dates) < 2 or not passage.is_prose:
            yield from (
                [above] for above in reversed(letter.passages[max(first, place - _LOOKS_BACK) : place])
            )
        yield [other for other in letter.passages[first:] if heading and letter.headings[other] is heading]

    def _said_in(self, passages: list[Passage]) -> list[_Name]:
        found = []
        for passage in passages:
            funds = (
                fund for fund in self._letter.funds.mentions[passage] if fund.kind in (Kind.ISIN, Kind.NAME)
            )
            names = [_Name(fund.key, fund.start, fund.side) for fund in funds]
            for label in _NUMBERED.find(passage.folded):
                numbers = _NUMBER.finditer(passage.text, *label.span())
                names += (_Name(f"#{number[0]}", number.start(), None) for number in numbers)
            found += sorted(names, key=lambda name: name.start)
        return found

    def _meant_by(self, names: Iterable[_Name]) -> set[Pair]:
        """An umbrella's name stands for every class, and so tells nothing beside a fund's."""
        named = [self._named.get(name.key, set()) for name in names]
        return set().union(*([pairs for pairs in named if 0 < len(pairs) < len(self._pairs)] or named))
