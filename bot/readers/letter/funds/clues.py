"""What the mentions of an ISIN show of its part in the event: the old security, the new one, or neither."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta
from itertools import groupby

from bot.readers.cues import Cues
from bot.readers.letter.analysis import Letter
from bot.readers.letter.event.wording import EventType, types_told
from bot.readers.letter.funds.arrangement import couples_in, lists_in
from bot.readers.letter.funds.mentions import Kind, Mention
from bot.readers.letter.text.clues import around, bag, bucket, facts, topics
from bot.readers.letter.text.passage import blank
from bot.readers.letter.text.words import words_in

_BYSTANDER = Cues("funds.bystander")
_UNAFFECTED = Cues("funds.unaffected")
_LONG_AGO = timedelta(days=120)
_A_CLAUSE = 70
_MOST_MENTIONS = 6


def clues_of_isins(letter: Letter, event_type: EventType) -> dict[str, list[str]]:
    """For each ISIN, the clues of all its mentions."""
    mentions: dict[str, list[Mention]] = defaultdict(list)
    for isin in letter.funds.every(Kind.ISIN):
        if not isin.is_in_heading:
            mentions[isin.key].append(isin)
    family = "cash" if event_type.pays_cash else event_type.family
    couples = couples_in(letter)
    ranks = {isin: rank for couple in couples for isin, rank in zip(couple, ("left", "right"), strict=True)}
    lists = {isin: listed for listed in lists_in(letter) for isin in listed}
    told = {code for code, same in mentions.items() if any(types_told(isin.passage) for isin in same)}
    found = {}
    for rank, (code, same) in enumerate(mentions.items()):
        first, same = same[0], same[:_MOST_MENTIONS]
        shape = [
            f"first {rank == 0} of {bucket(len(mentions), 1, 2, 3)}",
            f"mentions {bucket(len(same), 1, 2)}",
            f"in a table {any(isin.passage.row for isin in same)}, couples in the letter {bool(couples)}",
            f"side {first.side}, stated {code in letter.funds.stated_isins}",
            f"shares its side {_shares_its_side(first, mentions)} {first.side}",
            f"named with the event {code in told}, another is {bool(told - {code})}",
            *(f"{ranks[isin]} of a couple" for isin in same if isin in ranks),
            *(
                f"{ranks[isin]} of a couple under {_last_roles(letter, isin)}"
                for isin in same
                if isin in ranks
            ),
            *(clue for isin in same for clue in _of_its_place(letter, isin, lists[isin])),
        ]
        words = [clue for isin in same for clue in _of_its_words(letter, lists[isin])]
        found[code] = [*words, *facts([family, *shape]), *(f"{family} {clue}" for clue in shape)]
    return found


def _of_its_words(letter: Letter, listed: list[Mention]) -> Iterator[str]:
    """The words around a list speak for every ISIN in it."""
    passage = listed[0].passage
    yield from around(letter.words[passage], listed[0].start, listed[-1].end, "<ISIN>")
    yield from bag("heading", (word for word in letter.words[passage] if word.end <= passage.own))
    if not passage.is_sentence and not passage.row:
        yield from (f"previous {topic}" for topic in topics(letter.neighbour(passage, -1))[-4:])


def _of_its_place(letter: Letter, isin: Mention, listed: list[Mention]) -> Iterator[str]:
    passage, funds = isin.passage, letter.funds
    owner = funds.owners.get(isin)
    yield f"here {isin.side}, placed {funds.is_placed(isin)}"
    yield f"owner {owner and owner.side}, {bucket(funds.times_named(owner), 0, 1, 2, 5)} times"
    yield "in prose" if passage.is_sentence else "in a line"
    earlier = [hit.end for hit in passage.isins if hit.end <= listed[0].start]
    later = [hit.start for hit in passage.isins if hit.start >= listed[-1].end]
    words = blank(passage.folded, [name for name in funds.mentions[passage] if name.kind is Kind.NAME])
    lead, trail = (
        words[max(earlier, default=0) : listed[0].start],
        words[listed[-1].end : min(later, default=None)],
    )
    said = {
        "a bystander": _BYSTANDER.in_(lead),
        "said before to be spared": _UNAFFECTED.in_(lead) and not earlier,
        "said after to be spared": _UNAFFECTED.in_(trail),
        "an earlier event": passage in letter.history,
        "of long ago": bool(
            passage.days and letter.written_on and max(passage.days) < letter.written_on - _LONG_AGO
        ),
        "a master": "MASTER" in topics(words_in(lead[-_A_CLAUSE:]))
        or "MASTER" in topics(words_in(trail))[:2],
        "of another change": not types_told(passage) and "CHANGE" in topics(words_in(lead)),
    }
    yield from (what for what, holds in said.items() if holds)


def _last_roles(letter: Letter, isin: Mention) -> str:
    """The two sides that were last named ahead of its table: its headings, if it has lost its grid."""
    place = letter.place[isin.passage]
    said = (
        mention
        for passage in letter.passages[max(0, place - 2) : place + 1]
        for mention in letter.funds.mentions[passage]
    )
    first = min(hit.start for hit in isin.passage.isins)
    roles = [
        role.side
        for role in said
        if role.kind is Kind.ROLE and (role.passage is not isin.passage or role.start < first)
    ]
    return (
        "its own headings" if isin.passage.row else " ".join([str(side) for side, _ in groupby(roles)][-2:])
    )


def _shares_its_side(isin: Mention, mentions: dict[str, list[Mention]]) -> str:
    """Whether another fund's ISIN is on the same side, and whether the other side has any."""
    others = [same[0] for code, same in mentions.items() if code != isin.key][:50]
    sides = {other.side for other in others}
    return f"{isin.side in sides}, others {' '.join(sorted(map(str, sides - {isin.side})))}"
