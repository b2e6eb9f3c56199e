"""Several notices about one event make one record.

The CSD's message outranks a CA-Form, and that a letter. Then a definitive notice outranks a preliminary one,
and a later notice an earlier one. The order in which they arrive settles only what nothing else does.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from datetime import date, timedelta
from typing import Any, TypeVar

from bot.rules.findings import Finding, warning
from bot.rules.forms import Leg, Notice, Source, Status
from bot.rules.notice import FUND_EVENTS

# A postponement moves an event by weeks or months. Further apart, it is another event on the same fund.
_LONGEST_POSTPONEMENT = timedelta(days=270)
_TIMETABLE = (
    "nav_date",
    "ex_date",
    "record_date",
    "last_trading_date",
    "last_trading_time",
    "free_exit_until",
)
_MUST_AGREE = ("payment_date", "record_date", "last_trading_date", "currency")
_LEGS_MUST_AGREE = ("new_isin", "ratio", "price")

Form = TypeVar("Form", Notice, Leg)


@dataclass(frozen=True)
class Received:
    """`postpones` is set for a notice that puts the event off, whether or not it names the new date."""

    notice: Notice
    on: date
    postpones: bool = False

    @property
    def dated(self) -> date:
        """Its own date, or else the day on which it came."""
        return self.notice.issued_on or self.on


def isins(notice: Notice) -> set[str]:
    return {leg.old_isin for leg in notice.legs if leg.old_isin}


def is_about(notice: Notice, event: Notice, earlier: Sequence[Notice]) -> bool:
    """Whether a notice belongs to the event that the `earlier` notices make up."""
    if notice.coaf and notice.coaf in {event.coaf, *(one.coaf for one in earlier)}:
        return True
    if not _may_be_one_type(notice.event_type, event.event_type) or not isins(notice) & isins(event):
        return False
    # Each share class has a COAF of its own, so only another one on the same class means another event.
    if notice.coaf and any(one.coaf and isins(one) & isins(notice) for one in earlier):
        return False
    if not notice.payment_date or not event.payment_date:
        return True
    if notice.payment_date in {event.payment_date, *(one.payment_date for one in earlier)}:
        return True
    relaunched = event.status is Status.CANCELLED and notice.status is Status.ACTIVE
    near = abs(notice.payment_date - event.payment_date) <= _LONGEST_POSTPONEMENT
    return notice.event_type in FUND_EVENTS and near and not relaunched


def by_authority(received: Sequence[Received]) -> list[int]:
    """The notices' positions, from the one that counts least to the one that counts most."""

    def rank(position: int) -> tuple[int, bool, date]:
        notice = received[position].notice
        return _authority(notice), bool(notice.definitive), received[position].dated

    return sorted(range(len(received)), key=rank)


def join(received: Sequence[Received]) -> tuple[Notice, list[Finding]]:
    """The event that the notices make up, and where a lesser source disagrees with it."""
    if not received:
        return Notice(), []
    in_order = [received[position] for position in by_authority(received)]
    ranked = [one.notice for one in in_order]
    # Share classes keep their order of arrival, because corrections name them by position.
    legs = {leg.old_isin: Leg() for one in received for leg in one.notice.legs}
    event = ranked[0]
    for one in in_order:
        event = _overlay(_without_old_timetable(event, one), one.notice)
        for leg in one.notice.legs:
            legs[leg.old_isin] = _joined_leg(legs[leg.old_isin], leg)
    withdrawals = [notice for notice in ranked if notice.status is Status.CANCELLED]
    withdrawn = {isin for notice in withdrawals for isin in isins(notice)}
    # A letter speaks for the whole event; a CA-Form or a message, for its own share class.
    cancelled = bool(withdrawals) and (
        withdrawn >= set(legs) - {None} or any(_is_general(one) for one in withdrawals)
    )
    if not cancelled:
        legs |= {isin: replace(legs[isin], withdrawn=True) for isin in withdrawn}
    if event.event_type == "OTHR" and any(notice.event_type == "MRGR" for notice in ranked):
        event = replace(event, event_type="MRGR")
    event = replace(event, legs=tuple(legs.values()), status=Status.CANCELLED if cancelled else Status.ACTIVE)
    event = replace(event, conditional=_awaits_its_vote(received, event.vote_date))
    latest_of_source = {notice.source: notice for notice in ranked}
    lesser = [notice for source, notice in latest_of_source.items() if source is not event.source]
    conflicts = [conflict for notice in lesser for conflict in _conflicts(event, notice)]
    latest = max(reversed(received), key=lambda arrival: arrival.dated)
    if cancelled and latest.notice.status is Status.ACTIVE:
        conflicts.append(warning("announced-again", field="status"))
    if withdrawals and not cancelled:
        conflicts.append(warning("class-withdrawn", field="status", isins=sorted(withdrawn)))
    return event, conflicts


