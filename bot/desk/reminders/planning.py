"""Planning reminders. They are rows, written in the same transaction as the change that causes them."""

from collections.abc import Mapping
from datetime import date, datetime, time, timedelta

from bot.desk.unit_of_work import UnitOfWork
from bot.rules.business_days import in_paris
from bot.store.states import CaseState, ReminderState
from bot.store.tables import Case, Reminder

NOTE = "note"
CHASE = "chase"
PAYMENT_STOPPED = "payment_stopped"
_AHEAD_OF_A_CUT_OFF = timedelta(hours=1)
_NEVER_TOO_LATE = frozenset(
    {"instruction_date", "fraction_date", "claim_date", "form_date", "mifid_report", CHASE}
)


def sync_reminders(work: UnitOfWork, case: Case, deadlines: Mapping[str, date]) -> None:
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


def cut_off(work: UnitOfWork, reminder: Reminder) -> datetime | None:
    """The case's own time for that date, or else the desk's usual one."""
    clock = _own_cut_off(reminder) or getattr(work.settings.reminders.cut_offs, reminder.kind, None)
    return in_paris(work.calendar.on_or_before(reminder.deadline), clock) if clock else None


def _own_cut_off(reminder: Reminder) -> time | None:
    case = reminder.case
    own = {"last_trading_date": case.fields.get("last_trading_time"), **case.result.get("cut_offs", {})}
    return time.fromisoformat(clock) if (clock := own.get(reminder.kind)) else None


def _bring_ahead_of_the_cut_off(work: UnitOfWork, reminder: Reminder) -> None:
    """A fund may stop orders before the desk's usual hour for reminders."""
    if reminder.kind != "last_trading_date" or not (clock := _own_cut_off(reminder)):
        return
    limit = in_paris(work.calendar.on_or_before(reminder.deadline), clock)
    # One that a person put off only has to come in time.
    if not reminder.is_snoozed or work.now < limit <= reminder.due_at:
        reminder.due_at = min(reminder.due_at, max(limit - _AHEAD_OF_A_CUT_OFF, work.now))


def _set(work: UnitOfWork, case: Case, kind: str, deadline: date) -> None:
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
