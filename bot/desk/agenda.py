"""The desk's queue: what is overdue, what is due, and what waits for a person."""

from datetime import date, time, timedelta
from functools import partial
from typing import Any

from sqlalchemy import Select, func, select

from bot.desk import outages
from bot.desk.desk import Desk, Work
from bot.desk.posting import tell_team
from bot.desk.reminders import LATE_AFTER
from bot.desk.views import summary
from bot.plain import plain
from bot.rules.business_days import in_paris
from bot.store.columns import Json
from bot.store.states import CaseKind, CaseState, Delivery, DraftState, Outcome, ReminderState
from bot.store.tables import Case, Draft, Mark, Message, Outgoing, Reminder

# A date stands until its last reminder is marked as done.
STANDING = (Reminder.is_last, Reminder.state.in_([ReminderState.PENDING, ReminderState.SENT]))

_DAYS_AHEAD = 2
_SHOWN_IN_A_DIGEST = 20
_END_OF_DAY = time(18)


def queue(work: Work, limit: int | None, days_ahead: int = _DAYS_AHEAD) -> Json:
    """Each section has its first `items`, and how many `more` there are."""
    horizon = work.calendar.add(work.today, days_ahead)
    has_draft = Case.drafts.any(Draft.state == DraftState.WAITING)
    cancellations = select(Case.id).where(Case.state == CaseState.CANCELLED, has_draft)
    return {
        "overdue": _deadlines(work, date.min, work.today - timedelta(days=1), limit),
        "due": _deadlines(work, work.today, horizon, limit),
        "to_review": _cases(work, select(Case.id).filter_by(state=CaseState.TO_REVIEW), limit, cancellations),
        "to_pay": _cases(
            work, select(Case.id).filter_by(state=CaseState.AGREED, kind=CaseKind.RECLAIM), limit
        ),
    }


def send_digest(desk: Desk) -> bool:
    """Once on each business day, from the hour set. One that the morning's downtime delayed still goes."""
    settings = desk.settings
    if not (settings.slack.channel or settings.desk.team) or not settings.reminders.digest:
        return False
    with desk.look() as work:
        if not _digest_is_due(work):
            return False
    with desk.work() as work:
        if not _digest_is_due(work):
            return False
        work.session.merge(Mark(name="digest", at=work.now))
        tell_team(work, "digest", None, today=work.today, queue=queue(work, _SHOWN_IN_A_DIGEST))
    return True


def status(work: Work) -> Json:
    count = partial(_count, work)
    troubles = (Delivery.WAITING, Delivery.IN_DOUBT, Delivery.FAILED, Delivery.BOUNCED)
    return {
        "last_received_at": plain(
            work.session.scalar(select(Message.received_at).order_by(Message.id.desc()).limit(1))
        ),
        "unread_messages": count(select(Message.id).filter_by(outcome=Outcome.PENDING)),
        "cases": {
            state.value: found
            for state in CaseState
            if not state.is_final and (found := count(select(Case.id).filter_by(state=state)))
        },
        "outbox": {state.value: count(select(Outgoing.id).filter_by(state=state)) for state in troubles},
        "late_reminders": count(
            select(Reminder.id)
            .filter_by(state=ReminderState.PENDING)
            .where(Reminder.due_at < work.now - LATE_AFTER)
        ),
        "outages": [
            {"link": one.link, "since": plain(one.since), "problem": one.problem}
            for one in outages.current(work)
        ],
        "counterparties": len(work.settings.counterparty),
        "approvers": len(work.settings.slack.approvers),
    }


def _digest_is_due(work: Work) -> bool:
    at = work.settings.reminders.digest_at
    opens, closes = (
        in_paris(work.today, at),
        in_paris(work.today, _END_OF_DAY if at < _END_OF_DAY else time.max),
    )
    if not work.calendar.is_open(work.today) or not opens <= work.now < closes:
        return False
    last = work.session.get(Mark, "digest")
    return last is None or not opens <= last.at <= work.now


def _deadlines(work: Work, first: date, last: date, limit: int | None) -> Json:
    standing = select(Reminder.id).where(*STANDING, Reminder.deadline.between(first, last))
    soonest = work.session.scalars(standing.order_by(Reminder.deadline, Reminder.id).limit(limit)).all()
    reminders = [work.session.get_one(Reminder, number) for number in soonest]
    items = [
        {
            **summary(one.case),
            "reminder": one.id,
            "what": one.kind,
            "note": one.note,
            "on": plain(one.deadline),
        }
        for one in reminders
    ]
    return {"items": items, "more": _count(work, standing) - len(items)}


def _cases(work: Work, ids: Select[int], limit: int | None, *others: Select[int]) -> Json:
    queries = (ids, *others)
    oldest = sorted(
        one for query in queries for one in work.session.scalars(query.order_by(Case.id).limit(limit))
    )
    items = [summary(work.session.get_one(Case, number)) for number in oldest[:limit]]
    return {"items": items, "more": sum(_count(work, query) for query in queries) - len(items)}


def _count(work: Work, query: Select[Any]) -> int:
    return work.session.scalars(select(func.count()).select_from(query.subquery())).one()
