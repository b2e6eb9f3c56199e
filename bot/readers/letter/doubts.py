"""What the reading leaves unexplained: a word of cancellation, another event, an ISIN with no role."""

import re
from collections.abc import Iterator

from bot.readers.letter.announcement import has_two_funds
from bot.readers.letter.bystanders import may_stand_by
from bot.readers.letter.cast import Cast
from bot.readers.letter.changes import Changes, is_still_planned, names_the_event
from bot.readers.letter.event import EventType, types_told
from bot.readers.letter.mentions import Kind, Mention, Side, are_listed_together, may_be_a_fund
from bot.readers.letter.pairing import Pair, keeps_its_isins
from bot.readers.letter.passage import Passage

_AND = re.compile(r"\b(?:et|and|ainsi|as well as)\b|[;&]")


def doubtful_type(named: dict[EventType, list[Passage]], kind: EventType, cast: Cast) -> Iterator[str]:
    """An event that is named half as often is a rival, unless a merger shows the fund that remains."""
    rivals = named.keys() - {kind}
    if kind is EventType.MERGER:
        if cast.has_isins_on_both_sides:
            return
        if cast.is_linked or any(one.side is Side.NEW for one in cast.isins):
            rivals = set() if has_two_funds(cast) else rivals - {EventType.LIQUIDATION}
    if any(2 * len(named[rival]) >= len(named[kind]) for rival in rivals):
        yield "event_type"


def doubtful_status(changes: Changes, cast: Cast, *, reports_outcome: bool) -> Iterator[str]:
    """A change that was not understood may be a cancellation or a new date."""
    if changes.cancellation:
        is_of_something_else = changes.cancellation.is_prose and not (
            changes.recall or names_the_event(changes.cancellation)
        )
        has_a_new_date = changes.postponement and changes.postponement.dates
        if (
            is_of_something_else
            or reports_outcome
            or has_a_new_date
            or any(map(is_still_planned, cast.mentions))
        ):
            yield "status"
    elif changes.hint or (changes.recall and not (changes.postponement or reports_outcome)):
        yield from ("status", "payment_date")


def doubtful_isins(cast: Cast, pairs: list[Pair], kind: EventType) -> Iterator[str]:
    if _are_guessed(cast, pairs, kind):
        yield from ("legs.0.old_isin", "legs.0.new_isin")
        return
    tied = _tied_to_the_event(cast)
    olds = {pair.old.key for pair in pairs if pair.old}
    odd_ones = _odd_ones(olds, cast)
    at_odds = set(_at_odds(pairs, olds, cast)) if kind is EventType.MERGER else set()
    for index, pair in enumerate(pairs):
        is_untied = pair.old and pair.old.key not in tied and olds & tied
        if pair.old and pair.old.key in odd_ones:
            yield f"legs.{index}.old_isin"
        if kind is EventType.MERGER and index and _are_juxtaposed(cast, pairs[index - 1], pair):
            yield from (f"legs.{index - 1}.old_isin", f"legs.{index}.old_isin")
        if is_untied or (kind is not EventType.MERGER and index and _is_apart(cast, pairs[index - 1], pair)):
            yield f"legs.{index}.old_isin"
        if kind is EventType.MERGER and (_rests_on_elimination(pair) or pair in at_odds):
            yield from (f"legs.{index}.old_isin", f"legs.{index}.new_isin")


def _odd_ones(olds: set[str], cast: Cast) -> set[str]:
    """Of several old ISINs, those that a table of the others leaves out, or that only come up in passing."""
    if len(olds) < 2:
        return set()
    listed = {isin.key for isin in cast.isins if isin.passage.row} & olds
    taking_part = {isin.key for isin in cast.isins if isin.key in olds and not may_stand_by(isin)}
    return olds - ((listed or olds) & taking_part)


def _are_juxtaposed(cast: Cast, previous: Pair, pair: Pair) -> bool:
    """Whether one sentence sends two funds into the same one, with no "and" to make a list of them."""
    first, second = previous.old, pair.old
    if not (first and second and first.passage is second.passage and first.passage.is_prose):
        return False
    if previous.new is not pair.new or cast.owners.get(first) is cast.owners.get(second):
        return False
    listed = [one for one in cast.isins if one.passage is first.passage and one.side is Side.OLD] or [second]
    return not _AND.search(first.passage.folded, first.end, listed[-1].start)


def _at_odds(pairs: list[Pair], olds: set[str], cast: Cast) -> Iterator[Pair]:
    """The pairs that the rest of the letter speaks against."""
    stated = cast.stated_isins
    placed = {isin.key for pair in pairs for isin in (pair.old, pair.new) if isin}
    has_set_one_aside = any(isin.key not in placed for isin in cast.every(Kind.ISIN))
    may_lack_an_old = any(isin.key not in placed and isin.side is not Side.NEW for isin in cast.isins)
    states_an_old = not olds.isdisjoint(stated)
    for pair in pairs:
        if pair.old and pair.new:
            is_chained = pair.new.key in olds and pair.new.key != pair.old.key
            is_assumed = states_an_old and pair.old.key not in stated
            if is_chained or is_assumed or may_lack_an_old:
                yield pair
        # A side is empty though an ISIN was set aside: that one may be the absorbed fund's.
        elif (only := pair.old or pair.new) and has_set_one_aside and not (pair.rivals or only.key in stated):
            yield pair


def _rests_on_elimination(pair: Pair) -> bool:
    """Whether one ISIN only took the side that was left, away from the sentence that placed the other."""
    if not (pair.old and pair.new) or pair.old.passage is pair.new.passage:
        return False
    return pair.old is not pair.new and None in (pair.old.side, pair.new.side)


def _is_apart(cast: Cast, previous: Pair, pair: Pair) -> bool:
    """Whether a second fund's ISIN is neither listed nor coordinated with the one before."""
    if not (previous.old and pair.old):
        return False
    first, second = previous.old, pair.old
    owner, other = cast.owners.get(first), cast.owners.get(second)
    if not other or other.passage is not second.passage or not may_be_a_fund(other):
        return False
    if owner and owner.key == other.key:
        return False
    if first.passage is second.passage:
        return not are_listed_together(first, other)
    leaves_the_table = bool(first.passage.row) and not second.passage.row
    return leaves_the_table or first.passage.is_sentence or second.passage.is_sentence


def _are_guessed(cast: Cast, pairs: list[Pair], kind: EventType) -> bool:
    """Whether the ISINs could as well stand otherwise: a split's second may be a class or a new code."""
    if kind is EventType.LIQUIDATION or len({isin.key for isin in cast.isins}) < 2:
        return False
    if kind is EventType.MERGER:
        return cast.is_presumed or (len(pairs) > 1 and not any(pair.new or pair.rivals for pair in pairs))
    if any(pair.new and pair.new is not pair.old and pair.new.side is None for pair in pairs):
        return True
    are_classes = any(pair.old in cast.classes for pair in pairs)
    are_kept = keeps_its_isins(cast)
    return len(pairs) == 2 and all(pair.old is pair.new for pair in pairs) and not (are_classes or are_kept)


def _tied_to_the_event(cast: Cast) -> set[str]:
    """The ISINs of a list or a table, and those of a sentence that tells of the event or of a party to it."""
    linked = {one for link in cast.links if link.old and link.new for one in (*link.old, *link.new)}

    def is_tied(isin: Mention) -> bool:
        passage = isin.passage
        has_role = any(one.kind is Kind.ROLE for one in cast.mentions[passage])
        return isin in linked or has_role or not passage.is_sentence or bool(types_told(passage))

    return {isin.key for isin in cast.isins if is_tied(isin)}
