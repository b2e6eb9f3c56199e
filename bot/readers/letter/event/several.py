"""A letter that announces several events: which share classes and which dates belong to each."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import pairwise

from bot.readers.letter.analysis import Letter
from bot.readers.letter.dates.timetable import Scored, scored_dates
from bot.readers.letter.event.subjects import Subjects
from bot.readers.letter.event.wording import EventType
from bot.readers.letter.funds.pairing import Pair
from bot.readers.letter.settling import LEAD, LIKELY, PLAUSIBLE, STATED
from bot.readers.letter.text.passage import Passage

_OF_AN_EVENT = 300
_LEAST_GAP = timedelta(days=5)


@dataclass(frozen=True)
class Event:
    """One event of a letter. `day` is set, and `is_own_type` may be, only where the letter has several."""

    event_type: EventType
    pairs: list[Pair]
    day: date | None = None
    is_own_type: bool = False
    other_days: frozenset[date] = frozenset()
    lead: int = LEAD
    foreign: frozenset[tuple[Passage, int]] = field(default=frozenset(), repr=False)

    def own(self, name: str, scored: list[Scored]) -> list[Scored]:
        """Less the dates given for other funds, and those that lie nearer to another event than a rival does."""
        if not (day := self.day):
            return scored
        if name == "payment_date":
            return [
                answer._replace(score=max(answer.score, LIKELY))
                for answer in scored
                if answer.mention.day == day
            ]
        kept = [
            answer for answer in scored if (answer.mention.passage, answer.mention.start) not in self.foreign
        ]
        nearer = [
            answer for answer in kept if answer.mention.day and self._is_nearest(answer.mention.day, day)
        ]
        return (
            nearer
            if any(answer.score >= PLAUSIBLE for answer in nearer) or name != "free_exit_until"
            else kept
        )

    def _is_nearest(self, step: date, day: date) -> bool:
        return all(abs(step - day) <= abs(step - other) for other in self.other_days)


def events_in(letter: Letter, event_type: EventType, pairs: list[Pair]) -> list[Event]:
    """One event, unless each share class is tied to an effective date or a type, and these differ."""
    if len(pairs) < 2:
        return [Event(event_type, pairs)]
    subjects = Subjects(letter, pairs)
    scored = scored_dates(letter, event_type, ("payment_date",), {})["payment_date"]
    days = _day_of_each(pairs, scored, subjects)
    groups: dict[tuple[date | None, EventType], list[Pair]] = defaultdict(list)
    for pair in pairs:
        groups[days[pair], subjects.type_of(pair, event_type)].append(pair)
    effective = set(days.values())
    if len(groups) == 1 or (len(effective) > 1 and not _are_distinct(effective, groups.values(), subjects)):
        plain = _days_scoring(STATED, scored)
        are_apart = bool(plain) and max(plain) - min(plain) >= _LEAST_GAP
        # Which fund has which timetable is not shown, so a date that has a serious rival is left to a person.
        may_be_several = are_apart and len(set(map(subjects.fund_of, pairs))) > 1
        return [Event(event_type, pairs, lead=STATED if may_be_several else LEAD)]
    return [
        Event(
            own_type,
            own,
            day,
            is_own_type=own_type is not event_type,
            other_days=frozenset(filter(None, effective - {day})),
            foreign=frozenset(subjects.dates_of_others(own)),
        )
        for (day, own_type), own in groups.items()
    ]


def called_off(
    letter: Letter, event_type: EventType, pairs: list[Pair], cancellation: Passage | None
) -> Event:
    """Only the funds that the cancellation names, if it names some. The others' ISINs are then left to a person."""
    named = Subjects(letter, pairs).pairs_named_in(cancellation) if cancellation else set()
    return Event(event_type, [pair for pair in pairs if pair in named or not named])


def _day_of_each(pairs: list[Pair], scored: list[Scored], subjects: Subjects) -> dict[Pair, date | None]:
    """The likeliest effective date that is given for it. The others share the one date that is given for none."""
    days: dict[Pair, date | None] = {}
    for mention, score, _ in scored:
        if mention.day and score >= _OF_AN_EVENT:
            days = dict.fromkeys(subjects.pairs_of(mention), mention.day) | days
    general = _days_scoring(_OF_AN_EVENT, scored).difference(days.values())
    return dict.fromkeys(pairs, general.pop() if len(general) == 1 else None) | days


def _days_scoring(least: int, scored: list[Scored]) -> set[date]:
    return {mention.day for mention, score, _ in scored if mention.day and score >= least}


def _are_distinct(days: set[date | None], groups: Iterable[list[Pair]], subjects: Subjects) -> bool:
    """Each event has a date and funds of its own. Days that follow each other are steps of one event."""
    funds = [set(map(subjects.fund_of, pairs)) for pairs in groups]
    are_apart = all(later - earlier >= _LEAST_GAP for earlier, later in pairwise(sorted(filter(None, days))))
    return None not in days and are_apart and sum(map(len, funds)) == len(set().union(*funds))
