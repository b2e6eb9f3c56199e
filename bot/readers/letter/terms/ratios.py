"""Exchange ratios put in words: so many units for so many, or a value divided by so much."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from bot.readers.cues import Cues, Hit, Lexicon
from bot.readers.letter.event.wording import EventType
from bot.readers.letter.funds.mentions import Mention, Side
from bot.readers.letter.terms.figures import Figure
from bot.readers.letter.terms.statements import Statement, Term
from bot.readers.letter.text.passage import Passage

_EACH = Cues("terms.each")
_VALUED = Cues("terms.valued")
_EXCHANGE = Lexicon("terms.exchange")
_DESCRIPTION = Lexicon("terms.description")
_BARE_JOINT = Lexicon("terms.bare_joint")
_LEGEND = Lexicon("terms.legend")
_RATIO_CONTEXT = Cues("terms.ratio_context")
_BEFORE_A_COUNT = Cues("terms.before_a_count")
_AFTER_A_COUNT = Cues("terms.after_a_count")
_TIMES_MORE = Cues("terms.times_more")
_FACTOR = Cues("terms.factor")
_ADDITIONAL = Cues("terms.additional")
_CASH_BALANCE = Cues("terms.cash_balance")
_PER_UNIT = Cues("terms.per_unit")
_ONE_FOR_ONE = Cues("terms.one_for_one")
_KEEPING = Cues("terms.keeping")
_FRACTIONS = Lexicon("terms.fraction")
_AND = re.compile(r".{0,60}\b(?:et|and) $")


@dataclass(frozen=True)
class _Quantity:
    """So many units. What says whose they are lies between `end` and the next verb."""

    start: int
    end: int
    values: tuple[Decimal, ...]
    is_counted: bool = True


def ratios_in(
    passage: Passage, figures: list[Figure], mentions: list[Mention], kind: EventType
) -> list[Statement]:
    counts = [figure for figure in figures if not figure.currency or figure.counts_units]
    stated = [*_exchanges(passage, counts, mentions, kind), *_proportions(passage, counts)]
    if kind.is_split:
        stated += _factors(passage, counts)
    starts = (one.start() for one in _ONE_FOR_ONE.find(passage.folded))
    stated += (
        _ratio((Fraction(1),), "one for one", passage, at)
        for at in starts
        if not _KEEPING.closes(passage.folded[:at])
    )
    return stated


def oriented(ratio: Statement, kind: EventType) -> Statement:
    """A split gives more units and a reverse split fewer, whichever way the letter puts it."""
    if not kind.is_split:
        return ratio
    above_one = (max(Fraction(value), 1 / Fraction(value)) for value in ratio.values)
    values = (value if kind is EventType.SPLIT else 1 / value for value in above_one)
    return replace(ratio, values=tuple(dict.fromkeys(values)))


def _exchanges(
    passage: Passage, figures: list[Figure], mentions: list[Mention], kind: EventType
) -> Iterator[Statement]:
    """For "3 new shares for each share held" and "une part donnera droit à 2,5 actions"."""
    words = passage.folded
    quantities = _quantities(passage, figures, mentions)
    used = None
    for index, (first, second) in enumerate(pairwise(quantities)):
        verbs = _EXCHANGE.scan(words[first.end : second.start if second.is_counted else second.end])
        if not verbs and _needs_no_verb(words, first, second):
            verbs = [Hit("old_first", second.start - first.end, second.start - first.end)]
        # A split's direction is known, so "for 250 shares, 1 share" needs no verb.
        if not verbs and kind.is_split and len(quantities) == 2 and _is_one_to_many(first, second):
            yield _ratio(quotients(first.values, second.values), "two counts", passage, second.start)
        if first is used or not verbs or not (first.is_counted or second.is_counted):
            continue
        used = second
        verb = next((hit for hit in verbs if hit.label == "old_first"), verbs[-1])
        end = quantities[index + 2].start if index + 2 < len(quantities) else len(words)
        side = _side(passage, mentions, first.start, first.end + verb.start)
        other = _side(passage, mentions, second.start, end)
        if side is None or side is other:
            old_first = verb.label == "old_first" or _gives_up(words[: first.start])
            side = other.other if other and not side else Side.OLD if old_first else Side.NEW
        old, new = (first, second) if side is Side.OLD else (second, first)
        if 1 in new.values and old.values[0] % 1 and not kind.is_split:
            # Nobody hands in 1.95 units for one: the long figure is the ratio.
            old, new = new, old
        values = quotients(new.values, old.values)
        if _ADDITIONAL.in_(words[new.start : new.end + 25]):
            values = tuple(value + 1 for value in values)
        rule = (
            "so many for one"
            if 1 in old.values
            else "one for so many"
            if 1 in new.values
            else "so many for so many"
        )
        ratio = _ratio(values, rule, passage, second.start)
        with_cash = new.values[0] % 1 == 0 and _CASH_BALANCE.in_(words[new.end :])
        # The cash for a holding of several units is the indemnity for a fraction, unless it is said per unit.
        if not with_cash or 1 in old.values or _PER_UNIT.in_(words[max(old.end, new.end) :]):
            yield replace(ratio, comes_with_cash=with_cash)


def _needs_no_verb(words: str, first: _Quantity, second: _Quantity) -> bool:
    """For "for 1 share, 3 shares", "reçu pour une part 3 parts" and "1 old share : 3 new shares"."""
    lead, gap = words[: first.start], words[first.end : second.start]
    if _gives_up(lead):
        return "," in gap or "old_first" in _EXCHANGE.labels(lead[-25:])
    sides = [_DESCRIPTION.labels(one) for one in (gap, words[second.end : second.end + 20])]
    return gap.rstrip().endswith((":", "/")) and sides in ([{"old"}, {"new"}], [{"new"}, {"old"}])


def _is_one_to_many(first: _Quantity, second: _Quantity) -> bool:
    return first.is_counted and second.is_counted and (1 in first.values) != (1 in second.values)


def _gives_up(lead: str) -> bool:
    return [hit.label for hit in _EXCHANGE.scan(lead[-25:])[-1:]] == ["giving"]


def _quantities(passage: Passage, figures: list[Figure], mentions: list[Mention]) -> list[_Quantity]:
    words = passage.folded
    found: list[_Quantity] = []
    for figure in figures:
        places = [int(hit.label) for hit in _FRACTIONS.scan(figure.trail)[:1] if hit.start == 0]
        if places and found and _AND.match(words[found[-1].end : figure.start]):
            whole = found.pop()
            found.append(replace(whole, values=(whole.values[0] + figure.values[0].scaleb(-places[0]),)))
        elif (
            figure.counts_units
            or _counts_a_fund(figure, mentions)
            or ((found or _EACH.in_(words[: figure.start])) and _is_bare_count(figure))
        ):
            found.append(_Quantity(figure.start, figure.end, figure.values))
    counted = {quantity.start for quantity in found}
    each = (match for match in _EACH.find(words) if not counted & set(range(*match.span())))
    found += (
        _Quantity(*match.span(), (Decimal(1),), is_counted=False)
        for match in each
        if not _VALUED.closes(words[: match.start()])
    )
    return sorted(found, key=lambda quantity: quantity.start)


def _counts_a_fund(figure: Figure, mentions: list[Mention]) -> bool:
    """For "1 Nordic = 1.5 Europe"."""
    return not figure.is_in_words and any(one.side and one.start == figure.end + 1 for one in mentions)


def _is_bare_count(figure: Figure) -> bool:
    lead = figure.passage.folded[: figure.start]
    return _BEFORE_A_COUNT.closes(lead) and _AFTER_A_COUNT.opens(figure.trail)


def _side(passage: Passage, mentions: list[Mention], start: int, end: int) -> Side | None:
    described = [(start + hit.start, Side(hit.label)) for hit in _DESCRIPTION.scan(passage.folded[start:end])]
    named = [(one.start, one.side) for one in mentions if one.side and start <= one.start < end]
    return min(described + named, default=(0, None))[1]


def _proportions(passage: Passage, figures: list[Figure]) -> Iterator[Statement]:
    """The form "3 for 2" puts the new units first; "3:2" does not say, unless a legend such as "old:new" does."""
    if not _RATIO_CONTEXT.in_(passage.folded):
        return
    for first, second in pairwise(figures):
        joint = passage.folded[first.end : second.start].strip()
        labels = [hit.label for hit in _BARE_JOINT.scan(joint) if hit.end - hit.start == len(joint)]
        is_clock = joint == ":" and re.fullmatch(r"\d\d?:[0-5]\d", passage.text[first.start : second.end])
        is_division = joint == "/" and not (first.is_whole and second.is_whole)
        if not labels or is_division or (is_clock and 1 not in (*first.values, *second.values)):
            continue
        values = quotients(first.values, second.values)
        legend = [hit.label for hit in _LEGEND.scan(passage.folded[: first.start])][-1:]
        if legend == ["old_first"]:
            values = quotients(second.values, first.values)
        elif labels == ["either_way"] and not legend:
            values = tuple(dict.fromkeys(values + quotients(second.values, first.values)))
        yield _ratio(values, "a proportion", passage, first.start)


def _factors(passage: Passage, figures: list[Figure]) -> Iterator[Statement]:
    for figure in figures:
        lead = passage.folded[: figure.start]
        follows_its_verb = any(len(lead) - match.end() <= 2 for match in _FACTOR.find(lead))
        # "En dix-millièmes" gives the units' decimals.
        if any(hit.start == 0 for hit in _FRACTIONS.scan(figure.trail)):
            continue
        if 1 not in figure.values and (follows_its_verb or _TIMES_MORE.opens(figure.trail)):
            yield _ratio(tuple(map(Fraction, figure.values)), "a factor", passage, figure.start)


def quotients(new: tuple[Decimal, ...], old: tuple[Decimal, ...]) -> tuple[Fraction, ...]:
    return tuple(Fraction(top) / Fraction(bottom) for top in new for bottom in old)


def _ratio(values: tuple[Fraction, ...], rule: str, passage: Passage, at: int) -> Statement:
    return Statement(Term.RATIO, values, passage, at, rule)
