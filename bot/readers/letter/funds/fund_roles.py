"""Who is who: the fund that disappears and the fund that remains.

Defined terms, headings, verbs and position each vote on the side of a name or an ISIN. A name then passes
its side to its ISINs, and an ISIN to its name.
"""

from bisect import insort
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import dropwhile, pairwise

from bot.readers.cues import Cues
from bot.readers.letter.funds import clauses
from bot.readers.letter.funds.legal_forms import named_by_their_form
from bot.readers.letter.funds.links import Link, links_in
from bot.readers.letter.funds.listings import Listing, column_links, listings
from bot.readers.letter.funds.mentions import (
    OWN_FUND,
    Kind,
    Mention,
    Side,
    are_listed_together,
    last_of,
    mentions_in,
)
from bot.readers.letter.funds.remarks import in_remarks
from bot.readers.letter.text.passage import Passage

_DEFINED, _PLACED, _OWNED, _OWNED_FROM_ABOVE, _PRESUMED = 6, 4, 3, 2, 1

_ADDRESS = Cues("funds.address")
_ADDRESSEE = Cues("funds.addressee")


class FundRoles:
    """`owners` gives the name or role that an ISIN or class belongs to, and `classes` an ISIN's class.

    `isins` are the mentions of those that take part in the event, once `place` has been told which.
    """

    def __init__(self, passages: list[Passage], history: Container[Passage]) -> None:
        self.mentions = mentions_in(passages)
        self.links: list[Link] = []
        self.columns: list[Link] = []
        self.owners: dict[Mention, Mention] = {}
        self.classes: dict[Mention, str] = {}
        self._votes: dict[str, Counter[Side]] = defaultdict(Counter)
        self._said_here: dict[Mention, Side] = {}
        self._linked: set[Mention] = set()
        self.isins: list[Mention] = []
        self._read_passages(history)
        self.listings = listings(self.mentions, self._side_of)
        for listing in self.listings:
            self._read_listing(listing)
        self._settle_vague_links()
        self._share_sides()
        for fund in named_by_their_form(self.mentions):
            insort(self.mentions[fund.passage], fund, key=lambda one: one.start)

    def every(self, kind: Kind) -> list[Mention]:
        return [one for said in self.mentions.values() for one in said if one.kind is kind]

    def place(self, sides: Mapping[str, Side]) -> None:
        """Give the ISINs their final sides, which pass to the names of their funds."""
        self.isins = [isin for isin in self.every(Kind.ISIN) if isin.key in sides]
        has_a_new_one = Side.NEW in sides.values()
        olds: set[str] = set()
        for previous, isin in zip([None, *self.isins], self.isins, strict=False):
            # A class that keeps its ISIN is listed twice, once on each side.
            is_repeated = isin.key in olds and (not has_a_new_one or (previous and previous.key == isin.key))
            isin.side = Side.NEW if is_repeated and self._said_here.get(isin) is Side.NEW else sides[isin.key]
            if isin.side is Side.OLD:
                olds.add(isin.key)
        of_names: dict[str, set[Side | None]] = defaultdict(set)
        for isin in self.isins:
            if owner := self.owners.get(isin):
                of_names[owner.key].add(isin.side)
        # A name that merely stands above an ISIN may be another fund's.
        sole = {
            owner.key
            for isin in self.isins
            if (owner := self.owners.get(isin)) and owner.passage is isin.passage
        }
        for name in self.every(Kind.NAME):
            if (name.side is None or name.key in sole) and len(of_names[name.key]) == 1:
                (name.side,) = of_names[name.key]

    def is_placed(self, mention: Mention) -> bool:
        """Whether its own passage gives it a side."""
        return mention in self._said_here

    def times_named(self, fund: Mention | None) -> int:
        """A fund that takes part comes up again and again; a bystander, once."""
        return self._times_named[fund.key] if fund else 0

    @cached_property
    def _times_named(self) -> Counter[str]:
        return Counter(mention.key for mention in (*self.every(Kind.NAME), *self.every(Kind.ROLE)))

    @cached_property
    def class_by_isin(self) -> dict[str, str]:
        """The class that the letter first gives to each ISIN."""
        return {isin.key: label for isin, label in reversed(self.classes.items())}

    @property
    def is_linked(self) -> bool:
        """Whether some clause names both the fund that goes and the one that it goes into."""
        return any(link.old and link.new for link in self.links)

    @cached_property
    def stated_isins(self) -> set[str]:
        """Those to which wording gives a side, or to whose fund, where custom alone might have."""
        return {isin.key for isin in self.every(Kind.ISIN) if self._is_stated(isin)}

    def _is_stated(self, isin: Mention) -> bool:
        if isin in self._said_here or isin in self._linked:
            return True
        if (owner := self.owners.get(isin)) is None:
            return False
        return owner.kind is Kind.ROLE or max(self._votes[owner.key].values(), default=0) >= _OWNED

    def _vote(self, mentions: Iterable[Mention], side: Side, weight: int) -> None:
        for mention in mentions:
            if mention.kind in (Kind.ISIN, Kind.NAME):
                self._votes[mention.key][side] += weight
            if weight >= _PLACED and mention.kind is not Kind.ROLE:
                self._said_here.setdefault(mention, side)

    def _vote_on(self, link: Link) -> None:
        if link.old and link.new and link.weight >= _OWNED:
            self._linked.update(link.old, link.new)
        self._vote(clauses.parties(link.old), Side.OLD, link.weight)
        self._vote(clauses.parties(link.new), Side.NEW, link.weight)

    def _read_passages(self, history: Container[Passage]) -> None:
        fund: Mention | None = None
        share_class: Mention | None = None
        for passage, everyone in self.mentions.items():
            if passage.is_prose:
                fund = share_class = None
            remarked = set(in_remarks(passage, everyone))
            said = [one for one in everyone if one not in remarked]
            links = [] if passage in history else links_in(passage, said)
            for clause in clauses.clauses(said, links):
                self._read_clause(clause, fund, share_class)
            for link in links:
                if link.weight >= _OWNED:
                    self._vote_on(link)
            self.links += links
            self._read_gapped_clause(said, links)
            for fund_told, side in clauses.fates(passage, said):
                self._vote([fund_told], side, _PLACED)
            if passage.introduces and not _ADDRESS.in_(passage.folded):
                fund = last_of(said, Kind.NAME) or fund
                own = [one for one in said if not one.is_in_heading]
                share_class = None if passage.isins else last_of(own, Kind.CLASS) or share_class

    def _read_clause(self, clause: list[Mention], fund: Mention | None, share_class: Mention | None) -> None:
        """`fund` and `share_class` are the last ones that the lines above named."""
        for index, mention in enumerate(clause):
            before, after = clause[:index], clause[index + 1 :]
            if mention.side and clauses.is_defined_term(mention):
                self._vote(clauses.defined_by(mention, before, fund), mention.side, _DEFINED)
            elif mention.side:
                self._vote(clauses.introduced_by(mention, after), mention.side, _DEFINED)
            elif mention.kind is not Kind.NAME and (
                owner := clauses.owner_of(mention, before, after) or fund
            ):
                self.owners[mention] = owner
            if mention.kind is Kind.ISIN and (label := clauses.class_of(before, after) or share_class):
                self.classes[mention] = label.key

    def _read_gapped_clause(self, said: list[Mention], links: list[Link]) -> None:
        """In "holders of A (ISIN) will get A shares, and holders of B (ISIN) B shares", the verb serves twice."""
        if len(links) != 1 or links[0].weight < _OWNED:
            return
        old, new = links[0].old, links[0].new
        if last_of(old, Kind.ISIN) and new and all(one.kind is Kind.CLASS for one in new):
            rest = [one for one in said if one.start > new[-1].start]
            if all(one.kind in (Kind.CLASS, Kind.ISIN) for one in rest):
                self._vote([one for one in rest if one.kind is Kind.ISIN], Side.OLD, _OWNED)

    def _read_listing(self, listing: Listing) -> None:
        unsaid = [isin for isin in listing.isins if isin not in self._said_here and isin not in self._linked]
        if len(listing.sides) == 1:
            self._vote([*unsaid, *listing.names[:1]], listing.sides[0], _PLACED)
        elif unsaid == listing.isins:
            for link in column_links(listing, self.classes, self.owners, _PLACED):
                self._vote_on(link)
                self.columns.append(link)

    def _settle_vague_links(self) -> None:
        """In "A merges with B", A is absorbed by custom, unless the rest of the letter says otherwise."""
        for index, link in enumerate(self.links):
            if link.weight < _OWNED:
                olds, news = (
                    {self._side_of(one.key) for one in party} - {None} for party in (link.old, link.new)
                )
                if (olds or news) and olds <= {Side.NEW} and news <= {Side.OLD}:
                    self.links[index] = Link(link.new, link.old, link.weight)
                self._vote_on(self.links[index])

    def _share_sides(self) -> None:
        self._recognise_short_names()
        owned = [(isin, owner) for isin, owner in self.owners.items() if isin.kind is Kind.ISIN]
        owners_sides = [owner.side or self._side_of(owner.key) for _, owner in owned]
        for isin, owner in owned:
            if not self._votes[owner.key] and (side := self._side_of(isin.key)):
                self._vote([owner], side, _PRESUMED)
        self._presume_addressee()
        for (isin, owner), known in zip(owned, owners_sides, strict=True):
            if side := known or (None if self._votes[isin.key] else self._side_of(owner.key)):
                self._vote([isin], side, _OWNED if owner.passage is isin.passage else _OWNED_FROM_ABOVE)
        for mention in (*self.every(Kind.NAME), *self.every(Kind.ISIN)):
            mention.side = self._final_side(mention)
        for mention in self.every(Kind.CLASS):
            fund = self.owners.get(mention)
            mention.side = self._said_here.get(mention) or (fund.side if fund else None)

    def _recognise_short_names(self) -> None:
        """Takes "Nordic" for "Alzette Funds - Nordic", unless the other fund's name ends so too."""
        names = {name.key for name in self.every(Kind.NAME)}
        known = {name: side for name in names if (side := self._side_of(name))}
        endings: dict[str, set[Side]] = defaultdict(set)
        for name, side in known.items():
            for ending in _endings(name):
                endings[ending].add(side)
        for name in names - known.keys():
            sides = endings.get(name) or {known[ending] for ending in _endings(name) if ending in known}
            if len(sides) == 1:
                self._votes[name][min(sides)] += _PRESUMED

    def _presume_addressee(self) -> None:
        """The fund whose holders are written to is "your fund": the absorbed one, unless shown otherwise."""
        addressed = (
            mention.key
            for passage, said in self.mentions.items()
            for address in _ADDRESSEE.find(passage.folded)
            for mention in said
            if mention.kind is Kind.NAME and mention.start >= address.end()
        )
        sides = set(map(self._side_of, list(self._votes)))
        taken = (one for link in self.links if not link.new for one in link.old)
        absorbs = Side.NEW not in sides and any(one in self._said_here for one in taken)
        same_fund = [next(addressed, OWN_FUND), OWN_FUND]
        side = next(filter(None, map(self._side_of, same_fund)), Side.NEW if absorbs else Side.OLD)
        for name in (*same_fund, *self._listed_with(same_fund[0])):
            if not self._votes[name]:
                self._votes[name][side] += _PRESUMED

    def _listed_with(self, name: str) -> Iterator[str]:
        """The other funds of "to the holders of A (ISIN) and B (ISIN)"."""
        for passage, said in self.mentions.items():
            if not _ADDRESSEE.in_(passage.folded) or not passage.isins:
                continue
            for previous, fund in pairwise(dropwhile(lambda one: one.key != name, said)):
                if fund.kind is Kind.NAME:
                    if not are_listed_together(previous, fund):
                        break
                    yield fund.key

    def _side_of(self, key: str) -> Side | None:
        votes = self._votes[key]
        return None if votes[Side.OLD] == votes[Side.NEW] else votes.most_common(1)[0][0]

    def _final_side(self, mention: Mention) -> Side | None:
        """An ISIN that the new class keeps stands on both sides: each mention then has its own."""
        here, votes = self._said_here.get(mention), self._votes[mention.key]
        is_contested = here and mention.kind is Kind.ISIN and 2 * votes[here] >= votes[here.other]
        if here and (mention.passage.row or is_contested):
            return here
        return self._side_of(mention.key)


def _endings(name: str) -> list[str]:
    words = name.split()[-8:]
    return [" ".join(words[index:]) for index in range(1, len(words))]
