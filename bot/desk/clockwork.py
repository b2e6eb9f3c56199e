"""All that the passing of time calls for."""

from contextlib import ExitStack

from sqlalchemy import select

from bot.desk import chasing, digest, outages, reminders, upkeep
from bot.desk.desk import Desk
from bot.desk.inbox import alerts
from bot.desk.refresh import refresh
from bot.store.states import ReminderState
from bot.store.tables import Case, Reminder


def tick(desk: Desk) -> int:
    """Returns how many reminders went out. A chore that fails is raised, once the others are done."""
    with ExitStack() as whatever_happens:
        for chore in (upkeep.erase_old_messages, outages.alert_lasting, digest.send_digest, alerts.announce):
            whatever_happens.callback(chore, desk)
        try:
            _redraft_forms(desk)
        finally:
            sent = reminders.send_due(desk) + chasing.chase_due(desk)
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
