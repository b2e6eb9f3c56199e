"""The order in which messages are filed: that of their arrival, except that a claim passes a slow message.

A claim is checked again whenever its trade or its event arrives, so it loses nothing by going first. Books and
notices are not: each builds on those before it.
"""

from collections.abc import Iterable, Iterator, Sequence
from time import monotonic

from bot.desk.intake.lanes import Ticket
from bot.readers.document import Kind

# A large message that is read within this time keeps its place.
GRACE_SECONDS = 1
_IN_ANY_ORDER = frozenset({Kind.RECLAIM, Kind.OTHER, Kind.UNREADABLE})


def ready_to_file(tickets: Iterable[Ticket]) -> Iterator[Ticket]:
    """Of these tickets, given in order of arrival, those whose turn has come."""
    passed: list[Ticket] = []
    for ticket in tickets:
        if not ticket.reading.done():
            if ticket.slow_since is None or monotonic() - ticket.slow_since < GRACE_SECONDS:
                return
            passed.append(ticket)
        elif passed and not _may_pass(ticket, passed):
            passed.append(ticket)
        else:
            yield ticket


def _may_pass(ticket: Ticket, passed: Sequence[Ticket]) -> bool:
    """Nor does a follow-up pass the mail that it answers: it would not find its case."""
    if ticket.reading.exception():
        return True
    reading = ticket.reading.result()
    answered = reading.envelope.references[-1:] if reading.envelope else ()
    return all(document.kind in _IN_ANY_ORDER for document in reading.documents) and not any(
        message_id.encode(errors="replace") in earlier.head for message_id in answered for earlier in passed
    )
