"""The name of the fund that the event befalls."""

from collections import Counter

from bot.readers.letter.analysis import Letter
from bot.readers.letter.event.wording import types_told
from bot.readers.letter.funds.mentions import OWN_FUND, Kind, Side, may_be_a_fund
from bot.readers.letter.funds.pairing import Pair
from bot.readers.letter.settling import proposal
from bot.readers.proposals import Proposal


def propose_a_name(letter: Letter, pairs: list[Pair]) -> list[Proposal]:
    """The old fund that the first ISIN's row, heading or sentence names, or else the one named with the event.

    A name that nothing ties to the event is as likely the manager's, a class's or a street's, and is not proposed.
    """
    funds = letter.funds
    names = [name for name in funds.every(Kind.NAME) if may_be_a_fund(name) and name.key != OWN_FUND]
    isins = [isin for isin in funds.isins if pairs and isin.key == pairs[0].old.key]
    owners = {owner.key for isin in isins if (owner := funds.owners.get(isin))}
    of_the_new = {
        owner.key for isin in funds.isins if isin.side is Side.NEW and (owner := funds.owners.get(isin))
    }
    names = [name for name in names if not (name.points_back or name.text.islower())]
    names = [name for name in names if name.side is not Side.NEW or name.key in owners - of_the_new]
    told = Counter(name.key for name in names if types_told(name.passage))
    in_prose = Counter(name.key for name in names if name.passage.is_prose)
    told_or_said = told + in_prose
    near = {
        place for isin in isins for place in (*letter.row_of(isin.passage), letter.headings[isin.passage])
    }
    linked = {fund.key for link in funds.links if link.new for fund in link.old}
    nearby = {name.key for name in names if name.passage in near}
    tied = [
        name
        for name in names
        if (name.key in owners and name.key in told_or_said)
        or (name.side is Side.OLD and name.passage.is_prose and (name.key in linked or funds.is_placed(name)))
        or (name.side and (name.key in told or in_prose[name.key] > 1))
    ]
    best = max(
        tied,
        key=lambda name: (
            name.key in owners,
            name.key in nearby,
            told_or_said[name.key],
            not name.text.isupper(),
        ),
        default=None,
    )
    return (
        [proposal("security_name", best.text, best.text, best.passage, "names the old fund")] if best else []
    )
