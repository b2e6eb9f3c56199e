"""Restoring a backup, without sending again what has left since it was made."""

from datetime import datetime
from pathlib import Path

from sqlalchemy import select, update

from bot.desk.outbox.delivery import show_to_a_person
from bot.desk.unit_of_work import UnitOfWork
from bot.store import backup
from bot.store.states import Channel, Delivery
from bot.store.tables import Mark, OutboxItem

_RESTORED = "restored"
_RESTORED_AT = select(Mark.at).where(Mark.name == _RESTORED)


def restore(work: UnitOfWork, file: Path) -> int:
    """Fill the empty database from a backup.

    Return how many mails waited in it: they may have left since, so a person must settle each.
    """
    backup.restore(file, work.session.connection())
    work.session.merge(Mark(name=_RESTORED, at=work.now))
    # A second attempt looks for the first one's post or copy before it makes another.
    work.session.execute(
        update(OutboxItem)
        .where(OutboxItem.channel.in_([Channel.CHAT, Channel.DRAFTS]), OutboxItem.state == Delivery.WAITING)
        .values(attempts=OutboxItem.attempts + 1)
    )
    unsent = (
        select(OutboxItem)
        .filter_by(channel=Channel.MAIL)
        .where(OutboxItem.state.in_([Delivery.WAITING, Delivery.SENDING]))
    )
    doubtful = work.session.scalars(unsent).all()
    for item in doubtful:
        show_to_a_person(work, item, Delivery.IN_DOUBT)
    return len(doubtful)


def predates_a_restore(work: UnitOfWork, moment: datetime) -> bool:
    """Tell whether this moment is before the last restore.

    What was called for then may have been sent already, and the backup would not know.
    """
    restored = work.session.connection().scalar(_RESTORED_AT)
    return restored is not None and moment < restored
