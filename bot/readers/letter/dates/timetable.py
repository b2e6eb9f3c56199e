"""The dates of one event. Each field goes to the day whose mentions, together, speak most for it."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from datetime import date
from typing import NamedTuple

from bot.readers.letter.analysis import Letter
from bot.readers.letter.dates.clues import clues_of_dates
from bot.readers.letter.dates.mentions import DateMention, dates_in
from bot.readers.letter.event.wording import EventType
from bot.readers.letter.scoring import Scorer, pooled
from bot.readers.letter.settling import LEAD, LIKELY, PLAUSIBLE, STATED, WORTH_SHOWING, proposal, settle
from bot.readers.letter.text.clues import facts
from bot.readers.proposals import Proposal
from bot.readers.verifier import Verifier
from bot.rules.findings import warning

DATES = Scorer("dates")
STAGES = (
    ("payment_date",),
    ("last_trading_date",),
    ("nav_date", "record_date", "ex_date", "free_exit_until"),
)
"""The fields in the order of their reading: "the day before the merger" waits for the merger's own date."""
FIELDS = tuple(field for stage in STAGES for field in stage)

# Prose also calls other things effective: a new name, a fee.
_PLAIN_IN_PROSE = 600


class Scored(NamedTuple):
    """A mention, as an answer to one field."""

    mention: DateMention
    score: int
    clues: list[str]


def scored_dates(
    letter: Letter, event_type: EventType, fields: tuple[str, ...], known: Mapping[str, date | None]
) -> dict[str, list[Scored]]:
    """For each field, the mentions that might give it, the likeliest first."""
    clues = clues_of_dates(letter, dates_in(letter, known), event_type, known)
    found = {}
    for field in fields:
        scored = (Scored(mention, DATES.score(field, own), own) for mention, own in clues.items())
        found[field] = sorted(
            (answer for answer in scored if answer.score >= WORTH_SHOWING), key=lambda answer: -answer.score
        )
    return found


def settle_timetable(
    letter: Letter,
    event_type: EventType,
    verifier: Verifier,
    own: Callable[[str, list[Scored]], list[Scored]],
    lead: int,
) -> dict[str, list[Scored]]:
    """Settle each date, and return the mentions that were weighed.

    `own` leaves out another event's. `lead` is how far a day must be ahead of its rivals.
    """
    known: dict[str, date | None] = {}
    weighed = {}
    for stage in STAGES:
        for field, scored in scored_dates(letter, event_type, stage, dict(known)).items():
            weighed[field] = own(field, scored)
            verifier.hear(_by_day(field, weighed[field]))
            _cross_check(verifier, field, known.get("payment_date"))
            _yield_to_an_incomplete_date(verifier, field, weighed[field])
            known[field] = settle(verifier, field, STATED if _has_two_labels(field, weighed[field]) else lead)
    return weighed


def _by_day(field: str, scored: list[Scored]) -> Iterator[Proposal]:
    days: dict[date, list[Scored]] = defaultdict(list)
    for answer in scored:
        if answer.mention.day:
            days[answer.mention.day].append(answer)
    for day, same in days.items():
        mention, _, clues = same[0]
        weight = pooled(answer.score for answer in same)
        yield proposal(field, day, mention.words, mention.passage, DATES.rule(field, clues), weight)


def _cross_check(verifier: Verifier, field: str, payment_date: date | None) -> None:
    if payment_date and field == "last_trading_date":
        # A plain statement that orders outlast the event is kept, for the rules to report.
        verifier.reject(
            field, "after-the-event", lambda late: late.value > payment_date and late.weight < 3 * LIKELY
        )


def _yield_to_an_incomplete_date(verifier: Verifier, field: str, scored: list[Scored]) -> None:
    """A date without a year is short of the clues that a year gives, so it wins on less."""
    incomplete = next(
        (answer for answer in scored if answer.mention.day is None and answer.score >= PLAUSIBLE), None
    )
    if incomplete and all(
        candidate.weight < incomplete.score + LEAD for candidate in verifier.candidates(field)
    ):
        verifier.reject(field, "incomplete-date", lambda _: True)
        verifier.findings.append(warning("incomplete-date", field=field, text=incomplete.mention.words))


def _has_two_labels(field: str, scored: list[Scored]) -> bool:
    """Whether the field's own label is plainly put on two days. A table's headings would tell them apart."""
    labelled, superseded = facts([f"closely labelled {field}", "for superseded"])
    days = {
        mention.day
        for mention, score, clues in scored
        if labelled in clues and superseded not in clues and not mention.passage.row
        if score >= (_PLAIN_IN_PROSE if mention.passage.is_prose else LIKELY)
    }
    return len(days) > 1
