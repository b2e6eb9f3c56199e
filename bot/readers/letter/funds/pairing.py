"""Which old ISIN goes into which new one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

from bot.files.content import BLOT
from bot.readers.cues import Cues
from bot.readers.letter.analysis import Letter
from bot.readers.letter.event.wording import EventType
from bot.readers.letter.funds.arrangement import couples_in
from bot.readers.letter.funds.fund_roles import FundRoles
from bot.readers.letter.funds.mentions import Kind, Mention, Side

_RESPECTIVELY = Cues("words.respectively")
_SAME_ISIN = Cues("funds.same_isin")
_NEW_ISIN_TO_COME = Cues("funds.new_isin_to_come")

Group = tuple[list[Mention], list[Mention]]


@dataclass(frozen=True)
class Pair:
    """`rivals` are the new ISINs that remain possible where the letter does not say which."""

    old: Mention
    new: Mention | None
    rivals: tuple[Mention, ...] = ()


def pairs_in(letter: Letter, event_type: EventType) -> list[Pair]:
    """One for each old ISIN, in the order written."""
    funds = letter.funds
    olds, news = map(_distinct, _by_side(funds.isins))
    if event_type.pays_cash:
        return [Pair(old, None) for old in olds]
    if not news:
        is_kept = _keeps_its_isins(funds, event_type)
        return [Pair(old, old if is_kept else None) for old in olds]
    targets = _targets(letter, olds, news)
    return [Pair(old, targets.get(old.key), () if old.key in targets else tuple(news)) for old in olds]


def _keeps_its_isins(funds: FundRoles, event_type: EventType) -> bool:
    """A split does, unless a new ISIN is to come, or stands illegible in a scan."""
    if any(_SAME_ISIN.in_(passage.folded) for passage in funds.mentions):
        return True
    may_have_another = (
        _NEW_ISIN_TO_COME.in_(passage.folded) or BLOT * 2 in passage.text for passage in funds.mentions
    )
    return event_type.is_split and not any(may_have_another)


def _targets(letter: Letter, olds: list[Mention], news: list[Mention]) -> dict[str, Mention]:
    """The closest tie wins: a clause or a row, then a run of the list, then the letter as a whole."""
    funds = letter.funds
    isins, labels = funds.isins, funds.class_by_isin
    stated = [
        *(_by_side([isin for isin in couple if isin in isins]) for couple in couples_in(letter)),
        *_rows(isins),
        *_linked(funds, labels, olds, news),
        *(_by_side([isin for isin in (*link.old, *link.new) if isin in isins]) for link in funds.columns),
    ]
    targets: dict[str, Mention] = {}
    for group_olds, group_news in (*stated, *_sentences(isins), *_runs(isins), (olds, news)):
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


def _linked(
    funds: FundRoles, labels: dict[str, str], olds: list[Mention], news: list[Mention]
) -> Iterator[Group]:
    """A clause may name classes or funds whose ISINs stand elsewhere."""
    named: dict[tuple[Side, Kind, str], list[Mention]] = defaultdict(list)
    names = {isin.key: owner.key for isin, owner in funds.owners.items() if owner.kind is Kind.NAME}
    for side, isins in ((Side.OLD, olds), (Side.NEW, news)):
        for isin in isins:
            named[side, Kind.CLASS, labels.get(isin.key, "")].append(isin)
            named[side, Kind.NAME, names.get(isin.key, "")].append(isin)

    concerned = {isin.key for isin in olds + news}

    def meant(group: list[Mention], side: Side, kind: Kind) -> list[Mention]:
        written = [one for one in group if one.key in concerned and one.side is not side.other]
        found = [named[side, kind, one.key] for one in group if one.kind is kind]
        return written or [isins[0] for isins in found if len(isins) == 1]

    for kind in (Kind.CLASS, Kind.NAME):
        yield from (
            (meant(link.old, Side.OLD, kind), meant(link.new, Side.NEW, kind)) for link in funds.links
        )


def _sentences(isins: list[Mention]) -> Iterator[Group]:
    """A sentence that names both sides pairs them, two by two if they alternate."""
    for _, said in groupby(isins, key=lambda isin: isin.passage):
        yield from _runs(list(said))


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
