"""What a figure shows of the term that it states: its words, its shape, and the sums that it takes part in."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from bot.readers.cues import Cues
from bot.readers.letter.analysis import Letter
from bot.readers.letter.event.wording import EventType
from bot.readers.letter.terms.arithmetic import divisions_in
from bot.readers.letter.terms.figures import Figure
from bot.readers.letter.terms.statements import Statement, Term
from bot.readers.letter.text.clues import around, bucket, facts, topics
from bot.readers.letter.text.passage import Passage

_PER_UNIT = Cues("terms.per_unit")
_UPSIDE_DOWN = ({Term.NEW_NAV}, {Term.OLD_NAV})
_A_CLAUSE = 5


def clues_of_figures(
    letter: Letter, figures: list[Figure], labelled: list[Statement], event_type: EventType
) -> dict[Figure, list[str]]:
    """`labelled` is what labels and worked sums make of the figures: one clue among the others."""
    said: dict[tuple[Passage, int], set[Term]] = defaultdict(set)
    for statement in labelled:
        said[statement.passage, statement.at].add(statement.term)
    parts: dict[Figure, set[str]] = defaultdict(set)
    for old, new, ratio in divisions_in(figures):
        # A ratio that is upside down must not turn round two values that are plainly labelled.
        is_round = (1 / Fraction(ratio.values[0])).denominator == 1
        if not (is_round and (said[old.passage, old.start], said[new.passage, new.start]) == _UPSIDE_DOWN):
            for figure, part in ((old, "dividend"), (new, "divisor"), (ratio, "quotient")):
                parts[figure].add(part)
    family = event_type.family
    found = {}
    for figure in figures:
        label = " ".join(sorted(said[figure.passage, figure.start]))
        shape = [
            f"labelled {label}",
            f"in a division {' '.join(sorted(parts[figure]))}",
            f"labelled {label}, in a division {' '.join(sorted(parts[figure]))}",
            *_of_its_shape(letter, figure),
        ]
        words = _of_its_words(letter, figure.passage, figure.start, figure.end, family)
        found[figure] = [*words, *facts([family, *shape]), *(f"{family} {clue}" for clue in shape)]
    return found


def clues_of_a_phrase(
    letter: Letter, statement: Statement, stated: list[Statement], event_type: EventType
) -> list[str]:
    """For a term that takes several words: "three new for two old", "in thousandths". `stated` are its like."""
    family, value, passage = event_type.family, statement.values[0], statement.passage
    row = letter.row_of(passage)
    rivals = [other for other in stated if other.values != statement.values]
    beside = [stated.index(other) < stated.index(statement) for other in rivals if other.passage in row]
    shape = [
        statement.rule,
        f"{statement.rule}, value {bucket(int(value), 0, 1) if value % 1 == 0 else 'not whole'}",
        f"{statement.rule}, rivals {bool(rivals)}",
        f"rivals beside it {'before' if any(beside) else 'after' if beside else None}, in a table {bool(passage.row)}",
        f"{statement.rule}, first of several {beside == [False] * len(beside) if beside else None}",
        f"with cash {statement.comes_with_cash}",
        f"history {passage in letter.history}",
        f"of a bystander {bool(passage.isins) and not any(isin.passage is passage for isin in letter.funds.isins)}",
    ]
    words = _of_its_words(letter, passage, statement.at, statement.at + max(1, len(statement.words)), family)
    return [*words, *facts([family, *shape]), *(f"{family} {clue}" for clue in shape)]


def _of_its_words(letter: Letter, passage: Passage, start: int, end: int, family: str) -> Iterator[str]:
    words = letter.words[passage]
    yield from around(words, start, end, "<DECIMAL>")
    lead = topics(word for word in words if word.end <= start)[::-1]
    yield from (f"{family} before {topic}" for topic in lead[:_A_CLAUSE])
    yield from (f"{family} after {topic}" for topic in topics(w for w in words if w.start >= end)[:_A_CLAUSE])
    if not passage.is_sentence:
        yield from (f"previous {topic}" for topic in topics(letter.neighbour(passage, -1)))
    if heading := letter.headings[passage]:
        yield from (f"under {topic}" for topic in topics(letter.words[heading]))


def _of_its_shape(letter: Letter, figure: Figure) -> Iterator[str]:
    passage, value = figure.passage, figure.values[0]
    places = bucket(-int(value.as_tuple().exponent), 0, 1, 2, 3)
    yield f"money {bool(figure.currency)}, decimals {places}"
    yield f"money {bool(figure.currency)}, size {bucket(int(value), 0, 1, 9, 99, 9_999, 199_999)}"
    yield f"counts units {figure.counts_units}, decimals {places}"
    yield f"in {'a table' if passage.row else 'prose' if passage.is_prose else 'a line'}, decimals {places}"
    sided = [fund for fund in letter.funds.mentions[passage] if fund.side]
    before = next((fund.side for fund in reversed(sided) if fund.end <= figure.start), None)
    after = next((fund.side for fund in sided if fund.start >= figure.end), None)
    yield f"money {bool(figure.currency)}, after {before}"
    yield f"money {bool(figure.currency)}, after {before}, before {after}"
    if figure.is_percent:
        yield f"percent, near par {90 <= value <= 130}"
    if passage in letter.history:
        yield "history"
    cells = letter.row_of(passage)
    yield f"beside an ISIN {any(cell.isins for cell in cells)}, whole {figure.is_whole}"
    if _PER_UNIT.in_(figure.trail) or _PER_UNIT.in_(passage.folded[: passage.own]):
        yield f"per unit, money {bool(figure.currency)}"
