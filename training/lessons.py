"""What each labelled letter teaches each scorer: the clues that the reader sees, and the right answers.

Each stage is given the right answers of the stages before it, so that one mistake does not spoil the next lesson.
"""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from fractions import Fraction

from bot.readers.letter.analysis import Letter
from bot.readers.letter.dates.clues import clues_of_dates
from bot.readers.letter.dates.mentions import dates_in
from bot.readers.letter.dates.timetable import DATES, STAGES
from bot.readers.letter.event.announcement import CANCELLED, EVENT, NOTICE, Announcement
from bot.readers.letter.event.wording import EventType
from bot.readers.letter.funds.arrangement import lists_in
from bot.readers.letter.funds.clues import clues_of_isins
from bot.readers.letter.funds.mentions import Side
from bot.readers.letter.funds.pairing import pairs_in
from bot.readers.letter.funds.sides import ISINS
from bot.readers.letter.scoring import Scorer
from bot.readers.letter.terms.legs import APPLIES, SCOPE
from bot.readers.letter.terms.proposer import FIGURES, PHRASES, Terms
from bot.readers.letter.terms.scope import Scope
from bot.readers.letter.terms.statements import Statement, Term
from bot.readers.letter.terms.tone import INDICATIVE, TONE, Tones
from training.examples import Example
from training.fitting import Option, Question

_Lesson = tuple[Scorer, list[Option]]


def lessons(example: Example) -> Iterator[tuple[str, Question]]:
    """Each question, with the name of the scorer that is to answer it."""
    for scorer, options in _lessons(example):
        if options:
            yield scorer.name, Question(example.source, tuple(options), example.importance)


def _lessons(example: Example) -> Iterator[_Lesson]:
    letter = Letter(example.part, example.context)
    yield from _of_the_event(example, letter)
    if not example.notices:
        return
    event_type = EventType(example.notices[0]["event_type"])
    yield from _of_isins(example, letter, event_type)
    if example.notices[0].get("status") != CANCELLED:
        yield from _of_dates(example, letter, event_type)
        yield from _of_terms(example, letter, event_type)


def _of_the_event(example: Example, letter: Letter) -> Iterator[_Lesson]:
    clues = frozenset(Announcement(letter).clues)
    types = {notice["event_type"] for notice in example.notices}
    yield EVENT, [Option(NOTICE, clues, bool(types))]
    if types:
        yield EVENT, [Option(event_type.value, clues, event_type in types) for event_type in EventType]
        if "status" not in example.unsure:
            yield EVENT, [Option(CANCELLED, clues, example.notices[0].get("status") == CANCELLED)]


def _of_isins(example: Example, letter: Letter, event_type: EventType) -> Iterator[_Lesson]:
    sides = {leg.get(f"{side}_isin", ""): side for side in (Side.NEW, Side.OLD) for leg in example.legs}
    if not example.unsure & {"isins", "legs", "old_isin", "new_isin"}:
        # A class of the receiving fund that nothing goes into is written just as those listed with it are.
        lists = ({isin.key for isin in listed} for listed in lists_in(letter))
        spare = {
            isin for listed in lists if Side.NEW in map(sides.get, listed) for isin in listed - sides.keys()
        }
        for isin, clues in clues_of_isins(letter, event_type).items():
            if isin in spare:
                continue
            yield ISINS, [Option(side.value, frozenset(clues), sides.get(isin) is side) for side in Side]
    letter.funds.place(sides)


def _of_dates(example: Example, letter: Letter, event_type: EventType) -> Iterator[_Lesson]:
    for notice in example.notices:
        known: dict[str, date | None] = {}
        for stage in STAGES:
            mentions = [mention for mention in dates_in(letter, known) if mention.day]
            clues = clues_of_dates(letter, mentions, event_type, known)
            for field in stage:
                known[field] = day = notice.get(field) and date.fromisoformat(notice[field])
                of_others = {other.get(field) for other in example.notices} - {notice.get(field)}
                options = [
                    Option(field, frozenset(own), mention.day == day)
                    for mention, own in clues.items()
                    if str(mention.day) not in of_others
                ]
                # A day that the reader cannot find says nothing against the words around the others.
                if field not in example.unsure and (not day or any(option.is_right for option in options)):
                    yield DATES, options


def _of_terms(example: Example, letter: Letter, event_type: EventType) -> Iterator[_Lesson]:
    """A right value that is written twice need only be found once: the other place may give it by chance."""
    terms = Terms(letter, event_type)
    right: dict[tuple[Scorer, Term, Fraction], list[Option]] = defaultdict(list)
    stated: list[Statement] = []
    figures = ((FIGURES, statements, clues) for statements, clues in terms.of_figures())
    phrases = ((PHRASES, [statement], clues) for statement, clues in terms.of_phrases())
    for scorer, statements, clues in (*phrases, *figures):
        labelled = [statement for statement in statements if statement.term not in example.unsure]
        values = {statement.term: _right_value(statement, example) for statement in labelled}
        options = [Option(term.value, frozenset(clues), value is not None) for term, value in values.items()]
        found = [(term, value) for term, value in values.items() if value is not None]
        stated += (statement for statement in labelled if values[statement.term] is not None)
        if not found or scorer is PHRASES:
            yield scorer, options
        elif found[0] != (Term.RATIO, Fraction(1)) or "= labelled ratio" in clues:
            right[scorer, *found[0]] += options
    yield from ((scorer, options) for (scorer, _, _), options in right.items())
    yield from _of_the_tone(example, letter, event_type, stated)
    yield from _of_the_scope(example, letter, event_type, stated)


def _of_the_scope(
    example: Example, letter: Letter, event_type: EventType, stated: list[Statement]
) -> Iterator[_Lesson]:
    if "isins" in example.unsure:
        return
    pairs, legs = pairs_in(letter, event_type), {leg.get("old_isin"): leg for leg in example.legs}
    # A figure "1" stands in every ratio, and says nothing of which class's is one for one.
    stated = [statement for statement in stated if statement.rule or statement.values != (1,)]
    scope = Scope(letter, event_type, pairs, stated)
    for statement in stated if len(pairs) > 1 else ():
        for pair, clues in ((pair, clues) for alike, clues in scope.clues(statement) for pair in alike):
            label = legs[pair.old.key].get(statement.term)
            applies = label is not None and Fraction(str(label)) in statement.values
            yield SCOPE, [Option(APPLIES, frozenset(clues), applies)]


def _of_the_tone(
    example: Example, letter: Letter, event_type: EventType, stated: list[Statement]
) -> Iterator[_Lesson]:
    labels = {leg[INDICATIVE] for leg in example.legs if leg.get(INDICATIVE) is not None}
    ratio = next((statement for statement in stated if statement.term is Term.RATIO), None)
    if ratio and len(labels) == 1 and INDICATIVE not in example.unsure:
        day = example.notices[0].get("payment_date")
        clues = Tones(letter, event_type, day and date.fromisoformat(day)).clues(ratio)
        yield TONE, [Option(INDICATIVE, frozenset(clues), True in labels)]


def _right_value(statement: Statement, example: Example) -> Fraction | None:
    labels = {
        Fraction(str(leg[statement.term])) for leg in example.legs if leg.get(statement.term) is not None
    }
    return next((label for label in sorted(labels) if label in statement.values), None)
