"""A letter's notices, put together from what the verifier keeps of its event, funds, dates and terms."""

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import fields
from functools import partial
from itertools import pairwise

from bot.files.content import Part
from bot.readers.context import Context
from bot.readers.document import Document, Kind
from bot.readers.letter.analysis import Letter
from bot.readers.letter.dates.cut_off import propose_a_cut_off
from bot.readers.letter.dates.other_dates import account_for_dates, propose_a_vote
from bot.readers.letter.dates.timetable import FIELDS, settle_timetable
from bot.readers.letter.event.announcement import Announcement
from bot.readers.letter.event.several import Event, called_off, events_in
from bot.readers.letter.funds.name import propose_a_name
from bot.readers.letter.funds.pairing import pairs_in
from bot.readers.letter.funds.sides import Sides
from bot.readers.letter.parsing import parse
from bot.readers.letter.settling import proposal
from bot.readers.letter.terms.legs import LegTerms
from bot.readers.letter.terms.tone import Tones
from bot.readers.letter.text.passage import Passage
from bot.readers.proposals import Proposal
from bot.readers.signs import Sign
from bot.readers.verifier import Verifier
from bot.rules.findings import info
from bot.rules.forms import Leg, Notice

_COAF = re.compile(r"\bCOAF\b[^:\d]{0,30}?[ :)]+((?=[A-Z]*\d)[A-Z0-9]{8,35})\b")
# The classifier counts in points. With the three that an event's word earns, an even chance is unsure, and
# odds of nine to two are sure.
_POINTS_AT_EVEN_ODDS = 5
_SCORE_PER_POINT = 75
_MOST_POINTS = 16
_MOST_FOR_A_QUESTION = 4
_AN_EXCHANGE = Sign("exchange", 2)
_NOTHING_READ = Sign("no-terms", -8)
_NO_EVENT_NAMED = Sign("no-event-named", -3)


