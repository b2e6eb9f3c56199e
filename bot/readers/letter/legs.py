"""One leg for each old ISIN, with the terms that the letter states for it."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from bot.readers.cues import Cues
from bot.readers.letter.amounts import amounts_in
from bot.readers.letter.arithmetic import possible_values, values_giving
from bot.readers.letter.cast import Cast
from bot.readers.letter.decimals import decimals_in
from bot.readers.letter.event import EventType, types_told
from bot.readers.letter.figures import Figure, figures_in
from bot.readers.letter.holdings import ratios_of_holdings
from bot.readers.letter.mentions import Mention
from bot.readers.letter.navs import agree, borne_out, reconciled
from bot.readers.letter.pairing import Pair
from bot.readers.letter.passage import Passage
from bot.readers.letter.ratios import oriented, ratios_in
from bot.readers.letter.scope import by_pair
from bot.readers.letter.statements import Statement, Term
from bot.readers.letter.tones import Tones
from bot.readers.letter.weighing import Candidate, Record, heaviest, is_contested
from bot.rules.findings import warning
from bot.rules.forms import Leg

# Above any weight that wording gives: a firm figure always beats an illustration.
_FIRM = 10

_FUTURE = Cues("events.future")
_PROMISED = Cues("terms.promised")

Ballots = dict[Term, list[Candidate[Any]]]


class _Amounts:
    """All the figures of a merger's letter, against which each leg's values are checked."""

    def __init__(self, figures: list[Figure]) -> None:
        self.possible_values = possible_values(figures)
        self._money = {value for one in figures if one.currency for value in one.values}
        self._are_none = not figures

    def belie(self, *navs: Decimal | None) -> bool:
        """A value with no currency may be the ratio if the other has one, and a count if it is whole."""
        given = [] if self._are_none else [nav for nav in navs if nav]
        bare = [nav for nav in given if nav not in self._money]
        return 0 < len(bare) < len(given) or any(nav.as_tuple().exponent == 0 for nav in bare)


def read_legs(
    cast: Cast, pairs: list[Pair], kind: EventType, payment_date: date | None, record: Record
) -> tuple[tuple[Leg, ...], str | None]:
    """The legs, and the currency of their amounts if these agree on one."""
    tones = Tones(list(cast.mentions), payment_date)
    figures = figures_in(cast.mentions)
    statements = list(_statements(cast, figures, kind))
    amounts = _Amounts(
        [one for found in figures.values() for one in found] if kind is EventType.MERGER else []
    )
    pairs = pairs or [Pair(None, None)]
    legs = [
        _leg(f"legs.{index}", pairs[index], _ballots(own, kind, tones), amounts, record)
        for index, own in enumerate(by_pair(statements, pairs, cast, kind))
    ]
    ratios = [one for one in statements if one.term is Term.RATIO]
    if kind is EventType.MERGER and _is_to_come(cast) and all(tones.is_unsaid(one.passage) for one in ratios):
        # Values are only known on the day, so a ratio that follows from them can hardly be firm yet.
        record.caution(*(f"legs.{index}.indicative" for index, leg in enumerate(legs) if _is_computed(leg)))
    currencies = heaviest(Candidate(one.currency, 1, one.passage) for one in statements if one.currency)
    currency = record.settle("currency", currencies) if len(currencies) == 1 else None
    return tuple(leg for leg in legs if leg != Leg()), currency


def _is_computed(leg: Leg) -> bool:
    return bool(leg.old_nav or (leg.ratio and leg.ratio != 1))


def _is_to_come(cast: Cast) -> bool:
    return any(types_told(passage) and _FUTURE.in_(passage.folded) for passage in cast.mentions)


def _statements(cast: Cast, figures: dict[Passage, list[Figure]], kind: EventType) -> Iterator[Statement]:
    amounts = list(amounts_in(cast, figures, kind))
    yield from (one for one in amounts if one.term is not Term.RATIO)
    if kind is EventType.LIQUIDATION:
        return
    yield from decimals_in(cast, figures)
    in_words = [
        one
        for passage, said in cast.mentions.items()
        for one in ratios_in(passage, figures[passage], said, kind)
    ]
    # In "a ratio of 1.5 new for 2 old", the figure behind the label is only half of the ratio.
    spelt_out = {one.passage for one in in_words}
    labelled = [one for one in amounts if one.term is Term.RATIO and one.passage not in spelt_out]
    yield from (oriented(one, kind) for one in (*in_words, *labelled, *ratios_of_holdings(cast, figures)))


def _ballots(statements: list[Statement], kind: EventType, tones: Tones) -> Ballots:
    ballots: Ballots = defaultdict(list)
    for one in statements:
        is_illustration = kind is EventType.MERGER and tones.is_indicative(one.passage, one.at)
        if not (is_illustration and _settles_a_fraction(one)):
            weight = one.weight + (0 if is_illustration and one.term is not Term.DECIMALS else _FIRM)
            ballots[one.term] += (Candidate(value, weight, one.passage) for value in one.values)
    return ballots


def _settles_a_fraction(illustration: Statement) -> bool:
    """An illustration's cash balance is the indemnity for a fraction, and no term of the merger."""
    is_cash = illustration.term is Term.PRICE or illustration.comes_with_cash
    return is_cash and not _PROMISED.in_(illustration.passage.folded)


