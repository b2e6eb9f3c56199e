"""Figures that a label explains: net asset values, cash per unit, and the ratio given as one number."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from bot.readers.cues import Cues, Hit, Lexicon
from bot.readers.letter.event.wording import EventType
from bot.readers.letter.funds.fund_roles import FundRoles
from bot.readers.letter.funds.mentions import Kind, Mention, Side
from bot.readers.letter.terms.arithmetic import worked_out
from bot.readers.letter.terms.figures import Figure
from bot.readers.letter.terms.statements import Statement, Term
from bot.readers.letter.text.passage import Passage

_MEASURES = Lexicon("terms.measure")
_FOR = Cues("terms.belongs_to")
_PER_UNIT = Cues("terms.per_unit")
_FOR_ONE_UNIT = Cues("terms.for_one_unit")
_IS_CASH = Cues("terms.is_cash")
_NOT_AN_AMOUNT = Cues("terms.not_an_amount")
_PROPORTION = Cues("terms.proportion_goes_on")
_IS = Cues("terms.equals")
_DESCRIPTION = Lexicon("terms.description")
_CHANGE = Lexicon("terms.change")
_RESPECTIVELY = Cues("words.respectively")
_NAVS = {Side.OLD: Term.OLD_NAV, Side.NEW: Term.NEW_NAV}
_MOST_COLUMNS = 12
_LAST_DAY = 31


@dataclass
class _Amount:
    figure: Figure
    measure: str | None
    side: Side | None


@dataclass
class _Run:
    """Figures with no label of their own, and the measures that the lines above them announce."""

    columns: list[tuple[str, Side | None]] = field(default_factory=list)
    amounts: list[_Amount] = field(default_factory=list)

    def label(self) -> None:
        """A title may name a measure too, so the headings are the last that the figures fill evenly."""
        widths = range(min(len(self.columns), _MOST_COLUMNS), 0, -1)
        width = next((width for width in widths if len(self.amounts) % width == 0), 0)
        columns = self.columns[-width:]
        if not width or (width == 1 and len({measure for measure, _ in self.columns}) > 1):
            return
        are_sided = len({side for _, side in columns if side}) > 1
        for index, amount in enumerate(self.amounts):
            amount.measure, side = columns[index % width]
            amount.side = side if are_sided else amount.side


def amounts_in(
    funds: FundRoles, figures: dict[Passage, list[Figure]], kind: EventType
) -> Iterator[Statement]:
    listed = {line: listing.sides for listing in funds.listings for line in listing.lines if not line.own}
    amounts: list[_Amount] = []
    runs = [_Run()]
    side_above = None
    for passage, measures in _measures(funds):
        said = funds.mentions[passage]
        here = [figure for figure in figures[passage] if _is_amount(figure, measures)]
        if passage.is_prose or (measures and not passage.row and (here or runs[-1].amounts)):
            runs.append(_Run())
        side_above = None if passage.is_prose else side_above
        sides = [_side(figure, here, said, kind) or side_above for figure in here]
        if len(here) == len(listed.get(passage, ())) == 2:
            sides = [*listed[passage]]
        found = [_Amount(one, _measure(one, measures), side) for one, side in zip(here, sides, strict=True)]
        _label_by_context(found, kind)
        amounts += found
        runs[-1].amounts += (one for one in found if one.measure is None and _stands_bare(one.figure))
        if passage.introduces and not passage.row:
            side_above = next((one.side for one in reversed(said) if one.side), side_above)
            runs[-1].columns += [] if here else _columns(passage, measures, said, side_above)
        yield from worked_out(here, figures[passage], kind)
    for run in runs:
        run.label()
    yield from filter(None, (_statement(amount, kind) for amount in amounts))


def _measures(funds: FundRoles) -> Iterator[tuple[Passage, list[Hit]]]:
    """A label reaches past a semicolon: "NAV: Nordic 260.13 EUR; Europe 100.05 EUR"."""
    carried: list[Hit] = []
    for passage, said in funds.mentions.items():
        measures = [hit for hit in _MEASURES.scan(passage.folded) if not _is_in_a_name(hit, said)] or carried
        yield passage, measures
        goes_on = passage.text.endswith(";") and any(map(str.isdigit, passage.text))
        carried = [Hit("nav", 0, 0) for hit in measures[-1:] if goes_on and hit.label == "nav"]


def _is_in_a_name(measure: Hit, said: list[Mention]) -> bool:
    """The names "Europe Dividend" and "Nordic Capital" measure nothing."""
    names = (one for one in said if one.side and one.kind is Kind.NAME)
    return measure.label == "other" and any(one.start <= measure.start < one.end for one in names)


def _label_by_context(amounts: list[_Amount], kind: EventType) -> None:
    """Of two values, one is each fund's. Money with no label is a value, or a liquidation's price."""
    navs = [one for one in amounts if one.measure == "nav"]
    if len(navs) == 2 and navs[0].side is None and navs[1].side and kind is EventType.MERGER:
        navs[0].side = navs[1].side.other
    money = [one for one in amounts if one.measure is None and one.figure.currency]
    are_for_each_fund = len(money) == 2 and {one.side for one in money} == set(Side)
    for amount in money:
        if kind.pays_cash and _PER_UNIT.in_(amount.figure.trail):
            amount.measure = "price"
        elif are_for_each_fund and amount.figure.passage.is_prose:
            amount.measure = "nav"


def _stands_bare(figure: Figure) -> bool:
    """Whether only a heading above can explain it: it neither sits in a sentence nor counts units."""
    return not (figure.passage.is_prose or figure.counts_units or _DESCRIPTION.scan(figure.trail[:8]))


def _is_amount(figure: Figure, measures: list[Hit]) -> bool:
    is_in_a_label = any(hit.start <= figure.start < hit.end for hit in measures)
    return not (figure.is_in_words or is_in_a_label) and not _NOT_AN_AMOUNT.opens(figure.trail)


def _columns(
    passage: Passage, measures: list[Hit], said: list[Mention], side_above: Side | None
) -> list[tuple[str, Side | None]]:
    if passage.text.endswith(":"):
        return [(hit.label, None) for hit in [one for one in measures if one.label != "other"][-1:]]
    roles = [one for one in said if one.side]
    roles_follow = bool(roles and measures and roles[0].end > measures[0].start)
    columns = []
    for hit in measures:
        after = [role.side for role in roles if role.end > hit.start]
        before = [role.side for role in reversed(roles) if role.start <= hit.start]
        columns.append((hit.label, next(iter(after if roles_follow else before), side_above)))
    return columns


def _measure(figure: Figure, measures: list[Hit]) -> str | None:
    if figure.currency and _IS_CASH.opens(figure.trail):
        return "cash_balance"
    before = [hit for hit in measures if hit.end <= figure.start]
    if not before:
        return None
    if figure.currency:
        # "The ratio rests on 87.20 EUR and 41.05 EUR": money is never the ratio.
        return next((hit.label for hit in reversed(before) if hit.label != "ratio"), "nav")
    label, between = before[-1].label, figure.passage.folded[before[-1].end : figure.start]
    if figure.counts_units and (figure.is_whole or label != "ratio"):
        return "other"
    if label == "nav" and figure.is_whole and figure.passage.is_prose and figure.values[0] <= _LAST_DAY:
        return "other"
    is_equated = not between.strip() or between.rstrip().endswith((":", "=")) or _IS.closes(between)
    return label if not figure.is_whole or (is_equated and not _PROPORTION.opens(figure.trail)) else "other"


def _side(figure: Figure, figures: list[Figure], said: list[Mention], kind: EventType) -> Side | None:
    words = figure.passage.folded
    # Of a cell's two headings, one may name a class that spans both funds.
    heading_roles = [one for one in said if one.kind is Kind.ROLE and one.is_in_heading]
    sided = heading_roles or [one for one in said if one.side]
    if kind is not EventType.MERGER:
        changes = _CHANGE.scan(words[: figure.start][-40:])
        roles = [one.side for one in sided if one.kind is Kind.ROLE and one.start < figure.start]
        return Side(changes[-1].label) if changes else next(reversed(roles), None)
    if _RESPECTIVELY.in_(words):
        order = list(dict.fromkeys(one.side for one in sided))
        money = [one for one in figures if one.currency] or figures
        if len(order) == len(money) == 2 and figure in money:
            return order[money.index(figure)]
    for fund in [one for one in sided if one.start >= figure.end][:1]:
        between = words[figure.end : fund.start]
        if _FOR.opens(between) and not any(figure.end <= one.start < fund.start for one in figures):
            return fund.side
    return next((one.side for one in reversed(sided) if one.end <= figure.start), None)


def _statement(amount: _Amount, kind: EventType) -> Statement | None:
    figure, passage = amount.figure, amount.figure.passage
    if amount.measure == "ratio" and not figure.currency:
        return Statement(Term.RATIO, tuple(map(Fraction, figure.values)), passage, figure.start)
    term = _term(amount, kind)
    return Statement(term, figure.values, passage, figure.start) if term else None


def _term(amount: _Amount, kind: EventType) -> Term | None:
    figure, passage = amount.figure, amount.figure.passage
    if amount.measure == "nav" and kind is EventType.MERGER:
        return _NAVS[amount.side] if amount.side else None
    if amount.measure == "nav":
        return _NAVS[amount.side] if amount.side and kind.is_split else Term.OLD_NAV
    if amount.measure == "price" and kind.pays_cash:
        return Term.PRICE if _PER_UNIT.in_(passage.folded) or not passage.is_prose else None
    is_per_unit = _PER_UNIT.in_(figure.trail if passage.is_prose else passage.folded)
    if amount.measure == "cash_balance" and _FOR_ONE_UNIT.in_(passage.folded[: figure.start]):
        return Term.PRICE
    return Term.PRICE if amount.measure in ("price", "cash_balance") and is_per_unit else None
