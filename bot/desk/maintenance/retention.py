"""Erasing the messages that need no longer be kept."""

from datetime import timedelta

from sqlalchemy import delete, or_, select, union, update

from bot.desk.messages.lookup import in_state
from bot.desk.messages.texts import forget
from bot.desk.unit_of_work import Desk
from bot.store.states import OPEN_STATES, InboxState, Outcome
from bot.store.tables import Case, FiledDocument, HistoryEntry, InboxItem, Mark, Message

_ERASED = "erased"
_BATCH = 500


def erase_old_messages(desk: Desk) -> None:
    """Erase the messages that are past their retention and that no live case needs.

    Once a day. A message's fingerprint stays, so that it is still never answered twice.
    """
    days = desk.settings.storage.retention_days
    if days is None or desk.is_rehearsal:
        return
    with desk.read_only() as work:
        last = work.session.get(Mark, _ERASED)
        if last and abs(work.now - last.at) < timedelta(days=1):
            return
    while _erase_some(desk, timedelta(days=days)):
        pass


def _erase_some(desk: Desk, retention: timedelta) -> bool:
    with desk.work() as work:
        limit = work.now - retention
        alive = union(
            select(Case.id).where(Case.state.in_(OPEN_STATES)),
            select(HistoryEntry.case_id).where(HistoryEntry.at >= limit),
        )
        old = select(Message.id).where(
            Message.received_at < limit,
            Message.outcome.in_([Outcome.FILED, Outcome.UNRELATED]),
            Message.id.not_in(select(FiledDocument.message_id).where(FiledDocument.case_id.in_(alive))),
            Message.id.not_in(in_state(InboxState.NEEDS_A_LOOK)),
            or_(Message.answers_id.is_(None), Message.answers_id.not_in(alive)),
        )
        ids = work.session.scalars(old.limit(_BATCH)).all()
        work.session.execute(
            update(Message).where(Message.id.in_(ids)).values(raw=b"", envelope=None, outcome=Outcome.ERASED)
        )
        work.session.execute(
            update(FiledDocument).where(FiledDocument.message_id.in_(ids)).values(evidence={})
        )
        work.session.execute(delete(InboxItem).where(InboxItem.message_id.in_(ids)))
        forget(work, ids)
        if not ids:
            work.session.merge(Mark(name=_ERASED, at=work.now))
    return bool(ids)