def notices_in(
    part: Part, context: Context, proposed: Sequence[Proposal]
) -> tuple[list[Document], list[Sign]]:
    """One notice for each event, and the signs for and against the part being a letter."""
    letter = Letter(part, context)
    if not letter.passages:
        return [], []
    announcement = Announcement(letter)
    most = _MOST_FOR_A_QUESTION if announcement.is_a_question else _MOST_POINTS
    signs = [Sign("wording", min(_POINTS_AT_EVEN_ODDS + announcement.score // _SCORE_PER_POINT, most))]
    reading = _Reading(letter, announcement, part, proposed)
    documents = reading.documents()
    has_news = announcement.is_cancelled or announcement.changes.postponement
    if not (has_news or any(map(_has_terms, documents))):
        signs.append(_NOTHING_READ)
    if any(map(_states_an_exchange, documents)):
        signs.append(_AN_EXCHANGE)
    elif not announcement.names_its_event:
        signs.append(_NO_EVENT_NAMED)
    return documents, signs


class _Reading:
    """The letter read as the event that it most likely announces."""

    def __init__(
        self, letter: Letter, announcement: Announcement, part: Part, proposed: Sequence[Proposal]
    ) -> None:
        self._letter = letter
        self._announcement = announcement
        self._part = part
        self._proposed = proposed
        event_type = announcement.event_type
        self._sides = Sides(letter, event_type)
        letter.funds.place(self._sides.plausible)
        pairs = pairs_in(letter, event_type)
        self._terms = LegTerms(letter, event_type, pairs)
        likely = [pair for pair in pairs if self._sides.is_likely(pair.old)]
        if announcement.is_cancelled:
            self._events = [called_off(letter, event_type, likely, announcement.changes.cancellation)]
        else:
            self._events = events_in(letter, event_type, likely)

    def documents(self) -> list[Document]:
        verifiers = [self._verified(event) for event in self._events]
        taken: set[Hashable] = {value for verifier in verifiers for value in verifier.values.values()}
        for verifier in verifiers:
            self._sides.account_for_the_rest(verifier, taken)
            if self._announcement.has_a_timetable:
                account_for_dates(self._letter, verifier, taken)
        return [
            self._document(verifier, event) for verifier, event in zip(verifiers, self._events, strict=True)
        ]

    def _verified(self, event: Event) -> Verifier:
        letter, announcement = self._letter, self._announcement
        verifier = Verifier(self._part.text, partial(parse, letter))
        verifier.hear(self._proposed)
        announcement.settle_type(verifier, event.event_type if event.is_own_type else None)
        announcement.settle_status(verifier)
        verifier.hear([*_coafs(letter.passages), *_issued_on(letter), *self._terms.propose_a_currency()])
        verifier.hear(propose_a_name(letter, event.pairs))
        for field in ("coaf", "issued_on", "currency", "security_name"):
            verifier.settle(field)
        if announcement.has_a_timetable:
            self._settle_dates(verifier, event)
        self._settle_legs(verifier, event)
        return verifier

    def _settle_dates(self, verifier: Verifier, event: Event) -> None:
        weighed = settle_timetable(self._letter, event.event_type, verifier, event.own, event.lead)
        if last_day := verifier.values.get("last_trading_date"):
            deadlines = weighed["last_trading_date"] + weighed["free_exit_until"]
            verifier.hear(propose_a_cut_off(self._letter, last_day, deadlines))
        verifier.hear(propose_a_vote(self._letter, verifier.values.get("payment_date")))
        verifier.settle("last_trading_time", floor=0)
        for field in ("conditional", "vote_date"):
            verifier.settle(field, report=info)

    def _settle_legs(self, verifier: Verifier, event: Event) -> None:
        """An event that is called off keeps its ISINs, by which it is found, and none of its terms."""
        for index, pair in enumerate(event.pairs):
            self._sides.settle(verifier, f"legs.{index}", pair)
        if self._announcement.is_cancelled:
            return
        tones = Tones(self._letter, event.event_type, verifier.values.get("payment_date"))
        for index, pair in enumerate(event.pairs):
            self._terms.settle(verifier, f"legs.{index}", pair, tones)
        if not event.pairs:
            self._terms.report_without_a_leg(verifier)

    def _document(self, verifier: Verifier, event: Event) -> Document:
        values = verifier.values
        legs = (
            Leg(**{field.name: values.get(f"legs.{index}.{field.name}") for field in fields(Leg)})
            for index in range(len(event.pairs))
        )
        own = {field.name: values[field.name] for field in fields(Notice) if field.name in values}
        notice = Notice(**own, legs=tuple(legs))
        return Document(
            Kind.NOTICE,
            self._part.name,
            notice,
            verifier.evidence,
            verifier.findings,
            rulings=verifier.rulings,
        )


def _has_terms(document: Document) -> bool:
    """Whether a date or an ISIN was read, or at least considered."""
    considered = {*document.evidence, *(finding.field for finding in document.findings)}
    return not considered.isdisjoint({*FIELDS, "legs", "legs.0.old_isin"})


def _states_an_exchange(document: Document) -> bool:
    """Whether a dated event gives something for the old security: another one, so many units, or cash."""
    legs = document.fields.legs if isinstance(document.fields, Notice) else ()
    return "payment_date" in document.evidence and any(
        leg.ratio or leg.price or not leg.keeps_its_isin for leg in legs
    )


def _issued_on(letter: Letter) -> Iterator[Proposal]:
    if letter.dateline and letter.written_on:
        yield proposal("issued_on", letter.written_on, letter.dateline.text, letter.dateline, "the dateline")


def _coafs(passages: list[Passage]) -> Iterator[Proposal]:
    """The reference may stand on the line below its label."""
    for above, passage in pairwise([Passage("", ""), *passages]):
        for coaf in _COAF.findall(f"{above.text[-40:]} {passage.text}"):
            yield proposal("coaf", coaf, coaf, passage, "behind its label")
