"""A ratio shown as a holding before the event and the same holding after it."""

from collections.abc import Iterator
from itertools import pairwise

from bot.readers.cues import Cues
from bot.readers.letter.funds.fund_roles import FundRoles
from bot.readers.letter.funds.mentions import Kind, Side
from bot.readers.letter.terms.figures import Figure
from bot.readers.letter.terms.ratios import quotients
from bot.readers.letter.terms.statements import Statement, Term
from bot.readers.letter.text.passage import Passage

_HOLDING = Cues("terms.holding")
_NOT_A_HOLDING = Cues("terms.not_a_holding")


def ratios_of_holdings(funds: FundRoles, figures: dict[Passage, list[Figure]]) -> Iterator[Statement]:
    """For "Units before: 1" and "Units after: 10", in one row or on two lines."""
    used = None
    holdings = list(_holdings(funds, figures))
    for (side, first), (other, second) in pairwise(holdings):
        are_apart = len(holdings) > 2 and first.passage.row is not second.passage.row
        if first is used or side is other or are_apart:
            continue
        used = second
        old, new = (first, second) if side is Side.OLD else (second, first)
        values = quotients(new.values, old.values)
        yield Statement(Term.RATIO, values, second.passage, second.start, "a holding before and after")


def _holdings(funds: FundRoles, figures: dict[Passage, list[Figure]]) -> Iterator[tuple[Side, Figure]]:
    for passage, said in funds.mentions.items():
        for figure in figures[passage][-1:]:
            label = passage.folded[: figure.start]
            if figure.currency or not label.endswith(": ") or _NOT_A_HOLDING.in_(label):
                continue
            sides = [one.side for one in said if one.kind is Kind.ROLE and one.side]
            if sides and _HOLDING.in_(label):
                yield sides[-1], figure
