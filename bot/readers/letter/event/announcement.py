"""What a letter announces: whether it is a notice at all, of which type of event, and whether that stands."""

from functools import cached_property

from bot.readers.cues import Cues
from bot.readers.letter.analysis import Letter
from bot.readers.letter.event.changes import changes_in
from bot.readers.letter.event.clues import clues_of_the_event
from bot.readers.letter.event.wording import EventType, events_named
from bot.readers.letter.scoring import Scorer
from bot.readers.letter.settling import LEAD, LIKELY, STATED, proposal
from bot.readers.letter.text.passage import Passage
from bot.readers.verifier import Verifier
from bot.rules.findings import info, warning
from bot.rules.forms import Status

NOTICE = "notice"
CANCELLED = "cancelled"
EVENT = Scorer("event")

_ASKS_US = Cues("events.asks_us")
_A_NOTE = 15


class Announcement:
    """The scores of a whole letter."""

    def __init__(self, letter: Letter) -> None:
        self.letter = letter
        self.changes = changes_in(letter.passages)
        self.clues = clues_of_the_event(letter, self.changes)

    @property
    def score(self) -> int:
        """That the letter announces an event."""
        return EVENT.score(NOTICE, self.clues)

    @cached_property
    def event_type(self) -> EventType:
        """The likeliest, under which the rest is read even if it is too doubtful to be given."""
        return max(EventType, key=self._type_scores.__getitem__)

    @property
    def names_its_event(self) -> bool:
        """Whether some passage speaks of an event as a fact, and not as history."""
        return bool(
            events_named(passage for passage in self.letter.passages if passage not in self.letter.history)
        )

    @property
    def is_a_question(self) -> bool:
        """A short note that asks us something reports what its writer has heard, however fully."""
        passages = self.letter.passages
        asks = (passage.is_question and _ASKS_US.in_(passage.folded) for passage in passages)
        return len(passages) <= _A_NOTE and any(asks)

    @property
    def is_cancelled(self) -> bool:
        return self._cancellation_score > 0

    @property
    def has_a_timetable(self) -> bool:
        """The dates of an event that is called off, or put back with no new date, no longer hold."""
        return not (self.is_cancelled or self.changes.indefinite)

    def settle_type(self, verifier: Verifier, own_type: EventType | None) -> None:
        """The type, with the passage that first names it. `own_type` is that of one event among several."""
        named = events_named(self.letter.passages)
        scores = {own_type: STATED} if own_type else self._type_scores
        for event_type, score in scores.items():
            if event_type in named or score > max(scores.values()) - LEAD:
                passage = next(iter(named.get(event_type, ())), self._opening)
                rule = EVENT.rule(event_type, self.clues)
                verifier.hear([proposal("event_type", event_type.value, passage.text, passage, rule, score)])
        verifier.settle("event_type", margin=LEAD, floor=0)

    def settle_status(self, verifier: Verifier) -> None:
        """A notice cannot lack a status, so a doubtful one is given with a warning."""
        changes, score = self.changes, self._cancellation_score
        status = Status.CANCELLED if self.is_cancelled else Status.ACTIVE
        passage = (
            changes.cancellation or changes.postponement or changes.hint or changes.recall or self._opening
        )
        if self.is_cancelled or changes.postponement or abs(score) < LIKELY:
            rule = EVENT.rule(CANCELLED, self.clues)
            verifier.hear([proposal("status", status, passage.text, passage, rule, abs(score))])
            verifier.settle("status")
        if abs(score) < LIKELY:
            verifier.findings.append(warning("weak-reading", field="status", text=passage.quote))
        if changes.postponement and not self.is_cancelled:
            verifier.findings.append(info("event-postponed"))
        elif changes.recall and not self.is_cancelled:
            verifier.findings.append(info("follows-a-letter"))

    @cached_property
    def _type_scores(self) -> dict[EventType, int]:
        return {event_type: EVENT.score(event_type, self.clues) for event_type in EventType}

    @cached_property
    def _cancellation_score(self) -> int:
        return EVENT.score(CANCELLED, self.clues)

    @property
    def _opening(self) -> Passage:
        return next((passage for passage in self.letter.passages if passage.isins), self.letter.passages[0])
