"""Restoring a backup, and erasing what need no longer be kept."""

from datetime import datetime, timedelta
from pathlib import Path

from sqlalchemy import delete, or_, select, union, update

from bot.desk.desk import Desk, Work
from bot.desk.inbox.items import in_state
from bot.desk.outbox import show_to_a_person
from bot.desk.search.texts import forget
from bot.store import copies
from bot.store.states import OPEN_STATES, Channel, Delivery, InboxState, Outcome
from bot.store.tables import Case, Entry, Filed, InboxItem, Mark, Message, Outgoing

_RESTORED = "restored"
_ERASED = "erased"
_BATCH = 500
_RESTORED_AT = select(Mark.at).where(Mark.name == _RESTORED)


def restore(work: Work, backup: Path) -> int:
    """What waited in the backup may have left since. Returns how many such mails a person must now settle."""
    copies.restore(backup, work.session.connection())
    work.session.merge(Mark(name=_RESTORED, at=work.now))
    # A second attempt looks for the first one's post or copy before it makes another.
    work.session.execute(
        update(Outgoing)
        .where(Outgoing.channel.in_([Channel.SLACK, Channel.DRAFTS]), Outgoing.state == Delivery.WAITING)
        .values(attempts=Outgoing.attempts + 1)
    )
    unsent = (
        select(Outgoing)
        .filter_by(channel=Channel.MAIL)
        .where(Outgoing.state.in_([Delivery.WAITING, Delivery.SENDING]))
    )
    doubtful = work.session.scalars(unsent).all()
    for item in doubtful:
        show_to_a_person(work, item, Delivery.IN_DOUBT)
    return len(doubtful)


def predates_a_restore(work: Work, moment: datetime) -> bool:
    """What was called for then may have been sent already, and the backup would not know."""
    restored = work.session.connection().scalar(_RESTORED_AT)
    return restored is not None and moment < restored


def erase_old_messages(desk: Desk) -> None:
    """Once a day. A message's fingerprint stays, so that it is still never answered twice."""
    days = desk.settings.storage.retention_days
    if days is None or desk.is_rehearsal:
        return
    with desk.look() as work:
        last = work.session.get(Mark, _ERASED)
        if last and abs(work.now - last.at) < timedelta(days=1):
            return
    while _erase_some(desk, timedelta(days=days)):
        pass


def _erase_some(desk: Desk, retention: timedelta) -> bool:
    with desk.work() as work:
        limit = work.now - retention
        alive = union(
            select(Case.id).where(Case.state.in_(OPEN_STATES)), select(Entry.case_id).where(Entry.at >= limit)
        )
        old = select(Message.id).where(
            Message.received_at < limit,
            Message.outcome.in_([Outcome.FILED, Outcome.UNRELATED]),
            Message.id.not_in(select(Filed.message_id).where(Filed.case_id.in_(alive))),
            Message.id.not_in(in_state(InboxState.NEEDS_A_LOOK)),
            or_(Message.answers_id.is_(None), Message.answers_id.not_in(alive)),
        )
        ids = work.session.scalars(old.limit(_BATCH)).all()
        work.session.execute(
            update(Message).where(Message.id.in_(ids)).values(raw=b"", envelope=None, outcome=Outcome.ERASED)
        )
        work.session.execute(update(Filed).where(Filed.message_id.in_(ids)).values(evidence={}))
        work.session.execute(delete(InboxItem).where(InboxItem.message_id.in_(ids)))
        forget(work, ids)
        if not ids:
            work.session.merge(Mark(name=_ERASED, at=work.now))
    return bool(ids)
