"""The morning's digest of the queue."""

from datetime import time

from bot.desk.outbox.posting import tell_team
from bot.desk.unit_of_work import Desk, UnitOfWork
from bot.desk.views.queue import queue_view
from bot.rules.business_days import in_paris
from bot.store.tables import Mark

_SHOWN_IN_A_DIGEST = 20
_END_OF_DAY = time(18)


def send_digest(desk: Desk) -> bool:
    """Send the digest if it is due, and return whether it was.

    Once on each business day, from the hour set. One that the morning's downtime delayed still goes.
    """
    settings = desk.settings
    if not (settings.chat.is_on or settings.desk.team) or not settings.reminders.digest:
        return False
    with desk.read_only() as work:
        if not _digest_is_due(work):
            return False
    with desk.work() as work:
        if not _digest_is_due(work):
            return False
        work.session.merge(Mark(name="digest", at=work.now))
        tell_team(work, "digest", None, today=work.today, queue=queue_view(work, _SHOWN_IN_A_DIGEST))
    return True


def _digest_is_due(work: UnitOfWork) -> bool:
    at = work.settings.reminders.digest_at
    opens, closes = (
        in_paris(work.today, at),
        in_paris(work.today, _END_OF_DAY if at < _END_OF_DAY else time.max),
    )
    if not work.calendar.is_open(work.today) or not opens <= work.now < closes:
        return False
    last = work.session.get(Mark, "digest")
    return last is None or not opens <= last.at <= work.now
