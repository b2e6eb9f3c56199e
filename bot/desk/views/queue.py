"""The desk's queue: what is overdue, what is due, and what waits for a person."""

from datetime import date, timedelta

from sqlalchemy import Select, select

from bot.desk.messages.lookup import in_state
from bot.desk.stored import as_findings
from bot.desk.summary import summary_view
from bot.desk.unit_of_work import UnitOfWork
from bot.desk.views.mail import queue_section
from bot.plain import plain
from bot.store.columns import Json
from bot.store.states import CaseKind, CaseState, DraftState, InboxState, ReminderState
from bot.store.tables import Case, Draft, InboxItem, Reminder

# A date stands until its last reminder is marked as done.
STANDING = (Reminder.is_last, Reminder.state.in_([ReminderState.PENDING, ReminderState.SENT]))

_DAYS_AHEAD = 2


def queue_view(work: UnitOfWork, limit: int | None, days_ahead: int = _DAYS_AHEAD) -> Json:
    """Each section has its first `items`, and how many `more` there are."""
    horizon = work.calendar.add(work.today, days_ahead)
    has_draft = Case.drafts.any(Draft.state == DraftState.WAITING)
    cancellations = select(Case.id).where(Case.state == CaseState.CANCELLED, has_draft)
    # An unreadable message is listed once, as the case that it is.
    mail = in_state(InboxState.NEEDS_A_LOOK).where(InboxItem.case_id.is_(None))
    return {
        "overdue": _deadlines(work, date.min, work.today - timedelta(days=1), limit),
        "due": _deadlines(work, work.today, horizon, limit),
        "needs_a_look": queue_section(work, mail, limit),
        "to_review": _cases(work, select(Case.id).filter_by(state=CaseState.TO_REVIEW), limit, cancellations),
        "to_pay": _cases(
            work, select(Case.id).filter_by(state=CaseState.AGREED, kind=CaseKind.RECLAIM), limit
        ),
    }


def _deadlines(work: UnitOfWork, first: date, last: date, limit: int | None) -> Json:
    standing = select(Reminder.id).where(*STANDING, Reminder.deadline.between(first, last))
    soonest = work.session.scalars(standing.order_by(Reminder.deadline, Reminder.id).limit(limit)).all()
    reminders = [work.session.get_one(Reminder, number) for number in soonest]
    items = [
        {
            **summary_view(one.case),
            "reminder": one.id,
            "what": one.kind,
            "note": one.note,
            "on": plain(one.deadline),
        }
        for one in reminders
    ]
    return {"items": items, "more": work.count(standing) - len(items)}


def _cases(work: UnitOfWork, ids: Select[int], limit: int | None, *others: Select[int]) -> Json:
    queries = (ids, *others)
    oldest = sorted(
        one for query in queries for one in work.session.scalars(query.order_by(Case.id).limit(limit))
    )
    items = [_line(work, work.session.get_one(Case, number)) for number in oldest[:limit]]
    return {"items": items, "more": sum(work.count(query) for query in queries) - len(items)}


def _line(work: UnitOfWork, case: Case) -> Json:
    """An unreadable message says `why`."""
    if case.kind is not CaseKind.UNREADABLE:
        return summary_view(case)
    findings = work.session.scalar(select(InboxItem.findings).filter_by(case_id=case.id)) or case.findings
    return {**summary_view(case), "why": [work.texts().finding(finding) for finding in as_findings(findings)]}
