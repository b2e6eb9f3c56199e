"""Which old ISIN goes into which new one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

from bot.files.content import BLOT
from bot.readers.cues import Cues
from bot.readers.letter.cast import Cast
from bot.readers.letter.event import EventType, types_told
from bot.readers.letter.figures import figures_in
from bot.readers.letter.mentions import OWN_FUND, Kind, Mention, Side

_RESPECTIVELY = Cues("words.respectively")
_ENUMERATION = Cues("funds.enumeration")
_SAME_ISIN = Cues("funds.same_isin")
_NEW_ISIN_TO_COME = Cues("funds.new_isin_to_come")

Group = tuple[list[Mention], list[Mention]]


@dataclass(frozen=True)
class Pair:
    """`rivals` are the new ISINs that remain possible where the letter does not say which."""

    old: Mention | None
    new: Mention | None
    rivals: tuple[str, ...] = ()


def pairs_in(cast: Cast, kind: EventType) -> list[Pair]:
    isins = cast.isins if kind is EventType.MERGER else _of_the_funds_named(cast, kind)
    if kind is EventType.LIQUIDATION:
        return [Pair(old, None) for old in _distinct(isins)]
    news = _distinct(one for one in isins if one.side is Side.NEW)
    olds = _distinct(one for one in isins if one.side is Side.OLD)
    unplaced = _distinct(one for one in isins if one.side is None)
    if kind.is_split:
        olds = _distinct(one for one in isins if one.side is not Side.NEW)
        if not news and (
            renumbered := _by_their_counts(cast, olds, kind)
            or _in_succession(cast, olds)
            or _by_their_subjects(cast, olds)
        ):
            return [renumbered]
        if not (olds and news):
            is_renumbered = any(_NEW_ISIN_TO_COME.in_(passage.folded) for passage in cast.mentions)
            # In a scan, the other ISIN may be there and illegible.
            is_blotted = any(BLOT * 2 in passage.text for passage in cast.mentions)
            is_kept = keeps_its_isins(cast) or not (is_renumbered or is_blotted)
            return [Pair(one, one if is_kept else None) for one in olds] or [
                Pair(one if is_kept else None, one) for one in news
            ]
    elif not olds and (news or len(unplaced) == 1):
        olds = unplaced
    elif not news and len(unplaced) in (1, len(olds)):
        news = unplaced
    if not olds:
        return [Pair(None, new) for new in news]
    if not news and keeps_its_isins(cast):
        return [Pair(old, old) for old in olds]
    targets = _targets(cast, isins, olds, news)
    rivals = tuple(new.key for new in news[:10])
    return [Pair(old, targets.get(old.key), () if old.key in targets else rivals) for old in olds]


def keeps_its_isins(cast: Cast) -> bool:
    return any(_SAME_ISIN.in_(passage.folded) for passage in cast.mentions)


def _of_the_funds_named(cast: Cast, kind: EventType) -> list[Mention]:
    """Less the ISINs of a fund that only comes up in a sentence about something else."""
    told = {passage for passage in cast.mentions if not passage.is_sentence or types_told(passage)}
    if not any(isin.passage in told for isin in cast.isins):
        return cast.isins
    names = {OWN_FUND, *(one.key for passage in told for one in cast.mentions[passage])}

    def is_a_stranger(isin: Mention) -> bool:
        owner = cast.owners.get(isin)
        has_no_side = isin.side is None or kind is EventType.LIQUIDATION
        return bool(owner and owner.kind is Kind.NAME and owner.key not in names and has_no_side)

    return [isin for isin in cast.isins if isin.passage in told or not is_a_stranger(isin)]


def _by_their_counts(cast: Cast, isins: list[Mention], kind: EventType) -> Pair | None:
    """In "for 250 shares (ISIN), 1 share (ISIN)", a split goes to the greater number."""
    if len(isins) != 2 or (passage := isins[0].passage) is not isins[1].passage:
        return None
    counts = [one for one in figures_in({passage: cast.mentions[passage]})[passage] if one.counts_units]
    if len(counts) != 2 or not counts[0].end < isins[0].start < counts[1].start < isins[1].start:
        return None
    grows = counts[0].values < counts[1].values
    return Pair(isins[0], isins[1]) if grows == (kind is EventType.SPLIT) else Pair(isins[1], isins[0])


def _in_succession(cast: Cast, isins: list[Mention]) -> Pair | None:
    """Two ISINs of one sentence that are neither two classes nor two funds are the old code and the new."""
    if len(isins) != 2 or isins[0].passage is not isins[1].passage or keeps_its_isins(cast):
        return None
    first, second = isins
    if first.side is None and second.side is Side.OLD:
        return Pair(second, first)
    is_a_list = _ENUMERATION.fills(first.passage.folded[first.end : second.start].strip(" (),;/") or "et")
    are_apart = cast.owners.get(first) is not cast.owners.get(second) or second in cast.classes
    return None if is_a_list or are_apart else Pair(first, second)


def _by_their_subjects(cast: Cast, isins: list[Mention]) -> Pair | None:
    """One ISIN is the old units', and the other ends a sentence that speaks only of the new ones."""
    if [one.side for one in isins] != [Side.OLD, None] or keeps_its_isins(cast):
        return None
    old, other = isins
    roles = {one.side for one in cast.mentions[other.passage] if one.kind is Kind.ROLE}
    return Pair(old, other) if roles == {Side.NEW} else None