def priced_on(received: Sequence[Received]) -> date | None:
    """When a price for the fractions first came out."""
    pricing = (one for one in received if any(leg.fraction_price or leg.new_nav for leg in one.notice.legs))
    return min((arrival.dated for arrival in pricing), default=None)


def _awaits_its_vote(received: Sequence[Received], vote_date: date | None) -> bool:
    """A CA-Form or a message has no place for the condition, so its silence lifts it only after the vote."""
    conditioned = [arrival.dated for arrival in received if arrival.notice.conditional]
    if not conditioned or vote_date is None:
        return bool(conditioned)
    last_in_doubt = max(vote_date, *conditioned)
    return not any(arrival.dated > last_in_doubt and not arrival.postpones for arrival in received)


def _may_be_one_type(one: str | None, other: str | None) -> bool:
    """Some CSDs announce a fund merger as "other"."""
    return one == other or {one, other} == {"MRGR", "OTHR"}


def _is_general(notice: Notice) -> bool:
    return notice.source is Source.LETTER or not isins(notice)


def _authority(notice: Notice) -> int:
    return list(Source).index(notice.source)


def _overlay(base: Form, top: Form) -> Form:
    stated = {one.name: value for one in fields(top) if (value := getattr(top, one.name)) is not None}
    return replace(base, **stated)


def _without_old_timetable(event: Notice, received: Received) -> Notice:
    """The dates that led up to one payment date say nothing of another."""
    new_date = received.notice.payment_date
    moved = event.payment_date not in {None, new_date} if new_date else received.postpones
    blank: dict[str, Any] = dict.fromkeys(("payment_date", *_TIMETABLE))
    return replace(event, **blank) if moved else event


def _joined_leg(known: Leg, leg: Leg) -> Leg:
    """An illustration never displaces a firm ratio, nor lends it its NAVs."""
    figures: dict[str, Any] = dict.fromkeys(("ratio", "indicative", "old_nav", "new_nav"))
    if leg.indicative and known.indicative is False:
        leg = replace(leg, **figures)
    elif leg.ratio is not None and known.indicative is not False:
        known = replace(known, **figures)
    return _overlay(known, leg)


def _conflicts(event: Notice, lesser: Notice) -> Iterator[Finding]:
    pairs = [(name, getattr(event, name), getattr(lesser, name)) for name in _MUST_AGREE]
    theirs = {leg.old_isin: leg for leg in lesser.legs}
    for index, leg in enumerate(event.legs):
        if other := theirs.get(leg.old_isin):
            names = [name for name in _LEGS_MUST_AGREE if not (name == "ratio" and other.indicative)]
            pairs += [(f"legs.{index}.{name}", getattr(leg, name), getattr(other, name)) for name in names]
    for field, kept, other_value in pairs:
        if kept is not None and other_value is not None and kept != other_value:
            yield warning("sources-conflict", field=field, kept=kept, other=other_value, source=lesser.source)
