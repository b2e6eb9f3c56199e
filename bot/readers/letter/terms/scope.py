"""Which share class a stated ratio, value or price is for: the clues that tie a statement to each pair."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from bot.readers.cues import Cues
from bot.readers.letter.analysis import Letter
from bot.readers.letter.event.wording import EventType
from bot.readers.letter.funds.mentions import Kind, Mention, Side
from bot.readers.letter.funds.pairing import Pair
from bot.readers.letter.terms.statements import Statement, Term
from bot.readers.letter.text.clues import bucket, facts, topics
from bot.readers.letter.text.passage import Passage

_COMPUTED = Cues("terms.computed_ratio")
_LOOKS_BACK = 10

Pairs = frozenset[Pair]


class Scope:
    """The pairs that each place around a statement names. `stated` are the letter's likely statements."""

    def __init__(
        self, letter: Letter, event_type: EventType, pairs: list[Pair], stated: list[Statement]
    ) -> None:
        self._letter = letter
        self._family = event_type.family
        self._pairs = pairs
        self._is_computed = any(_COMPUTED.in_(passage.folded) for passage in letter.passages)
        self._values: dict[Term, set[object]] = defaultdict(set)
        # The first statement of each value, for each term: in one passage, or under None in the whole letter.
        self._firsts: dict[tuple[Term, Passage | None], dict[object, Statement]] = defaultdict(dict)
        for statement in sorted(
            stated, key=lambda statement: (letter.place[statement.passage], statement.at)
        ):
            self._values[statement.term].add(statement.values)
            for within in (statement.passage, None):
                self._firsts[statement.term, within].setdefault(statement.values, statement)
        funds = letter.funds
        names = {isin.key: owner.key for isin, owner in reversed(funds.owners.items())}
        self._named: dict[tuple[Side, Kind, str], set[Pair]] = defaultdict(set)
        for pair in pairs:
            for side, isin in ((Side.OLD, pair.old), (Side.NEW, pair.new)):
                if isin:
                    label = funds.class_by_isin.get(isin.key, "")
                    keys = {Kind.ISIN: {isin.key}, Kind.NAME: {names.get(isin.key, "")}}
                    for kind, spellings in {**keys, Kind.CLASS: {label, label.partition(" ")[0]}}.items():
                        for spelling in spellings:
                            self._named[side, kind, spelling].add(pair)

    def clues(self, statement: Statement) -> Iterator[tuple[list[Pair], list[str]]]:
        """How the places around the statement stand to each group of pairs that they do not tell apart."""
        places = {place: meant for place, meant in self._places(statement) if meant}
        groups: dict[tuple[bool, ...], list[Pair]] = defaultdict(list)
        for pair in self._pairs:
            groups[tuple(pair in meant for meant in places.values())].append(pair)
        for are_named, alike in groups.items():
            stances = {
                place: "own" if is_named else "other"
                for place, is_named in zip(places, are_named, strict=True)
            }
            yield alike, self._clues(statement, stances)

    def _clues(self, statement: Statement, by_place: dict[str, str]) -> list[str]:
        passage, values = statement.passage, self._values[statement.term] | {statement.values}
        term = statement.term if statement.term in (Term.DECIMALS, Term.NEW_NAV) else "a figure"
        kind = "one for one" if statement.values == (1,) else statement.term
        shape = "a cell" if passage.row else "prose" if passage.is_prose else "a line"
        count = f"{bucket(len(values), 1)} values"
        stances = [f"{place} {stance}" for place, stance in by_place.items()]
        closest = next(iter(stances), "nothing named")
        said = [*stances, f"closest {closest}", f"{kind}, {count}, closest {closest}"]
        said += (f"{prefix} {stance}" for stance in stances for prefix in (term, shape, count))
        if by_place.keys().isdisjoint({"before", "after", "row", "column"}):
            details = (count, f"{count}, {self._family}", f"ratio to be computed {self._is_computed}")
            said += (f"general {kind}, {detail}" for detail in details)
        words = topics(self._letter.words[passage]) if len(values) == 1 else []
        return [*facts(said), *(f"{kind} {topic}" for topic in words)]

    def _places(self, statement: Statement) -> Iterator[tuple[str, Pairs]]:
        """The closest first."""
        letter, passage = self._letter, statement.passage
        sides = [Side.NEW, Side.OLD] if statement.term in (Term.NEW_NAV, Term.DECIMALS) else list(Side)
        said = letter.funds.mentions[passage]
        before = [mention for mention in reversed(said) if mention.start < statement.at]
        after = [mention for mention in said if mention.start >= statement.at]
        siblings = list(self._firsts[statement.term, passage].values()) or [statement]
        # "1.07 for class C, 11.28 for class I" names each class after its figure.
        figures_lead = len(siblings) > 1 and not self._first(
            (mention for mention in said if mention.start < siblings[0].at), sides
        )
        row = self._said_in(letter.row_of(passage) if passage.row else [])
        column = [
            mention for mention in self._said_in(letter.column_of(passage)) if mention.kind is Kind.ISIN
        ]
        # A table has a row for each class, or else a column.
        if column and not any(mention.kind is Kind.ISIN for mention in row):
            yield "column", self._first(column, sides)
        else:
            yield "row", self._first(row, sides, by_kind=True)
        yield "after, as figures lead", self._first(after if figures_lead else [], sides)
        yield "before", self._first(before, sides)
        yield (
            "ISIN before",
            self._first((mention for mention in before if mention.kind is Kind.ISIN), sides[:1]),
        )
        yield "after", self._first(after, sides)
        if len(siblings) == 1:
            yield "sentence", frozenset().union(*(self._first([mention], sides) for mention in said))
        yield "turn in the sentence", self._in_turn(statement, passage)
        yield "turn in the letter", self._in_turn(statement, None)
        place = letter.place[passage]
        for distance, above in enumerate(reversed(letter.passages[max(0, place - _LOOKS_BACK) : place])):
            if meant := self._first(reversed(letter.funds.mentions[above]), sides, by_kind=True):
                is_one = (
                    len({self._first([isin], [Side.OLD]) for isin in self._isins_in(above)} - {frozenset()})
                    < 2
                )
                yield (
                    f"above {bucket(distance, 0, 3)}, {'alone' if is_one and not above.row else 'listed'}",
                    meant,
                )
                break
        heading = letter.headings[passage]
        yield "heading", self._first(self._said_in([heading] if heading else []), sides)

    def _first(self, mentions: Iterable[Mention], sides: list[Side], *, by_kind: bool = False) -> Pairs:
        """The pairs of the first mention that tells some from the others. `by_kind` puts ISINs before the rest."""
        if by_kind:
            mentions = sorted(mentions, key=lambda one: (one.kind is not Kind.ISIN, one.side is not sides[0]))
        for mention in mentions:
            for side in sides:
                # Both funds may have a class C. A table's heading, though, takes the side of each column in turn.
                is_across = (
                    mention.kind is Kind.CLASS and mention.side is side.other and not mention.is_in_heading
                )
                meant = self._named.get((side, mention.kind, mention.key), ())
                if 0 < len(meant) < len(self._pairs) and not is_across:
                    return frozenset(meant)
        return frozenset()

    def _in_turn(self, statement: Statement, within: Passage | None) -> Pairs:
        """As many values as there are pairs may be given in the pairs' order."""
        values = self._firsts[statement.term, within]
        if len(values) != len(self._pairs) or statement.values not in values:
            return frozenset()
        return frozenset({self._pairs[list(values).index(statement.values)]})

    def _said_in(self, passages: list[Passage]) -> list[Mention]:
        return [mention for passage in passages for mention in self._letter.funds.mentions[passage]]

    def _isins_in(self, passage: Passage) -> list[Mention]:
        return [mention for mention in self._said_in([passage]) if mention.kind is Kind.ISIN]
