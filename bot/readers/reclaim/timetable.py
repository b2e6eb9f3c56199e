"""A claim's dates. They keep a pattern, which places those whose own words say too little.

A trade is due a day or two after it is struck; an event pays the day after its record date; the claim follows,
and asks for a value date that is still to come.
"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from bot.readers.reclaim.date_order import IN_ORDER, pairs_out_of_order
from bot.readers.reclaim.hearing import Hearing
from bot.readers.reclaim.joint import Assignment, Group
from bot.readers.reclaim.pointers import EVEN, PLAIN, Pointer, pointer_of
from bot.readers.reclaim.prose.mentions import Shape
from bot.readers.verifier import Candidate

_TOPICS = {
    "trade_date": "trade",
    "intended_settlement_date": "trade",
    "record_date": "event",
    "payment_date": "event",
    "value_date": "demand",
}
# What two dates that stand near one another gain, by the weekdays from the first to the second.
_PAIRS = {
    ("trade_date", "intended_settlement_date"): {0: -3, 1: 6, 2: 6, 3: 4},
    ("record_date", "payment_date"): {0: -2, 1: 6, 2: 4, 3: 4},
}
_NEAR = 300
_IN_COMPANY = 2
_STILL_TO_COME = 3
_OUT_OF_ORDER = -5
_FURTHEST_BEHIND = 9
_SATURDAY = 5


def settle_dates(hearing: Hearing) -> None:
    """All at once, since each tells on the others."""
    hearing.hear(_by_their_company(hearing))
    in_a_demand = {
        candidate.value
        for candidate in hearing.verifier.candidates("value_date")
        if candidate.proposal.proposer == "timetable"
        and candidate.value > (hearing.voices[pointer_of(candidate).age].written_on or date.min)
    }
    _prefer_a_day_to_come(hearing)
    for field in IN_ORDER:
        # A new mail asks for a new value date as a matter of course. It seldom changes the past.
        hearing.put_newest_first(field, EVEN + 1 if field == "value_date" else PLAIN + 2)
    hearing.settle_together(Group(IN_ORDER, lambda days: _harmony(days, in_a_demand), "out-of-order"))


def _prefer_a_day_to_come(hearing: Hearing) -> None:
    """A chaser recalls the value dates that were missed, and asks for another."""
    candidates = hearing.verifier.candidates("value_date")
    asked = [pointer_of(candidate) for candidate in candidates if candidate.weight >= PLAIN]
    ages = {pointer.age for pointer in asked if "to_come" in pointer.traits}
    hearing.verifier.reject(
        "value_date",
        "superseded",
        lambda candidate: pointer_of(candidate).age in ages and "to_come" not in pointer_of(candidate).traits,
    )


def _by_their_company(hearing: Hearing) -> Iterator[Pointer]:
    """Each date for any field that its words leave open, at a weight that only the pattern can make enough."""
    for voice in (voice for voice in hearing.voices if voice.is_claimants and voice.age not in hearing.forms):
        for weighed in voice.weighed:
            if weighed.mention.shape is not Shape.DATE or weighed.weights["other"] > EVEN:
                continue
            company = hearing.company(voice, weighed.mention)
            for field, topic in _TOPICS.items():
                is_out_of_place = field == "value_date" and topic not in company
                own = max(weighed.weights[field], 0)
                behind = max(weighed.weights.values()) - own
                if behind <= _FURTHEST_BEHIND and not is_out_of_place:
                    weight = own - behind // 3 + _IN_COMPANY * (topic in company)
                    pointer = voice.point_at(weighed, field)
                    yield replace(
                        pointer, proposer="timetable", rule="order-of-dates", weight=min(weight, EVEN)
                    )


def _harmony(days: Assignment, in_a_demand: set[date]) -> int:
    score = _OUT_OF_ORDER * pairs_out_of_order({field: days[field].value for field in days})
    for (first, second), gains in _PAIRS.items():
        if first in days and second in days:
            gain = gains.get(_weekdays_between(days[first].value, days[second].value), 0)
            is_unnamed = first == "record_date" and days[first].weight < EVEN
            if is_unnamed and gain < max(gains.values()):
                # Much happens in the days before a payment. With no word for it, only its eve is the record date.
                gain = min(gain, 0)
            score += gain if _are_near(days[first], days[second]) else min(gain, 1)
    if (asked := days.get("value_date")) and asked.value in in_a_demand:
        score += _STILL_TO_COME * all(day.value < asked.value for day in days.values() if day is not asked)
    return score


def _are_near(first: Candidate, second: Candidate) -> bool:
    one, other = pointer_of(first), pointer_of(second)
    return one.age == other.age and abs((one.start or 0) - (other.start or 0)) < _NEAR


def _weekdays_between(first: date, second: date) -> int:
    """Minus one if they are out of order, or more than a week apart."""
    days = range(first.toordinal() + 1, second.toordinal() + 1)
    if first > second or len(days) > 7:
        return -1
    return sum(date.fromordinal(day).weekday() < _SATURDAY for day in days)
