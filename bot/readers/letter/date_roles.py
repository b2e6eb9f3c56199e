"""Which field of the notice a date fills, given its setting."""

import re
from collections.abc import Iterator
from datetime import date
from itertools import pairwise

from bot.readers.cues import Cues, Lexicon, entry
from bot.readers.letter.passage import blank
from bot.readers.letter.setting import Setting
from bot.readers.letter.topics import TOPICS, topic_of
from bot.readers.letter.weighing import Candidate

Role = tuple[str, int]
"""A field of the notice, or one of the names below, and the weight of that reading."""

Ballots = dict[str, list[Candidate[date]]]

FIELDS = ("payment_date", "nav_date", "record_date", "ex_date", "last_trading_date", "free_exit_until")
SUPERSEDED = "superseded"
SUSPENDED_FROM = "suspended_from"
PROCEEDS = "proceeds"
ISSUED_ON = "issued_on"
EXPLAINED = "explained"
UNPLACED = "unplaced"
UNPLACED_ORDERS = "unplaced_orders"

# A date that merely stands next to the event's name is guessed; one that a verb gives to it is plain.
STRAY, GUESSED, PLAIN, DEFINED, RESCHEDULED = 1, 2, 5, 6, 7

_MEANINGS: dict[str, Role] = {
    topic: (role, weight) for topic, (role, weight) in entry("dates.meaning").items()
}
_DEFINITION = Cues("dates.definition")
_DEADLINE = Cues("dates.deadline")
_RANGE_END = Cues("dates.range_end")
_FREE = Cues("dates.free_of_charge")
_EXIT = Cues("dates.exit")
_LAST = Cues("dates.last")
_EVENT = Cues("words.event")
_LAST_OF_ITS_KIND = Cues("dates.last_of_its_kind")
_AFTER = Cues("dates.after")
_STOP = Cues("dates.stop")
_ACCEPTED = Cues("dates.accepted")
_TIME_OF_DAY = Cues("dates.time_of_day")
_SUBSCRIPTION = Cues("dates.subscription")
_EXCHANGE = Cues("dates.exchange")
_ALSO = Cues("dates.also")
_ALSO_THE_LAST = Cues("dates.also_the_last")
_BOTH_DEADLINES = Cues("dates.both_deadlines")
_UNTIL_THEN = Cues("dates.until_then")
_LEADS_ON = Cues("dates.leads_on")
_SCHEDULE = Lexicon("dates.schedule")
_AND = re.compile(r"\b(?:et|and)\b|[/&]")
_NAMES_A_DAY = re.compile(r"\b(?:date|day|jour|time|chance)\b")

_OF_THE_EVENT = (None, "event", "effect", "unnamed_effect", "event_verb", "resized", "effective_date")
_LEADING_UP = ("orders", "last_trading_date", "nav_date", "record_date")
_NEARBY = 45


def roles(setting: Setting) -> list[Role]:
    schedule = [hit.label for hit in _SCHEDULE.scan(setting.lead)]
    if schedule[-1:] == ["former"] or _is_start_of_a_move(setting, schedule):
        subject = topic_of(setting.lead, setting.earlier) or topic_of(setting.earlier)
        is_of_the_exit = _FREE.in_(setting.lead) and _EXIT.in_(setting.lead)
        return [] if subject in _LEADING_UP or is_of_the_exit else [(SUPERSEDED, 0)]
    defined = list(_defined_roles(setting.trail, setting.is_last))
    if _is_free_exit(setting):
        return [*defined, ("free_exit_until", 4), *_last_order_too(setting)]
    if defined and not _ALSO.in_(setting.trail[:_NEARBY]):
        return defined
    found = [*defined, *_led_up_to(setting, schedule)]
    is_free_until_then = _FREE.in_(setting.until_then) and _EXIT.in_(setting.until_then)
    return [*found, ("free_exit_until", 3)] if is_free_until_then else found


def _led_up_to(setting: Setting, schedule: list[str]) -> list[Role]:
    topic = setting.topic
    if _is_new_date(setting, schedule):
        topic = topic_of(setting.lead, setting.earlier) or topic_of(setting.earlier)
        if topic in (*_OF_THE_EVENT, "act") or (
            topic == "proceeds" and _EVENT.in_(setting.earlier + setting.lead)
        ):
            return [("payment_date", RESCHEDULED)]
        if topic == "orders" and _LAST.in_(setting.earlier):
            return [("last_trading_date", 4 - _narrowness(setting.earlier))]
    if topic == "orders":
        return [*_order_roles(setting)]
    if topic == "last_trading_date":
        return [(topic, 5 - _narrowness(setting.lead))]
    return [_MEANINGS[one] for one in (*_coordinated_labels(setting), topic) if one in _MEANINGS]


def _coordinated_labels(setting: Setting) -> Iterator[str]:
    """The first of "Ex-date and effective date:"."""
    for first, second in pairwise(setting.lead_topics):
        if first.label.endswith("_date") and _AND.fullmatch(setting.lead[first.end : second.start].strip()):
            yield first.label


