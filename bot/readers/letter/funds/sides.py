"""The part that each ISIN takes in the event: it goes, it is received, or it only stands by."""

from collections.abc import Container, Hashable, Iterator

from bot.readers.letter.analysis import Letter
from bot.readers.letter.event.wording import EventType
from bot.readers.letter.funds.arrangement import Couple, couples_in, lists_in, peers_in
from bot.readers.letter.funds.clues import clues_of_isins
from bot.readers.letter.funds.mentions import Kind, Mention, Side
from bot.readers.letter.funds.pairing import Pair
from bot.readers.letter.scoring import Scorer, against_the_rest, pooled
from bot.readers.letter.settling import LIKELY, PLAUSIBLE, proposal, settle
from bot.readers.letter.text.clues import topics
from bot.readers.verifier import Sighting, Verifier
from bot.rules.findings import Finding, warning

ISINS = Scorer("isins")

# How much likelier a couple is to be an old ISIN and its new one, than any other two.
_FACING = 300

_Scores = dict[str, dict[Side, int]]


class Sides:
    """The odds of each ISIN on each side.

    Those that are `plausible` on one are paired, so that a doubt on one ISIN does not shift the others' pairs.
    Only a likely one is then given.
    """

    def __init__(self, letter: Letter, event_type: EventType) -> None:
        self._letter = letter
        self._clues = clues_of_isins(letter, event_type)
        scores = {
            isin: {side: ISINS.score(side, clues) for side in Side} for isin, clues in self._clues.items()
        }
        couples = [] if event_type.pays_cash else couples_in(letter)
        couples = [couple for couple in couples if couple[0].key != couple[1].key]
        self._odds = {isin: against_the_rest(own) for isin, own in _jointly(letter, scores, couples).items()}
        best = {isin: max(Side, key=odds.__getitem__) for isin, odds in self._odds.items()}
        self.plausible = {isin: side for isin, side in best.items() if self._odds[isin][side] >= PLAUSIBLE}
        if not (event_type.pays_cash or event_type.is_split) and self._hide_a_new_isin(couples):
            self.plausible = {}

    def _hide_a_new_isin(self, couples: list[Couple]) -> bool:
        """Several ISINs, of which none is plainly new, likely include a new one unless they are one fund's."""
        funds = self._letter.funds
        if len(self._odds) < 2 or any(odds[Side.NEW] >= LIKELY for odds in self._odds.values()):
            return False
        owners = {isin.key: owner.key for isin, owner in funds.owners.items() if isin.key in self._odds}
        if not funds.stated_isins and len(set(owners.values())) > 1:
            return True
        if Side.NEW in self.plausible.values():
            return False
        olds = self.plausible.keys()
        are_listed = any(olds <= {isin.key for isin in listed} for listed in lists_in(self._letter))
        are_of_one_fund = len({owners[isin] for isin in olds & owners.keys()}) < 2
        return len(olds) > 1 and (
            bool(couples) or not (are_listed or are_of_one_fund or olds <= funds.stated_isins)
        )

    def is_likely(self, isin: Mention) -> bool:
        return self._odds[isin.key][self.plausible[isin.key]] >= LIKELY

    def settle(self, verifier: Verifier, leg: str, pair: Pair) -> None:
        """A leg's two ISINs. Several possible new ones leave that field empty."""
        for field, isins in (("old_isin", [pair.old]), ("new_isin", pair.rivals or [pair.new])):
            for isin in filter(None, isins):
                side = self.plausible[isin.key]
                rule = ISINS.rule(side, self._clues[isin.key])
                weight = 0 if pair.rivals and field == "new_isin" else self._odds[isin.key][side]
                verifier.hear([proposal(f"{leg}.{field}", isin.key, isin.text, isin.passage, rule, weight)])
            settle(verifier, f"{leg}.{field}")

    def account_for_the_rest(self, verifier: Verifier, elsewhere: Container[Hashable]) -> None:
        """List the ISINs that may take part and are in no leg. Those `elsewhere` are another notice's."""
        legs = {field.rpartition(".")[0] for field in verifier.values if field.endswith("old_isin")}
        is_whole = bool(legs) and all(f"{leg}.new_isin" in verifier.values for leg in legs)
        verifier.account_for(self._sightings(elsewhere, is_whole), "unplaced-isins", _unplaced)

    def _sightings(self, elsewhere: Container[Hashable], is_whole: bool) -> Iterator[Sighting]:
        """The receiving fund may list more classes than the old ones go into, unless an old one is in doubt."""
        doubts_an_old_one = any(PLAUSIBLE <= odds[Side.OLD] < LIKELY for odds in self._odds.values())
        for isin in self._letter.funds.every(Kind.ISIN):
            reason = "another-event" if isin.key in elsewhere else self._why_it_stands_by(isin)
            if is_whole and not doubts_an_old_one and self.plausible.get(isin.key) is Side.NEW:
                reason = reason or "takes-no-part"
            yield Sighting(isin.key, isin.text, isin.passage.where, reason)

    def _why_it_stands_by(self, isin: Mention) -> str | None:
        odds = self._odds.get(isin.key)
        if not self.plausible or odds is None or max(odds.values()) >= PLAUSIBLE:
            return None
        if isin.passage in self._letter.history:
            return "earlier-event"
        return "master-fund" if "MASTER" in topics(self._letter.words[isin.passage]) else "takes-no-part"


def _jointly(letter: Letter, scores: _Scores, couples: list[Couple]) -> _Scores:
    """A column shares its mean score, and each ISIN of a couple gains the side opposite to the other's."""
    shared = dict(scores)
    for column in peers_in(letter, couples):
        mean = {side: sum(scores[isin.key][side] for isin in column) // len(column) for side in Side}
        shared.update((isin.key, mean) for isin in column)
    joint = dict(shared)
    for isin, other in (*couples, *(couple[::-1] for couple in couples)):
        own, theirs = shared[isin.key], shared[other.key]
        alone = pooled([0, *theirs.values()])
        joint[isin.key] = {
            side: own[side] + pooled([0, theirs[side], theirs[side.other] + _FACING]) - alone for side in Side
        }
    return joint


def _unplaced(code: str, values: list[str], places: list[str]) -> Finding:
    return warning(code, field="legs", isins=values, places=places)
