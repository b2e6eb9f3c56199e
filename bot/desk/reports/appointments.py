"""The standing deadlines as a calendar, which updates its entries when it is imported again."""

from datetime import timedelta

from bot.desk.reminders.planning import NOTE
from bot.desk.reports.deadlines import deadline_view, standing
from bot.desk.unit_of_work import UnitOfWork
from bot.rules.addresses import domain_of
from bot.store.tables import Reminder
from bot.writers.ics import Appointment, ics

_ROWS_AT_ONCE = 1000


def calendar_file(work: UnitOfWork) -> bytes:
    """Write the standing deadlines as an iCalendar file."""
    reminders = work.session.scalars(standing().execution_options(yield_per=_ROWS_AT_ONCE))
    name = work.texts().say("report.calendar.name", desk=work.settings.desk.name)
    return ics(name, (_appointment(work, reminder) for reminder in reminders), work.now)


def _appointment(work: UnitOfWork, reminder: Reminder) -> Appointment:
    view, case, texts = deadline_view(work, reminder), reminder.case, work.texts()
    # A date that moves gets a new reminder, so it is known by its kind. Only notes come several to a case.
    which = f"{NOTE}-{reminder.id}" if reminder.kind == NOTE else reminder.kind
    return Appointment(
        uid=f"{case.reference}-{which}@{domain_of(work.settings.desk.address)}",
        # A calendar replaces an entry only with a higher revision, and the case's age always grows.
        revision=max(0, (work.now - case.opened_at) // timedelta(minutes=1)),
        when=view["at"] or reminder.deadline,
        title=texts.say("report.calendar.title", one=view),
        description=texts.say("report.calendar.description", one=view),
    )
