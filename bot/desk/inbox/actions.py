"""What a person does with a message in the inbox. Nothing here writes to its sender."""

from bot.desk import history
from bot.desk.cases import decisions
from bot.desk.messages.inbox_states import move
from bot.desk.stored import envelope_of
from bot.desk.unit_of_work import UnitOfWork
from bot.errors import Refused
from bot.store.states import CaseKind, InboxState
from bot.store.tables import Case, InboxItem


def dismiss(work: UnitOfWork, item: InboxItem, reason: str | None) -> None:
    """Take it off the inbox. It is still kept, and found."""
    move(work, item, InboxState.DISMISSED, history.MailDismissed(reason))
    _close_its_own_case(work, item, reason)


def attach(work: UnitOfWork, item: InboxItem, case: Case) -> None:
    """Keep it with a case, among that case's originals. It changes none of the case's values."""
    message = item.message
    if case.kind is CaseKind.UNREADABLE:
        raise Refused("cannot-attach", case=case.reference)
    message.answers = message.answers or case
    work.record(case, history.MailAttached(mail=message.reference, sender=envelope_of(message).sender))
    hand_over(work, item, case, history.MailKeptWithCase(case.reference))


def hand_over(
    work: UnitOfWork, item: InboxItem, case: Case, line: history.MailKeptWithCase | history.MailMadeACase
) -> None:
    """Record that this case has taken the message."""
    move(work, item, InboxState.TAKEN, line)
    _close_its_own_case(work, item, work.texts().say(f"mail-history.{line.action}", case=case.reference))
    item.case = case


def put_back(work: UnitOfWork, item: InboxItem) -> None:
    """Undo a dismissal or an attachment. A case that was made of the message stays open."""
    message = item.message
    if not item.state.is_dealt_with:
        raise Refused("still-in-the-inbox", mail=message.reference)
    if item.case and _is_only_attached(item, item.case):
        message.answers = None
        work.record(item.case, history.MailDetached(mail=message.reference))
    item.case = None
    # Whoever puts it back knows of it.
    item.told_at = item.told_at or message.received_at
    move(work, item, InboxState.NEEDS_A_LOOK if item.findings else InboxState.KEPT, history.MailPutBack())


def _is_only_attached(item: InboxItem, case: Case) -> bool:
    """As against a reply, which came to the case by itself."""
    replies = {reply.message for reply in history.ReplyReceived.all_in(case)}
    return item.message.answers is case and item.message_id not in replies


def _close_its_own_case(work: UnitOfWork, item: InboxItem, reason: str | None) -> None:
    if item.case and item.case.kind is CaseKind.UNREADABLE and not item.case.state.is_final:
        decisions.close(work, item.case, reason)
