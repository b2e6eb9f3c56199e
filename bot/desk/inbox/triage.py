"""Which messages go to the inbox, and which of those need a look."""

from collections.abc import Iterator

from bot.desk import history
from bot.desk.messages.inbox_states import move
from bot.desk.stored import envelope_of
from bot.desk.unit_of_work import UnitOfWork
from bot.files.content import BODY, Automatic
from bot.plain import plain
from bot.readers.document import Kind, Reading
from bot.rules.findings import Finding, warning
from bot.rules.fraud import identify
from bot.store.states import InboxState, Outcome
from bot.store.tables import Case, InboxItem, Message


def admit(work: UnitOfWork, message: Message, reading: Reading, unreadable: Case | None) -> None:
    """Put a message that has just been filed in the inbox, unless cases took all of it."""
    findings = [
        *(unreadable.findings if unreadable else ()),
        *plain(_reasons_to_look(work, message, reading)),
    ]
    if findings or message.outcome is Outcome.UNRELATED:
        state = InboxState.NEEDS_A_LOOK if findings else InboxState.KEPT
        work.session.add(InboxItem(message=message, state=state, findings=findings, case=unreadable))


def reconsider(work: UnitOfWork, item: InboxItem, reading: Reading) -> None:
    """Update a waiting item after a new reading of its message. The queue shows the result, with no alert."""
    if findings := _reasons_to_look(work, item.message, reading):
        if item.state is InboxState.KEPT:
            item.told_at = item.message.received_at
        item.state, item.findings = InboxState.NEEDS_A_LOOK, plain(findings)
    elif item.message.outcome is Outcome.FILED and reading.is_whole:
        move(work, item, InboxState.TAKEN, history.MailReread())


def _reasons_to_look(work: UnitOfWork, message: Message, reading: Reading) -> list[Finding]:
    """What the readers could not rule out or, failing that, what only the desk knows."""
    envelope = envelope_of(message)
    if envelope.automatic in (Automatic.BOUNCE, Automatic.REPLY):
        return []
    reasons = list(_left_by_the_readers(message, reading))
    if reasons or envelope.automatic or message.outcome is not Outcome.UNRELATED:
        return reasons
    party = identify(work.settings.counterparties, envelope.sender, None)
    return [warning("from-a-counterparty", party=party.name)] if party else []


def _left_by_the_readers(message: Message, reading: Reading) -> Iterator[Finding]:
    """The words of a reply are put to the team on its case, but its attachments are not."""
    others = (document for document in reading.documents if document.kind is Kind.OTHER)
    for document in others:
        for finding in (finding for finding in document.findings if finding.code == "needs-a-look"):
            if document.part not in (BODY, message.name):
                yield warning("part-needs-a-look", part=document.part, reason=finding.details["reason"])
            elif message.answers is None:
                yield finding
