"""A mailbox or a way out that has been unreachable for some minutes is told to the team, once."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from datetime import timedelta

from sqlalchemy import delete, select

from bot.desk.outbox.posting import tell_team
from bot.desk.outbox.transport import Unreachable
from bot.desk.unit_of_work import Desk, UnitOfWork
from bot.store.tables import Outage


@contextmanager
def watching(desk: Desk, link: str) -> Iterator[None]:
    """Note whether the link was reached. Unreachable is raised on."""
    try:
        yield
    except Unreachable as fault:
        _note_failure(desk, link, str(fault))
        raise
    _note_success(desk, link)


def _note_failure(desk: Desk, link: str, problem: str) -> None:
    with desk.work() as work:
        outage = work.session.get(Outage, link) or Outage(link=link, since=work.now, is_told=False)
        outage.problem = problem
        work.session.add(outage)
    alert_lasting(desk)


def alert_lasting(desk: Desk) -> None:
    """Tell the team of each outage that has lasted long enough.

    Also for the clock to call: a server that asks for a long wait is not tried, and so does not fail.
    """
    patience = timedelta(minutes=desk.settings.monitoring.alert_after_minutes)
    lasting = select(Outage).where(~Outage.is_told, Outage.since <= desk.clock() - patience)
    if not desk.has_any(lasting):
        return
    with desk.work() as work:
        for outage in work.session.scalars(lasting).all():
            outage.is_told = True
            tell_team(work, "outage", None, link=outage.link, since=outage.since, problem=outage.problem)


def _note_success(desk: Desk, link: str) -> None:
    if not desk.has_any(select(Outage).filter_by(link=link)):
        return
    with desk.work() as work:
        if outage := work.session.get(Outage, link):
            work.session.delete(outage)
            if outage.is_told:
                tell_team(work, "outage", None, link=link, since=outage.since, problem=None)


def forget_all_but(desk: Desk, links: Collection[str]) -> None:
    """Forget the outages of all other links.

    A link that has left the settings will never be reached again, and would be shown as down for ever.
    """
    with desk.work() as work:
        work.session.execute(delete(Outage).where(Outage.link.not_in(links)))


def current(work: UnitOfWork) -> Sequence[Outage]:
    """List the links that are down, the longest first."""
    return work.session.scalars(select(Outage).order_by(Outage.since)).all()
