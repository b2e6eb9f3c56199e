"""The dates that still stand, for the page and the calendar."""

from datetime import datetime

from sqlalchemy import Select, select
from sqlalchemy.orm import joinedload

from bot.desk.agenda import STANDING
from bot.desk.desk import Work
from bot.desk.reminders import NOTE, cut_off
from bot.desk.views import summary
from bot.rules.business_days import PARIS
from bot.store.columns import Json
from bot.store.tables import Reminder


def timeline(work: Work, limit: int) -> Json:
    """The first `items` from today on, and how many `more` there are."""
    is_coming = Reminder.deadline >= work.today
    items = [
        deadline_view(work, one) for one in work.session.scalars(standing().where(is_coming).limit(limit))
    ]
    total = work.count(select(Reminder.id).where(*STANDING, is_coming))
    return {"items": items, "more": total - len(items)}


def standing() -> Select[Reminder]:
    soonest = select(Reminder).where(*STANDING).order_by(Reminder.deadline, Reminder.id)
    return soonest.options(joinedload(Reminder.case))


def deadline_view(work: Work, reminder: Reminder) -> Json:
    return {
        **summary(reminder.case),
        "what": reminder.kind,
        "note": reminder.note,
        "on": reminder.deadline,
        "days_left": (reminder.deadline - work.today).days,
        "at": _hour(work, reminder),
    }


def _hour(work: Work, reminder: Reminder) -> datetime | None:
    at = reminder.due_at if reminder.kind == NOTE else cut_off(work, reminder)
    return at.astimezone(PARIS) if at else None
