"""The desk's queue: what is overdue, what is due, and what waits for a person."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import TypedDict

from sqlalchemy import Select, select

from bot.desk.messages.lookup import in_state
from bot.desk.stored import as_findings
from bot.desk.summary import SummaryView, summary_view
from bot.desk.unit_of_work import UnitOfWork
from bot.desk.views.mail import MailSummary, mail_summaries
from bot.plain import plain
from bot.store.states import CaseKind, CaseState, DraftState, InboxState, ReminderState
from bot.store.tables import Case, Draft, InboxItem, Reminder

# A date stands until its last reminder is marked as done.
STANDING = (Reminder.is_last, Reminder.state.in_([ReminderState.PENDING, ReminderState.SENT]))

_DAYS_AHEAD = 2


class QueuedDeadline(SummaryView):
    """A case that is in the queue for a date: `what` it is, `on` which day, and the id of its `reminder`."""

    reminder: int
    what: str
    note: str | None
    on: str


class QueuedUnread(SummaryView):
    """A case or a message that needs a person's eye, and `why`."""

    why: list[str]


class QueuedMail(MailSummary, QueuedUnread):
    """A message in the queue. It also has the keys of a case, which a desk's own templates of the queue expect."""


class QueueSection(TypedDict):
    """The first `items` of a section, and how many `more` there are."""

    items: Sequence[SummaryView]
    more: int


def queue_view(work: UnitOfWork, limit: int | None, days_ahead: int = _DAYS_AHEAD) -> dict[str, QueueSection]:
    """Show the queue, with at most `limit` lines in each section."""
    horizon = work.calendar.add(work.today, days_ahead)
    has_draft = Case.drafts.any(Draft.state == DraftState.WAITING)
    cancellations = select(Case.id).where(Case.state == CaseState.CANCELLED, has_draft)
    # An unreadable message is listed once, as the case that it is.
    mail = in_state(InboxState.NEEDS_A_LOOK).where(InboxItem.case_id.is_(None))
    return {
        "overdue": _deadlines(work, date.min, work.today - timedelta(days=1), limit),
        "due": _deadlines(work, work.today, horizon, limit),
        "needs_a_look": mail_section(work, mail, limit),
        "to_review": _cases(work, select(Case.id).filter_by(state=CaseState.TO_REVIEW), limit, cancellations),
        "to_pay": _cases(
            work, select(Case.id).filter_by(state=CaseState.AGREED, kind=CaseKind.RECLAIM), limit
        ),
    }


def mail_section(work: UnitOfWork, waiting: Select[int], limit: int | None) -> QueueSection:
    """List the oldest of these messages as a section of the queue."""
    oldest = work.session.scalars(waiting.order_by(InboxItem.message_id).limit(limit)).all()
    items = [_mail_line(mail) for mail in mail_summaries(work, oldest)]
    return {"items": items, "more": work.count(waiting) - len(items)}


def _mail_line(mail: MailSummary) -> QueuedMail:
    return {
        **mail,
        "assignee": None,
        "event_type": None,
        "amount": None,
        "currency": None,
        "due_on": None,
        "opened_at": mail["received_at"],
        "party": mail["sender"],
        "title": mail["subject"],
        "isins": [],
        "errors": [],
        "conditional": False,
        "why": [finding["message"] for finding in mail["findings"]],
    }


def _deadlines(work: UnitOfWork, first: date, last: date, limit: int | None) -> QueueSection:
    standing = select(Reminder.id).where(*STANDING, Reminder.deadline.between(first, last))
    soonest = work.session.scalars(standing.order_by(Reminder.deadline, Reminder.id).limit(limit)).all()
    reminders = [work.session.get_one(Reminder, number) for number in soonest]
    items: list[QueuedDeadline] = [
        {
            **summary_view(reminder.case),
            "reminder": reminder.id,
            "what": reminder.kind,
            "note": reminder.note,
            "on": plain(reminder.deadline),
        }
        for reminder in reminders
    ]
    return {"items": items, "more": work.count(standing) - len(items)}


def _cases(work: UnitOfWork, ids: Select[int], limit: int | None, *others: Select[int]) -> QueueSection:
    queries = (ids, *others)
    oldest = sorted(
        case_id for query in queries for case_id in work.session.scalars(query.order_by(Case.id).limit(limit))
    )
    items = [_line(work, work.session.get_one(Case, number)) for number in oldest[:limit]]
    return {"items": items, "more": sum(work.count(query) for query in queries) - len(items)}


def _line(work: UnitOfWork, case: Case) -> SummaryView | QueuedUnread:
    """An unreadable message says `why`."""
    if case.kind is not CaseKind.UNREADABLE:
        return summary_view(case)
    findings = work.session.scalar(select(InboxItem.findings).filter_by(case_id=case.id)) or case.findings
    return {**summary_view(case), "why": [work.texts().finding(finding) for finding in as_findings(findings)]}
