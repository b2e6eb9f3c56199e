"""Sending the reminders and escalations that are due."""

from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import Select, select

from bot.desk import history
from bot.desk.outbox.posting import tell_team
from bot.desk.reminders.planning import CHASE, NOTE, cut_off
from bot.desk.stored import errors_of
from bot.desk.summary import summary_view
from bot.desk.unit_of_work import Desk, UnitOfWork
from bot.store.states import ReminderState
from bot.store.tables import Reminder

LATE_AFTER = timedelta(minutes=15)
_LEAST_TIME_TO_ACT = timedelta(minutes=15)
_STANDING = frozenset({ReminderState.PENDING, ReminderState.SENT})
_BATCH = 100


def send_due_reminders(desk: Desk) -> int:
    """Put each reminder and escalation that is due in the outbox, once. Returns how many."""
    due = select(Reminder).where(Reminder.state == ReminderState.PENDING, Reminder.due_at <= desk.clock())
    sent = handle_each(desk, due.where(Reminder.kind != CHASE).order_by(Reminder.due_at, Reminder.id), _send)
    return sent + handle_each(desk, select(Reminder).where(Reminder.escalate_at <= desk.clock()), _escalate)


def handle_each(desk: Desk, query: Select[Reminder], handle: Callable[[UnitOfWork, Reminder], bool]) -> int:
    """Handle the query's reminders in batches, and count the successes. `handle` must take each out of the query."""
    handled = 0
    while desk.has_any(query):
        with desk.work() as work:
            handled += sum(
                handle(work, reminder) for reminder in work.session.scalars(query.limit(_BATCH)).all()
            )
    return handled


def _send(work: UnitOfWork, reminder: Reminder) -> bool:
    """Of the reminders of one date that have fallen due, the latest speaks for the others."""
    if reminder.state is not ReminderState.PENDING:
        return False
    same_date = [other for other in reminder.case.reminders if other.kind == reminder.kind != NOTE] or [
        reminder
    ]
    fallen_due = [other for other in same_date if other.state in _STANDING and other.due_at <= work.now]
    *earlier, latest = sorted(fallen_due, key=lambda other: (other.is_last, other.due_at))
    for other in earlier:
        other.state, other.escalate_at = ReminderState.OVERTAKEN, None
    if latest.state is not ReminderState.PENDING:
        return False
    late = work.now - latest.due_at > LATE_AFTER
    latest.state = ReminderState.SENT
    if not latest.is_snoozed:
        latest.escalate_at = _escalation_time(work, latest)
    _tell(work, "reminder", latest, late=late)
    work.record(latest.case, history.Reminded(kind=latest.kind, deadline=latest.deadline, late=late))
    return True


def _escalation_time(work: UnitOfWork, reminder: Reminder) -> datetime | None:
    """Only with a chat, where a click marks a reminder as done: a desk without one would be nagged for ever."""
    limit = cut_off(work, reminder)
    if not work.settings.chat.is_on or limit is None or reminder.deadline < work.today:
        return None
    planned = limit - timedelta(minutes=work.settings.reminders.escalate_minutes)
    at = max(planned, work.now + _LEAST_TIME_TO_ACT)
    return at if at < limit else work.now


def _escalate(work: UnitOfWork, reminder: Reminder) -> bool:
    reminder.escalate_at = None
    _tell(work, "escalation", reminder, cut_off=cut_off(work, reminder))
    work.record(reminder.case, history.Escalated(kind=reminder.kind, deadline=reminder.deadline))
    return True


def _tell(work: UnitOfWork, template: str, reminder: Reminder, **more: Any) -> None:
    case = reminder.case
    tell_team(
        work,
        template,
        case,
        about=reminder,
        case=summary_view(case),
        fields=case.fields,
        result=case.result,
        books=case.books,
        reply=next(
            (finding["details"] for finding in case.findings if finding["code"] == "reply-received"), None
        ),
        errors=[work.texts().finding(error) for error in errors_of(case)],
        number=reminder.id,
        kind=reminder.kind,
        note=reminder.note,
        deadline=reminder.deadline,
        days_left=(reminder.deadline - work.today).days,
        due_at=reminder.due_at,
        threshold=work.settings.rules.fraction_threshold,
        **more,
    )
