"""The letter's dates: each field's candidates gathered, given their year, and weighed."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from bot.readers.cues import Cues
from bot.readers.dates import WrittenDate, shows_month_first
from bot.readers.letter.cast import Cast
from bot.readers.letter.changes import Changes
from bot.readers.letter.date_doubts import doubtful_dates, is_rescheduled
from bot.readers.letter.date_roles import (
    EXPLAINED,
    FIELDS,
    GUESSED,
    ISSUED_ON,
    PLAIN,
    PROCEEDS,
    STRAY,
    SUPERSEDED,
    SUSPENDED_FROM,
    UNPLACED,
    UNPLACED_ORDERS,
    Ballots,
    Role,
    roles,
)
from bot.readers.letter.event import EventType, types_told
from bot.readers.letter.labels import dated_passages
from bot.readers.letter.navs import NAV_REACH
from bot.readers.letter.passage import Passage
from bot.readers.letter.setting import Setting, settings
from bot.readers.letter.weighing import Candidate, Record, heaviest
from bot.readers.letter.years import with_years
from bot.rules.findings import info

_LEFT_OVER = {None: UNPLACED, "event": UNPLACED, "orders": UNPLACED_ORDERS}

_DATELINE = Cues("dates.dateline")
_TITLED_DATELINE = Cues("dates.titled_dateline")
_COUNTERFACTUAL = Cues("dates.counterfactual")
_ILLUSTRATION = Cues("dates.illustration")
_SAME_DAY_NAV = Cues("dates.same_day_nav")
_EFFECTIVE_TODAY = Cues("dates.effective_today")
_NOT_THE_EVENT = Cues("dates.not_the_event")


def read_timetable(
    cast: Cast, announcing: Collection[Passage], kind: EventType, changes: Changes, record: Record
) -> dict[str, Any]:
    """The notice's dates, by field. A cancelled event has none, and a postponed one only its new ones.

    `announcing` are the passages that state the event: a date there with no other role is the event's.
    """
    passages = list(cast.mentions)
    ballots = with_years(list(_candidates(cast, announcing)), passages, record)
    issued_on = heaviest(ballots[ISSUED_ON])[:1]
    timetable = {ISSUED_ON: record.settle(ISSUED_ON, issued_on)}
    if changes.postponement:
        record.findings.append(info("event-postponed"))
    if changes.cancellation or changes.indefinite:
        return timetable
    ballots["payment_date"] = _event_dates(ballots, kind)
    ballots["payment_date"] += _by_reference(_EFFECTIVE_TODAY, issued_on, passages)
    if changes.postponement:
        _strike_out_the_former(ballots)
    stated = [one.value for one in ballots["payment_date"] if one.weight > GUESSED]
    ballots["payment_date"] = _not_too_early(ballots["payment_date"], ballots) or _by_elimination(ballots)
    for name in FIELDS:
        if name == "nav_date":
            ballots[name] = [one for one in ballots[name] if _may_value_the_event(one.value, timetable)]
            ballots[name] += _by_reference(_SAME_DAY_NAV, heaviest(ballots["payment_date"]), passages)
        timetable[name] = record.settle(name, _in_order(name, heaviest(ballots[name]), timetable))
    if changes.postponement and not is_rescheduled(ballots):
        record.caution("payment_date")
    if stated and timetable["payment_date"] not in stated:
        # A step that overruled the event's own date may be the one that was misread.
        record.caution(*(name for name in FIELDS if (timetable[name] or date.min) > max(stated)))
    record.caution(*doubtful_dates(timetable, ballots, announcing))
    if timetable["last_trading_date"] is None and (stops := heaviest(ballots[SUSPENDED_FROM])):
        record.findings.append(info("orders-suspended", field="last_trading_date", on=stops[0].value))
    return timetable


def _candidates(cast: Cast, announcing: Collection[Passage]) -> Iterator[tuple[str, Candidate[WrittenDate]]]:
    passages = list(cast.mentions)
    month_first = shows_month_first(passage.text for passage in passages if passage.dates)
    concerned = {isin.passage for isin in cast.isins}
    for dated in dated_passages(passages):
        passage = dated.passage
        is_of_a_bystander = bool(passage.isins) and passage not in concerned and passage not in announcing
        for written, setting in settings(dated, cast.mentions[passage]):
            if month_first and passage.is_numeric(written):
                written = replace(written, day=written.month, month=written.day)
            found = [(SUPERSEDED, 0)] if dated.is_former else _roles(setting, passage in announcing)
            if is_of_a_bystander and all(role == "last_trading_date" for role, _ in found):
                found = [(EXPLAINED, 0)]
            yield from ((role, Candidate(written, weight, passage)) for role, weight in found)


def _roles(setting: Setting, is_announcing: bool) -> list[Role]:
    if _is_dateline(setting):
        return [(ISSUED_ON, 1 if ":" in setting.lead else 2)]
    is_imagined = _ILLUSTRATION.in_(setting.earlier + setting.lead) or _COUNTERFACTUAL.in_(setting.trail)
    if is_imagined and setting.topic != "effective_date":
        return [(EXPLAINED, 0)]
    found = roles(setting) or ([("payment_date", STRAY)] if is_announcing and setting.topic is None else [])
    if all(role == "payment_date" and weight <= GUESSED for role, weight in found):
        if setting.is_of_another_deed or (not found and _is_no_event_date(setting)):
            return [(EXPLAINED, 0)]
        if found and setting.follows_an_unknown_verb:
            return [(EXPLAINED if _NOT_THE_EVENT.in_(setting.lead) else UNPLACED, 0)]
    return found or [(_LEFT_OVER.get(setting.topic, EXPLAINED), 0)]


def _is_no_event_date(setting: Setting) -> bool:
    words = setting.earlier + setting.lead + setting.trail
    return setting.topic is None and (setting.is_deadline or _NOT_THE_EVENT.in_(words))


def _is_dateline(setting: Setting) -> bool:
    stands_alone = not setting.trail.strip(" .,") or setting.trail.startswith(("   ", " |", " /"))
    is_bare = not setting.lead.strip() or _DATELINE.fills(setting.lead)
    is_titled = _TITLED_DATELINE.closes(setting.lead) and not setting.trail.strip()
    return not setting.earlier and (is_titled or (stands_alone and is_bare and not setting.lead_topics))


def _strike_out_the_former(ballots: Ballots) -> None:
    """What a sentence gives alongside the date that is dropped goes with it."""
    former = {one.value for one in ballots[SUPERSEDED]}
    renewed = [one for one in ballots["payment_date"] if one.value not in former]
    recalling = {one.passage for one in ballots["payment_date"] + ballots[SUPERSEDED] if one.value in former}
    recalling -= {one.passage for one in renewed}
    for name in FIELDS:
        ballots[name] = [one for one in ballots[name] if one.passage not in recalling]
    ballots["payment_date"] = renewed


def _event_dates(ballots: Ballots, kind: EventType) -> list[Candidate[date]]:
    if kind is EventType.MERGER:
        return list(map(_lighter_if_a_dissolution, ballots["payment_date"]))
    return ballots["payment_date"] + (ballots[PROCEEDS] if kind is EventType.LIQUIDATION else [])


def _lighter_if_a_dissolution(candidate: Candidate[date]) -> Candidate[date]:
    """The absorbed fund may be sold off before the merger, and dissolved after it."""
    is_dissolution = types_told(candidate.passage) == {EventType.LIQUIDATION}
    return replace(candidate, weight=min(candidate.weight, GUESSED)) if is_dissolution else candidate


def _not_too_early(candidates: list[Candidate[date]], ballots: Ballots) -> list[Candidate[date]]:
    """The event follows its last order and its valuation. A verb may put it just before, a label anywhere."""
    steps = [one.value for name in ("last_trading_date", "nav_date") for one in heaviest(ballots[name])]

    def is_in_time(one: Candidate[date]) -> bool:
        slack = NAV_REACH if one.weight > GUESSED else timedelta()
        return one.weight > PLAIN or all(step - one.value <= slack for step in steps)

    return list(filter(is_in_time, candidates))


def _by_elimination(ballots: Ballots) -> list[Candidate[date]]:
    """The one date, later than the rest of the timetable, that nothing explains.

    A letter that dates its valuation often leaves the event undated, so no guess is made there.
    """
    if ballots["nav_date"]:
        return []
    known = {one.value for name in (*FIELDS, ISSUED_ON, SUPERSEDED) for one in ballots[name]}
    left = [
        one for one in _not_too_early(ballots[UNPLACED], ballots) if all(one.value > day for day in known)
    ]
    return left if len({one.value for one in left}) == 1 else []


def _by_reference(cues: Cues, days: list[Candidate[date]], passages: list[Passage]) -> list[Candidate[date]]:
    """For "effective today" and "at the net asset value of the same day"."""
    saying = next((passage for passage in passages if cues.in_(passage.folded)), None)
    return [Candidate(day.value, 1, saying) for day in days] if saying else []


def _may_value_the_event(day: date, known: dict[str, date | None]) -> bool:
    if payment_date := known["payment_date"]:
        return abs(day - payment_date) <= NAV_REACH
    return day >= (known[ISSUED_ON] or day) - NAV_REACH


def _in_order(name: str, tied: list[Candidate[date]], known: dict[str, date | None]) -> list[Candidate[date]]:
    """Breaks a tie: the event follows its letter, and the other dates lead up to the event."""
    earliest = known[ISSUED_ON] or date.min
    latest = (None if name == "free_exit_until" else known.get("payment_date")) or date.max
    return [candidate for candidate in tied if earliest <= candidate.value <= latest] or tied