def _defined_roles(trail: str, is_last: bool) -> Iterator[Role]:
    """For `3 May (the "Effective Date")` and "le 3 mai, dernier jour de cotation"."""
    for hit in TOPICS.scan(trail[: 2 * _NEARBY])[:1]:
        is_label = hit.label.endswith("_date") and _NAMES_A_DAY.search(trail[hit.start : hit.end])
        labels_the_next_date = trail[hit.end :].lstrip().startswith(":") or (
            not is_last and _LEADS_ON.fills(trail[hit.end :])
        )
        if is_label and not labels_the_next_date and _DEFINITION.closes(trail[: hit.start].rstrip(' «"“')):
            yield _MEANINGS[hit.label][0], DEFINED


def _is_free_exit(setting: Setting) -> bool:
    topics = [hit.label for hit in setting.lead_topics]
    is_deadline = setting.is_deadline or setting.lead.rstrip().endswith(":")
    waivers = _FREE.spans(setting.lead)
    is_waived_last = bool(waivers and topics) and waivers[-1].start >= setting.lead_topics[-1].end
    others = {"happens", "event_verb", "nav_date", *(() if is_waived_last else ("act",))}
    if not is_deadline or set(topics[-1:]) & others:
        return False
    is_prolonged = "moved" in _SCHEDULE.labels(setting.lead)
    has_own_purpose = topics or (
        _speaks_of_orders(setting.trail) and _FREE.in_(setting.earlier) and not is_prolonged
    )
    scope = setting.lead if has_own_purpose else setting.earlier + setting.lead
    if (setting.is_last or not topics) and not _UNTIL_THEN.in_(setting.trail):
        scope += setting.trail
    is_of_leaving = _EXIT.in_(scope) or (not topics and _speaks_of_orders(setting.earlier))
    return _FREE.in_(scope) and is_of_leaving and not _STOP.in_(blank(setting.lead, waivers)[-2 * _NEARBY :])


def _last_order_too(setting: Setting) -> Iterator[Role]:
    """The free exit may end with the last order: "after that date, no order will be accepted"."""
    stops_thereafter = _STOP.in_(setting.thereafter) and _speaks_of_orders(setting.thereafter)
    following = setting.trail + setting.thereafter
    is_also_the_last = _ALSO_THE_LAST.in_(following) and _speaks_of_orders(following)
    labels = {hit.label for hit in setting.lead_topics}
    is_labelled_so = "last_trading_date" in labels and _AND.search(setting.lead)
    is_free_as_well = (
        _speaks_of_orders(setting.lead) and not _FREE.in_(setting.lead) and _ALSO.in_(setting.trail[:_NEARBY])
    )
    is_said_of_both = is_free_as_well or _BOTH_DEADLINES.in_(setting.lead)
    if stops_thereafter or is_also_the_last or is_labelled_so or is_said_of_both:
        yield "last_trading_date", 3
    elif _ACCEPTED.in_(setting.lead) and _SUBSCRIPTION.in_(setting.lead):
        yield "last_trading_date", 1


def _speaks_of_orders(words: str) -> bool:
    return not TOPICS.labels(words).isdisjoint({"orders", "last_trading_date"})


def _order_roles(setting: Setting) -> Iterator[Role]:
    """Orders stopped "from 9 May" leave their last day unsaid; "from 9 May at noon" says it."""
    lead, trail = setting.lead, setting.trail
    clause = lead if "orders" in TOPICS.labels(lead) else setting.earlier + lead + trail
    is_stopped = _STOP.in_(clause) or (_AFTER.in_(lead) and _STOP.in_(trail))
    is_deadline = setting.ends_a_range or _DEADLINE.in_(lead[-_NEARBY:])
    is_after = _AFTER.in_(lead[-_NEARBY:])
    weight = 4 - _narrowness(clause)
    if _LAST.in_(lead) or (is_deadline and not is_stopped):
        yield "last_trading_date", weight
    elif _LAST_OF_ITS_KIND.in_(trail[: 2 * _NEARBY]):
        yield "last_trading_date", weight - 1
    elif is_stopped and not is_deadline:
        is_within_the_day = _TIME_OF_DAY.in_(trail[:_NEARBY]) or _TIME_OF_DAY.in_(lead[-_NEARBY:])
        yield ("last_trading_date" if is_within_the_day or is_after else SUSPENDED_FROM), weight
    elif is_after and _ACCEPTED.in_(lead):
        yield "last_trading_date", 2


def _narrowness(clause: str) -> int:
    """Subscriptions alone, or the stock exchange alone, may close before the last order is taken."""
    if _SUBSCRIPTION.in_(clause) and not _EXIT.in_(clause):
        return 3
    return 2 if _EXCHANGE.in_(clause) else 0


def _is_start_of_a_move(setting: Setting, schedule: list[str]) -> bool:
    """The first date of "postponed from 3 May to 7 June", or of "the merger of 3 May is postponed"."""
    if not schedule and [hit.label for hit in _SCHEDULE.scan(setting.earlier)[-1:]] == ["former"]:
        return bool(_SCHEDULE.labels(setting.trail) & {"new", "moved"})
    if "moved" in schedule:
        return not setting.is_last and _RANGE_END.fills(setting.trail)
    if "new" in schedule or setting.topic not in (*_OF_THE_EVENT, "nav_date", "proceeds"):
        return False
    return "moved" in _SCHEDULE.labels(setting.trail)


def _is_new_date(setting: Setting, schedule: list[str]) -> bool:
    if not schedule:
        return setting.ends_a_range and "moved" in _SCHEDULE.labels(setting.earlier)
    # "The postponement was approved on 3 May" dates the approval.
    return not any(hit.label == "act" for hit in TOPICS.scan(setting.lead[-25:]))
