"""Chasing our claims, on a schedule, until they are paid or closed."""

from sqlalchemy import select

from bot.desk import history
from bot.desk.case_types import our_claims
from bot.desk.cases.refresh import refresh
from bot.desk.maintenance.restoring import predates_a_restore
from bot.desk.outbox.posting import post_mail, tell_team
from bot.desk.reminders.planning import CHASE
from bot.desk.reminders.sending import handle_each
from bot.desk.summary import summary_view
from bot.desk.unit_of_work import Desk, UnitOfWork
from bot.store.states import CaseState, ReminderState
from bot.store.tables import Reminder

_FOR_A_PERSON = frozenset({"reply-received", "no-longer-owed", "books-give"})


def chase_due(desk: Desk) -> int:
    """Chase each claim of ours whose day has come. Return how many."""
    due = select(Reminder).filter_by(kind=CHASE, state=ReminderState.PENDING)
    return handle_each(desk, due.where(Reminder.due_at <= desk.clock()), _chase)


def _chase(work: UnitOfWork, reminder: Reminder) -> bool:
    """A counterparty that has answered or disputes, or whose debt has changed, hears from a person."""
    case = reminder.case
    reminder.state = ReminderState.DONE
    needs_a_person = any(finding["code"] in _FOR_A_PERSON for finding in case.findings)
    may_have_gone = predates_a_restore(work, reminder.due_at)
    by_mail = case.state is not CaseState.DISPUTED and not needs_a_person and not may_have_gone
    if by_mail:
        post_mail(work, CHASE, our_claims.chaser(work, case), case)
    tell_team(work, "chased", case, case=summary_view(case), by_mail=by_mail, may_have_gone=may_have_gone)
    work.record(case, history.Chased(by_mail=by_mail))
    refresh(work, case)
    return True
