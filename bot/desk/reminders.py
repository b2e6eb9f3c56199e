"""Reminders are rows, written with the change that causes them. A clock only asks which are due."""

from collections.abc import Callable, Mapping
from datetime import date, datetime, time, timedelta
from typing import Any

from sqlalchemy import Select, select

from bot.desk import approvals
from bot.desk.desk import Desk, Work
from bot.desk.posting import tell_team
from bot.desk.views import summary
from bot.rules.business_days import in_paris
from bot.store.states import CaseState, ReminderState
from bot.store.tables import Case, Reminder

NOTE = "note"
CHASE = "chase"
PAYMENT_STOPPED = "payment_stopped"
LATE_AFTER = timedelta(minutes=15)
_LEAST_TIME_TO_ACT = timedelta(minutes=15)
_AHEAD_OF_A_CUT_OFF = timedelta(hours=1)
_STANDING = frozenset({ReminderState.PENDING, ReminderState.SENT})
_NEVER_TOO_LATE = frozenset(
    {"instruction_date", "fraction_date", "claim_date", "form_date", "mifid_report", CHASE}
)
_BATCH = 100


def follow(work: Work, case: Case, deadlines: Mapping[str, date]) -> None:
    """Withdraw the reminders of dates that no longer hold, and set those of new ones."""
    covered = set()
    for reminder in case.reminders:
        is_own_note = reminder.kind == NOTE and not case.state.is_final
        if is_own_note or reminder.state is ReminderState.WITHDRAWN:
            continue
        if deadlines.get(reminder.kind) == reminder.deadline:
            covered.add(reminder.kind)
            if reminder.state is ReminderState.PENDING:
                _bring_ahead_of_the_cut_off(work, reminder)
        else:
            reminder.state, reminder.escalate_at = ReminderState.WITHDRAWN, None
    for kind, deadline in deadlines.items():
        # A date already past is only a finding, unless it leaves something still to pay or to send.
        if kind not in covered and (
            deadline >= work.today or case.state is CaseState.AGREED or kind in _NEVER_TOO_LATE
        ):
            _set(work, case, kind, deadline)


def send_due(desk: Desk) -> int:
    """Put each reminder and escalation that is due in the outbox, once. Returns how many."""
    due = select(Reminder).where(Reminder.state == ReminderState.PENDING, Reminder.due_at <= desk.clock())
    sent = each(desk, due.where(Reminder.kind != CHASE).order_by(Reminder.due_at, Reminder.id), _send)
    return sent + each(desk, select(Reminder).where(Reminder.escalate_at <= desk.clock()), _escalate)


def cut_off(work: Work, reminder: Reminder) -> datetime | None:
    """The case's own time for that date, or else the desk's usual one."""
    clock = _own_cut_off(reminder) or getattr(work.settings.reminders.cut_offs, reminder.kind, None)
    return in_paris(work.calendar.on_or_before(reminder.deadline), clock) if clock else None


def each(desk: Desk, query: Select[Reminder], handle: Callable[[Work, Reminder], bool]) -> int:
    handled = 0
    while desk.has_any(query):
        with desk.work() as work:
            handled += sum(handle(work, one) for one in work.session.scalars(query.limit(_BATCH)).all())
    return handled


def _own_cut_off(reminder: Reminder) -> time | None:
    case = reminder.case
    own = {"last_trading_date": case.fields.get("last_trading_time"), **case.result.get("cut_offs", {})}
    return time.fromisoformat(clock) if (clock := own.get(reminder.kind)) else None


def _bring_ahead_of_the_cut_off(work: Work, reminder: Reminder) -> None:
    """A fund may stop orders before the desk's usual hour for reminders."""
    if reminder.kind != "last_trading_date" or not (clock := _own_cut_off(reminder)):
        return
    limit = in_paris(work.calendar.on_or_before(reminder.deadline), clock)
    # One that a person put off only has to come in time.
    if not reminder.is_snoozed or work.now < limit <= reminder.due_at:
        reminder.due_at = min(reminder.due_at, max(limit - _AHEAD_OF_A_CUT_OFF, work.now))


def _set(work: Work, case: Case, kind: str, deadline: date) -> None:
    settings = work.settings.reminders
    last_open_day = work.calendar.on_or_before(deadline)
    for rank, lead in enumerate(sorted(set(getattr(settings.lead_days, kind, (0,))))):
        planned = in_paris(work.calendar.add(last_open_day, -lead), settings.at)
        reminder = Reminder(case=case, kind=kind, deadline=deadline, is_last=rank == 0)
        reminder.due_at, reminder.state = max(planned, work.now), ReminderState.PENDING
        work.session.add(reminder)
        _bring_ahead_of_the_cut_off(work, reminder)
        # For a date learnt at short notice, one reminder goes at once and stands for the earlier ones.
        if planned <= work.now:
            break


def _send(work: Work, reminder: Reminder) -> bool:
    """Of the reminders of one date that have fallen due, the latest speaks for the others."""
    if reminder.state is not ReminderState.PENDING:
        return False
    same_date = [one for one in reminder.case.reminders if one.kind == reminder.kind != NOTE] or [reminder]
    fallen_due = [one for one in same_date if one.state in _STANDING and one.due_at <= work.now]
    *earlier, latest = sorted(fallen_due, key=lambda one: (one.is_last, one.due_at))
    for one in earlier:
        one.state, one.escalate_at = ReminderState.OVERTAKEN, None
    if latest.state is not ReminderState.PENDING:
        return False
    late = work.now - latest.due_at > LATE_AFTER
    latest.state = ReminderState.SENT
    if not latest.is_snoozed:
        latest.escalate_at = _escalation_time(work, latest)
    _tell(work, "reminder", latest, late=late)
    work.record(latest.case, "reminded", kind=latest.kind, deadline=latest.deadline, late=late)
    return True


def _escalation_time(work: Work, reminder: Reminder) -> datetime | None:
    """Only with Slack, where a click marks a reminder as done: a desk without it would be nagged for ever."""
    limit = cut_off(work, reminder)
    if not work.settings.slack.channel or limit is None or reminder.deadline < work.today:
        return None
    planned = limit - timedelta(minutes=work.settings.reminders.escalate_minutes)
    at = max(planned, work.now + _LEAST_TIME_TO_ACT)
    return at if at < limit else work.now


def _escalate(work: Work, reminder: Reminder) -> bool:
    reminder.escalate_at = None
    _tell(work, "escalation", reminder, cut_off=cut_off(work, reminder))
    work.record(reminder.case, "escalated", kind=reminder.kind, deadline=reminder.deadline)
    return True


def _tell(work: Work, template: str, reminder: Reminder, **more: Any) -> None:
    case = reminder.case
    tell_team(
        work,
        template,
        case,
        about=reminder,
        case=summary(case),
        fields=case.fields,
        result=case.result,
        books=case.books,
        reply=next((one["details"] for one in case.findings if one["code"] == "reply-received"), None),
        errors=[work.texts().finding(one) for one in approvals.errors(case)],
        number=reminder.id,
        kind=reminder.kind,
        note=reminder.note,
        deadline=reminder.deadline,
        days_left=(reminder.deadline - work.today).days,
        due_at=reminder.due_at,
        threshold=work.settings.rules.fraction_threshold,
        **more,
    )
