"""What people do with reminders: set their own, mark one as done, or put it off."""

from datetime import datetime, timedelta

from bot.desk import history
from bot.desk.reminders.planning import NOTE, cut_off
from bot.desk.unit_of_work import UnitOfWork
from bot.errors import Refused
from bot.rules.business_days import paris_day
from bot.store.states import ReminderState
from bot.store.tables import Case, Reminder

_LAST_CALL = timedelta(minutes=30)


def add_note(work: UnitOfWork, case: Case, at: datetime, note: str) -> Reminder:
    """Set a reminder of a person's own on a case."""
    if at < work.now:
        raise Refused("in-the-past", at=at)
    reminder = Reminder(
        case=case,
        kind=NOTE,
        deadline=paris_day(at),
        is_last=True,
        due_at=at,
        state=ReminderState.PENDING,
        note=note,
    )
    work.session.add(reminder)
    work.record(case, history.ReminderSet(at=at, note=note))
    return reminder


def mark_done(work: UnitOfWork, number: int) -> Reminder:
    """Mark a reminder as done, which also stops its escalation."""
    reminder = _standing(work, number)
    reminder.state, reminder.escalate_at = ReminderState.DONE, None
    work.record(reminder.case, history.ReminderDone(kind=reminder.kind, deadline=reminder.deadline))
    return reminder


def snooze(work: UnitOfWork, number: int) -> Reminder:
    """Send it again later, but never so late that the cut-off would be missed. Escalation is not put off."""
    reminder = _standing(work, number)
    again = max(work.now, reminder.due_at) + timedelta(minutes=work.settings.reminders.snooze_minutes)
    if (limit := cut_off(work, reminder)) and work.now < limit:
        again = min(again, limit - _LAST_CALL)
    if again <= work.now:
        raise Refused("too-late-to-snooze", case=reminder.case.reference)
    reminder.is_snoozed = reminder.is_snoozed or reminder.state is ReminderState.SENT
    reminder.state, reminder.due_at = ReminderState.PENDING, again
    work.record(reminder.case, history.ReminderSnoozed(kind=reminder.kind, until=again))
    return reminder


def _standing(work: UnitOfWork, number: int) -> Reminder:
    reminder = work.session.get(Reminder, number)
    if reminder is None:
        raise Refused("no-such-reminder", number=number)
    if reminder.state not in {ReminderState.PENDING, ReminderState.SENT}:
        raise Refused("reminder-is-over", number=number, state=reminder.state)
    return reminder
