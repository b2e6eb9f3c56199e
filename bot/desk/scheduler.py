"""The chores that run on the clock: reminders, chasers, the digest, alerts and erasure."""

from contextlib import ExitStack

from sqlalchemy import select

from bot.desk import digest
from bot.desk.cases import chasing
from bot.desk.cases.refresh import refresh
from bot.desk.inbox import alerts
from bot.desk.maintenance.retention import erase_old_messages
from bot.desk.outbox import outages
from bot.desk.reminders.sending import send_due_reminders
from bot.desk.unit_of_work import Desk
from bot.store.states import ReminderState
from bot.store.tables import Case, Reminder


def tick(desk: Desk) -> int:
    """Send due reminders, chasers, alerts and the digest, and erase old messages.

    Return how many reminders went out. A chore that fails is raised once the others are done.
    """
    with ExitStack() as whatever_happens:
        for chore in (erase_old_messages, outages.alert_lasting, digest.send_digest, alerts.announce):
            whatever_happens.callback(chore, desk)
        try:
            _redraft_forms(desk)
        finally:
            sent = send_due_reminders(desk) + chasing.chase_due(desk)
    return sent


def _redraft_forms(desk: Desk) -> None:
    """A gift's update is drafted on its payment date, ahead of the reminder to send it."""
    due = (
        select(Case)
        .join(Reminder)
        .where(
            Reminder.state == ReminderState.PENDING,
            Reminder.due_at <= desk.clock(),
            Reminder.kind == "form_date",
        )
    )
    if not desk.has_any(due):
        return
    with desk.work() as work:
        for case in work.session.scalars(due).unique().all():
            refresh(work, case)
