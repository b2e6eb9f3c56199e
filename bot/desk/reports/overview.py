"""What the page shows: the queue, the coming dates, and the cases in full."""

from collections import defaultdict
from collections.abc import Sequence

from sqlalchemy import select

from bot.desk.outbox.view import outbox_item_view
from bot.desk.payloads import (
    mail_in,
)
from bot.desk.reports.deadlines import timeline
from bot.desk.reports.sources import Sources
from bot.desk.unit_of_work import UnitOfWork
from bot.desk.views import queries
from bot.desk.views.cases import case_view
from bot.desk.views.queue import QueueSection, queue_view
from bot.store.columns import Json
from bot.store.states import OPEN_STATES, CaseState, Channel
from bot.store.tables import Case, OutboxItem
from bot.writers.page import page

_QUEUE_LINES = 20
_DATES = 60


def page_file(work: UnitOfWork, *, everything: bool, limit: int) -> bytes:
    """Write the desk as one HTML page, with at most `limit` cases in full."""
    states = list(CaseState) if everything else OPEN_STATES
    queue = queue_view(work, _QUEUE_LINES)
    cases = _chosen(work, queue, states, limit)
    sources = Sources(work.texts())
    return page(
        work.texts(),
        work.settings.desk.templates,
        desk=work.settings.desk.name,
        now=work.now,
        today=work.today,
        queue=queue,
        timeline=timeline(work, _DATES),
        everything=everything,
        total=work.count(select(Case.id).where(Case.state.in_(states))),
        on_page={case.reference for case in cases},
        cases=[
            {**case_view(work, case), "sources": sources.of(case), "mails": _mails(work, case)}
            for case in cases
        ],
    )


def _chosen(
    work: UnitOfWork, queue: dict[str, QueueSection], states: Sequence[CaseState], limit: int
) -> list[Case]:
    """The queue's cases come before the latest: an old one that is overdue must not fall off the page."""
    queued = [
        work.get_case(line["id"])
        for section in queue.values()
        for line in section["items"]
        if line["kind"] != "mail"
    ]
    candidates = dict.fromkeys([*queued, *reversed(queries.cases(work, states, limit))])
    return sorted(list(candidates)[:limit], key=lambda case: case.id)


def _mails(work: UnitOfWork, case: Case) -> list[Json]:
    """A notice leaves as one mail for each client: the copies that fared alike are shown as one."""
    posted = select(OutboxItem).filter_by(case_id=case.id).order_by(OutboxItem.id)
    alike = defaultdict(list)
    for item in work.session.scalars(posted):
        if item.channel is Channel.MAIL:
            alike[item.created_at, mail_in(item).body, item.state, item.problem].append(item)
    return [
        {
            **outbox_item_view(copies[0]),
            "to": [copy.recipient for copy in copies],
            "attachments": [attachment["name"] for attachment in mail_in(copies[0]).attachments],
        }
        for copies in alike.values()
    ]
