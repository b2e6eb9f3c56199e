"""How the desk is keeping up, in figures, for `status` and the monitoring pages."""

from typing import TypedDict

from sqlalchemy import select

from bot.desk.messages.lookup import in_state
from bot.desk.outbox import outages
from bot.desk.reminders.sending import LATE_AFTER
from bot.desk.unit_of_work import UnitOfWork
from bot.plain import plain
from bot.store.states import CaseState, Delivery, InboxState, Outcome, ReminderState
from bot.store.tables import Case, Message, OutboxItem, Reminder, Unindexed


class OutageView(TypedDict):
    """A mailbox or a way out that fails."""

    link: str
    since: str
    problem: str


class Status(TypedDict):
    """How the desk is keeping up. `inbox`, `cases` and `outbox` count by state."""

    last_received_at: str | None
    unread_messages: int
    inbox: dict[str, int]
    unindexed: int
    cases: dict[str, int]
    outbox: dict[str, int]
    late_reminders: int
    outages: list[OutageView]
    counterparties: int
    approvers: int


def status(work: UnitOfWork) -> Status:
    """Count what waits, what is late and what has failed."""
    troubles = (Delivery.WAITING, Delivery.IN_DOUBT, Delivery.FAILED, Delivery.BOUNCED)
    return {
        "last_received_at": plain(
            work.session.scalar(select(Message.received_at).order_by(Message.id.desc()).limit(1))
        ),
        "unread_messages": work.count(select(Message.id).filter_by(outcome=Outcome.PENDING)),
        "inbox": {
            state.value: work.count(in_state(state)) for state in InboxState if not state.is_dealt_with
        },
        "unindexed": work.count(select(Unindexed.number)),
        "cases": {
            state.value: found
            for state in CaseState
            if not state.is_final and (found := work.count(select(Case.id).filter_by(state=state)))
        },
        "outbox": {
            state.value: work.count(select(OutboxItem.id).filter_by(state=state)) for state in troubles
        },
        "late_reminders": work.count(
            select(Reminder.id)
            .filter_by(state=ReminderState.PENDING)
            .where(Reminder.due_at < work.now - LATE_AFTER)
        ),
        "outages": [
            {"link": outage.link, "since": plain(outage.since), "problem": outage.problem}
            for outage in outages.current(work)
        ],
        "counterparties": len(work.settings.counterparty),
        "approvers": len(work.settings.rights.approvers),
    }
