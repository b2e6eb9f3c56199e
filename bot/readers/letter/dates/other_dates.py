"""The dates beside the timetable: the vote that an event hangs on, and what the remaining ones are for."""

from collections.abc import Container, Hashable, Iterator
from datetime import date, timedelta

from bot.readers.cues import Cues
from bot.readers.letter.analysis import Letter
from bot.readers.letter.dates.mentions import DateMention, dates_in
from bot.readers.letter.dates.purposes import purpose
from bot.readers.letter.settling import proposal
from bot.readers.proposals import Proposal
from bot.readers.verifier import Sighting, Verifier
from bot.rules.findings import info

_ON_A_VOTE = Cues("dates.on_a_vote")
_NO_VOTE = Cues("dates.no_vote")
_SECOND_MEETING = Cues("dates.second_meeting")
_SUSPENDED_FROM = Cues("dates.suspended_from")
_MEETING = "meeting"
# With no date on the letter, what lies further back than this before its event is taken for past.
_USUAL_NOTICE = timedelta(days=30)


def propose_a_vote(letter: Letter, payment_date: date | None) -> Iterator[Proposal]:
    """That the event depends on a vote that is still to come, and the day of the first meeting."""
    conditions = (passage for passage in letter.passages if _ON_A_VOTE.in_(passage.folded))
    condition = next((passage for passage in conditions if not _NO_VOTE.in_(passage.folded)), None)
    if condition is None:
        return
    yield proposal("conditional", True, condition.text, condition, "depends on a vote")
    meetings = [
        mention
        for mention in _coming(letter, payment_date)
        if purpose(letter, mention) == _MEETING
        and not _SECOND_MEETING.in_(mention.passage.folded[: mention.start])
    ]
    for mention in meetings:
        if mention.day and mention.day < (payment_date or date.max):
            times = sum(other.day == mention.day for other in meetings)
            yield proposal(
                "vote_date", mention.day, mention.words, mention.passage, "the meeting's day", times
            )


def account_for_dates(letter: Letter, verifier: Verifier, elsewhere: Container[Hashable]) -> None:
    """Explain each coming date that no field took, or list it. Those `elsewhere` are another notice's."""
    payment_date = verifier.values.get("payment_date")
    mentions = _coming(letter, payment_date)
    stops = (
        mention for mention in mentions if _SUSPENDED_FROM.closes(mention.passage.folded[: mention.start])
    )
    if "last_trading_date" not in verifier.values and (stop := next(stops, None)):
        verifier.findings.append(info("orders-suspended", field="last_trading_date", on=stop.day))
    sightings = (
        Sighting(
            mention.day,
            mention.words,
            mention.passage.where,
            "another-event" if mention.day in elsewhere else purpose(letter, mention),
        )
        for mention in mentions
    )
    verifier.account_for(sightings, "unplaced-dates", info)


def _coming(letter: Letter, payment_date: date | None) -> list[DateMention]:
    since = letter.written_on or (payment_date - _USUAL_NOTICE if payment_date else date.min)
    written = (mention for mention in dates_in(letter, {}) if mention.how == "written")
    return [mention for mention in written if mention.day and mention.day > since]
