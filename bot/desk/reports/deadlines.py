"""The dates that still stand, for the page and the calendar."""

from datetime import date, datetime
from typing import TypedDict

from sqlalchemy import Select, select
from sqlalchemy.orm import joinedload

from bot.desk.reminders.planning import NOTE, cut_off
from bot.desk.summary import SummaryView, summary_view
from bot.desk.unit_of_work import UnitOfWork
from bot.desk.views.queue import STANDING
from bot.rules.business_days import PARIS
from bot.store.tables import Reminder


class DeadlineView(SummaryView):
    """A case with one of its dates: `what` it is, `on` which day and `at` what time."""

    what: str
    note: str | None
    on: date
    days_left: int
    at: datetime | None


class Timeline(TypedDict):
    """The first `items` from today on, and how many `more` there are."""

    items: list[DeadlineView]
    more: int


def timeline(work: UnitOfWork, limit: int) -> Timeline:
    """List the coming dates, soonest first."""
    is_coming = Reminder.deadline >= work.today
    items = [
        deadline_view(work, reminder)
        for reminder in work.session.scalars(standing().where(is_coming).limit(limit))
    ]
    total = work.count(select(Reminder.id).where(*STANDING, is_coming))
    return {"items": items, "more": total - len(items)}


def standing() -> Select[Reminder]:
    """Select the last reminder of each date that is not yet dealt with, soonest first."""
    soonest = select(Reminder).where(*STANDING).order_by(Reminder.deadline, Reminder.id)
    return soonest.options(joinedload(Reminder.case))


def deadline_view(work: UnitOfWork, reminder: Reminder) -> DeadlineView:
    """Show the date that a reminder is for."""
    return {
        **summary_view(reminder.case),
        "what": reminder.kind,
        "note": reminder.note,
        "on": reminder.deadline,
        "days_left": (reminder.deadline - work.today).days,
        "at": _hour(work, reminder),
    }


def _hour(work: UnitOfWork, reminder: Reminder) -> datetime | None:
    at = reminder.due_at if reminder.kind == NOTE else cut_off(work, reminder)
    return at.astimezone(PARIS) if at else None