def _leg(key: str, pair: Pair, ballots: Ballots, amounts: _Amounts, record: Record) -> Leg:
    old_navs, new_navs = heaviest(ballots[Term.OLD_NAV]), heaviest(ballots[Term.NEW_NAV])
    ratios = heaviest(ballots[Term.RATIO] or borne_out(ballots[Term.UNLABELLED], old_navs, new_navs))
    ratios, old_navs, new_navs = reconciled(ratios, old_navs, new_navs)
    is_open = len(ratios) == 1 and not len(old_navs) == len(new_navs) == 1
    if is_open and (values := values_giving(ratios[0].value, amounts.possible_values)):
        old_navs, new_navs = ([Candidate(one.values[0], ratios[0].weight, one.passage)] for one in values)
    if pair.rivals:
        record.doubt(f"{key}.new_isin", list(pair.rivals))
    tone = [Candidate(one.weight < _FIRM, 1, one.passage) for one in ratios if len(ratios) == 1]
    leg = Leg(
        old_isin=record.settle(f"{key}.old_isin", _written(pair.old)),
        new_isin=record.settle(f"{key}.new_isin", _written(pair.new)),
        ratio=record.settle(f"{key}.ratio", ratios),
        indicative=record.settle(f"{key}.indicative", tone),
        old_nav=record.settle(f"{key}.old_nav", old_navs),
        new_nav=record.settle(f"{key}.new_nav", new_navs),
        decimals=record.settle(f"{key}.decimals", ballots[Term.DECIMALS]),
        price=record.settle(f"{key}.price", ballots[Term.PRICE]),
    )
    if len(ratios) == 2 and ratios[0].value * ratios[1].value == 1:
        # Either the ratio is upside down, or each value went to the other fund.
        record.caution(f"{key}.old_nav", f"{key}.new_nav")
    record.caution(
        *(f"{key}.{term}" for term in Term if is_contested(ballots[term], getattr(leg, term, None)))
    )
    exchanged = leg.old_nav and leg.old_nav - (leg.price or 0)
    if leg.ratio and exchanged and leg.new_nav and not agree(leg.ratio, exchanged, leg.new_nav):
        figures = {"ratio": leg.ratio, "old_nav": leg.old_nav, "new_nav": leg.new_nav}
        record.findings.append(warning("ratio-against-navs", field=f"{key}.ratio", **figures))
        record.caution(f"{key}.old_nav", f"{key}.new_nav")
    if not leg.ratio and amounts.belie(leg.old_nav, leg.new_nav):
        record.caution(f"{key}.old_nav", f"{key}.new_nav")
    return leg


def _written(isin: Mention | None) -> list[Candidate[str]]:
    return [Candidate(isin.key, 1, isin.passage)] if isin else []
