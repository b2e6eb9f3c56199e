"""The name of the fund that the event befalls."""

from collections import Counter

from bot.readers.letter.analysis import Letter
from bot.readers.letter.event.wording import types_told
from bot.readers.letter.funds.mentions import OWN_FUND, Kind, Mention, Side, may_be_a_fund
from bot.readers.letter.funds.pairing import Pair
from bot.readers.letter.settling import proposal
from bot.readers.proposals import Proposal

_MOST_PAIRS = 20


def propose_a_name(letter: Letter, pairs: list[Pair]) -> list[Proposal]:
    """The names of all the event's old funds, so that none is filed under another's."""
    candidates = _Candidates(letter)
    found = [candidates.best_for(pair.old.key) for pair in pairs[:_MOST_PAIRS]] or [candidates.best_for(None)]
    names = list({name.key: name for name in found if name}.values())
    # "Nordic" and "Alzette Funds - Nordic" are one fund.
    names = [name for name in names if not any(name.key in other.key for other in names if other is not name)]
    words = " / ".join(name.text for name in names)
    return [proposal("security_name", words, words, name.passage, "names the old fund") for name in names[:1]]


class _Candidates:
    """A name that nothing ties to the event is as likely the manager's, a class's or a street's, and is none."""

    def __init__(self, letter: Letter) -> None:
        self._letter = letter
        self._funds = funds = letter.funds
        names = (name for name in funds.every(Kind.NAME) if may_be_a_fund(name) and name.key != OWN_FUND)
        self._names = [name for name in names if not (name.points_back or name.text.islower())]
        self._told = Counter(name.key for name in self._names if types_told(name.passage))
        self._in_prose = Counter(name.key for name in self._names if name.passage.is_prose)
        self._linked = {fund.key for link in funds.links if link.new for fund in link.old}
        self._of_the_new = self._owners([isin for isin in funds.isins if isin.side is Side.NEW])

    def best_for(self, old_isin: str | None) -> Mention | None:
        """The old fund that the ISIN's sentence, row or heading names, or else the one most named with the event."""
        letter, said = self._letter, self._told + self._in_prose
        isins = [isin for isin in self._funds.isins if isin.key == old_isin]
        owners = self._owners(isins) & said.keys()
        places = {
            place for isin in isins for place in (*letter.row_of(isin.passage), letter.headings[isin.passage])
        }
        near = {name.key for name in self._names if name.passage in places}
        tied = [
            name
            for name in self._names
            if name.key in owners - self._of_the_new or self._is_an_old_fund(name)
        ]

        def merit(name: Mention) -> tuple[int, ...]:
            is_mixed_case = not name.text.isupper()
            return (
                name.side is not Side.NEW,
                name.key in owners,
                name.key in near,
                said[name.key],
                is_mixed_case,
            )

        best = max(tied, key=merit, default=None)
        # Among several mergers, a name that is not the ISIN's own may be another fund's.
        is_one_of_several = len(self._of_the_new & said.keys()) > 1 and len(self._linked & said.keys()) > 1
        return None if best and is_one_of_several and best.key not in owners | near else best

    def _is_an_old_fund(self, name: Mention) -> bool:
        is_placed = name.passage.is_prose and (name.key in self._linked or self._funds.is_placed(name))
        return name.side is Side.OLD and (is_placed or name.key in self._told or self._in_prose[name.key] > 1)

    def _owners(self, isins: list[Mention]) -> set[str]:
        return {owner.key for isin in isins if (owner := self._funds.owners.get(isin))}