def _targets(
    cast: Cast, isins: list[Mention], olds: list[Mention], news: list[Mention]
) -> dict[str, Mention]:
    """The closest tie wins: a clause or a row, then a run of the list, then the letter as a whole."""
    labels = cast.class_by_isin
    stated = [
        *_rows(isins),
        *_linked(cast, labels, olds, news),
        *((one.old, one.new) for one in cast.columns),
    ]
    targets: dict[str, Mention] = {}
    for group_olds, group_news in (*stated, *_runs(isins), (olds, news)):
        for old, new in _matched(_distinct(group_olds), _distinct(group_news), labels):
            targets.setdefault(old.key, new)
    return targets


def _matched(
    olds: list[Mention], news: list[Mention], labels: dict[str, str]
) -> Iterator[tuple[Mention, Mention]]:
    if len(news) == 1:
        yield from ((old, news[0]) for old in olds)
        return
    by_label: dict[str | None, list[Mention]] = defaultdict(list)
    for new in news:
        by_label[labels.get(new.key)].append(new)
    twins = {
        old: same[0] for old in olds if old.key in labels and len(same := by_label[labels[old.key]]) == 1
    }
    is_respective = any(_RESPECTIVELY.in_(old.passage.folded) for old in olds[:1])
    if len(olds) == len(news) and (is_respective or not twins):
        yield from zip(olds, news, strict=True)
        return
    yield from twins.items()
    taken = set(twins.values())
    left_olds, left_news = (
        [old for old in olds if old not in twins],
        [new for new in news if new not in taken],
    )
    if len(left_olds) == len(left_news):
        yield from zip(left_olds, left_news, strict=True)


def _rows(isins: list[Mention]) -> Iterator[Group]:
    """A row that leaves its new ISIN blank shares the merged cell above."""
    above: list[Mention] = []
    for row, group in groupby(isins, key=lambda isin: isin.passage.row):
        olds, news = _by_side(list(group))
        above = news if olds and news else above if row and olds else []
        if row:
            yield olds, above


def _linked(cast: Cast, labels: dict[str, str], olds: list[Mention], news: list[Mention]) -> Iterator[Group]:
    """A clause may name classes or funds whose ISINs stand elsewhere."""
    named: dict[tuple[Side, Kind, str], list[Mention]] = defaultdict(list)
    funds = {isin.key: owner.key for isin, owner in cast.owners.items() if owner.kind is Kind.NAME}
    for side, isins in ((Side.OLD, olds), (Side.NEW, news)):
        for isin in isins:
            named[side, Kind.CLASS, labels.get(isin.key, "")].append(isin)
            named[side, Kind.NAME, funds.get(isin.key, "")].append(isin)

    concerned = {isin.key for isin in olds + news}

    def meant(group: list[Mention], side: Side, kind: Kind) -> list[Mention]:
        written = [one for one in group if one.key in concerned and one.side is not side.other]
        found = [named[side, kind, one.key] for one in group if one.kind is kind]
        return written or [isins[0] for isins in found if len(isins) == 1]

    for kind in (Kind.CLASS, Kind.NAME):
        yield from ((meant(link.old, Side.OLD, kind), meant(link.new, Side.NEW, kind)) for link in cast.links)


def _runs(isins: list[Mention]) -> Iterator[Group]:
    """Several mergers in a row, each with its old ISINs and its new ones."""
    runs = [
        list(run) for _, run in groupby(_distinct(one for one in isins if one.side), key=lambda one: one.side)
    ]
    if len(runs) % 2 == 0:
        yield from (_by_side(first + second) for first, second in zip(runs[::2], runs[1::2], strict=True))


def _by_side(isins: list[Mention]) -> Group:
    return [one for one in isins if one.side is Side.OLD], [one for one in isins if one.side is Side.NEW]


def _distinct(isins: Iterable[Mention]) -> list[Mention]:
    first: dict[str, Mention] = {}
    for isin in isins:
        first.setdefault(isin.key, isin)
    return list(first.values())
