"""Sending what the outbox holds, at most once.

A row is marked `sending`, and that is committed, before it is handed to its transport. If the link or the
process then dies, nobody knows whether it left: it is shown to a person, and never retried.
"""

import logging
import sys
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import bindparam, exists, func, or_, select, update
from sqlalchemy.exc import OperationalError

from bot.desk import history
from bot.desk.outbox.posting import tell_team
from bot.desk.outbox.transport import Deferred, InDoubt, Rejected, Transport, Unanswered, Unreachable
from bot.desk.outbox.view import outbox_item_view
from bot.desk.unit_of_work import Desk, UnitOfWork
from bot.errors import Refused
from bot.store.states import Channel, Delivery
from bot.store.tables import OutboxItem

log = logging.getLogger(__name__)

_FIRST_RETRY = timedelta(seconds=30)
_LONGEST_RETRY = timedelta(minutes=30)
_GIVE_UP_AFTER_ATTEMPTS = 12
_TROUBLE = "delivery-trouble"

# These run for every item, and building a statement costs more than running it.
_ON_THE_CHANNEL = OutboxItem.channel == bindparam("way")
_IS_READY = (OutboxItem.state == Delivery.WAITING) & or_(
    OutboxItem.retry_at.is_(None), OutboxItem.retry_at <= bindparam("now")
)
_NEXT = select(OutboxItem.id).where(_ON_THE_CHANNEL, _IS_READY).order_by(OutboxItem.id).limit(1)
# Only an acknowledgement has a domain.
_NEXT_URGENT = _NEXT.where(OutboxItem.domain.is_(None))
_UNFINISHED = select(
    or_(_NEXT.exists(), exists().where(_ON_THE_CHANNEL, OutboxItem.state == Delivery.SENDING))
)
_ATTEMPTED = select(func.count()).where(
    _ON_THE_CHANNEL, OutboxItem.attempted_at > bindparam("since"), OutboxItem.attempted_at <= bindparam("now")
)
_CLAIM = (
    update(OutboxItem)
    .values(state=Delivery.SENDING, attempted_at=bindparam("now"), attempts=OutboxItem.attempts + 1)
    .returning(*OutboxItem.__table__.columns)
)
_FIRST, _FIRST_URGENT = (query.correlate(None).scalar_subquery() for query in (_NEXT, _NEXT_URGENT))
_CLAIM_IN_ORDER = _CLAIM.where(OutboxItem.id == _FIRST)
_CLAIM_URGENT_FIRST = _CLAIM.where(OutboxItem.id == func.coalesce(_FIRST_URGENT, _FIRST))
_SENT = (
    update(OutboxItem).where(OutboxItem.id == bindparam("number")).values(state=Delivery.SENT, problem=None)
)


@dataclass
class DeliveryReport:
    """What one pass over a channel came to."""

    sent: int = 0
    failed: int = 0
    unreachable: Unreachable | None = None

    def count(self, fault: Exception | None) -> None:
        """Count one attempt: a success, if there is no fault."""
        self.sent += fault is None
        self.failed += fault is not None
        if isinstance(fault, Unreachable):
            self.unreachable = fault


def deliver_waiting(
    desk: Desk, channel: Channel, transport: Transport, stopping: Callable[[], bool] = lambda: False
) -> DeliveryReport:
    """Send what waits on this channel, as fast as its transport allows.

    Does nothing if another process is sending on this channel: it will send these too.
    """
    done = DeliveryReport()
    if not _has_work(desk, channel):
        return done
    with desk.database.try_lock(channel) as is_ours:
        if not is_ours:
            return done
        with desk.work() as work:
            _recover_abandoned(work, channel, transport)
            allowance = _allowance(work, channel, transport)
            item = _claim(work, channel, transport) if allowance > 0 else None
        while item:
            fault = _attempt(transport, item)
            done.count(fault)
            is_last = stopping() or done.unreachable or done.sent + done.failed == allowance
            # One commit settles this item and claims the next.
            with desk.work() as work:
                _settle(work, item.id, fault)
                item = None if is_last else _claim(work, channel, transport)
    return done


def resolve(work: UnitOfWork, number: int, *, resend: bool) -> OutboxItem:
    """Settle an item that failed, or whose outcome is unknown. One that waits, or bounced, can be dismissed."""
    item = work.session.get(OutboxItem, number)
    open_to_it = {Delivery.IN_DOUBT, Delivery.FAILED} | (
        set() if resend else {Delivery.WAITING, Delivery.BOUNCED}
    )
    if item is None or item.state not in open_to_it:
        raise Refused("not-in-trouble", number=number)
    item.state = Delivery.WAITING if resend else Delivery.DISMISSED
    item.attempts, item.retry_at = 0, None
    if item.case:
        work.record(item.case, history.Resent(item.purpose) if resend else history.Dismissed(item.purpose))
    return item


def show_to_a_person(work: UnitOfWork, item: OutboxItem, state: Delivery) -> None:
    """Put an item in a state of trouble, and tell the team by a way that has not failed."""
    item.state = state
    # News of a failure must not go the way that failed, or it would fail in its turn, without end.
    in_chat = item.channel is Channel.CHAT
    if item.case and not in_chat:
        work.record(item.case, history.NotDelivered(purpose=item.purpose, state=state, problem=item.problem))
    if item.channel is not Channel.CONSOLE:
        mailed = not in_chat and item.purpose != _TROUBLE
        tell_team(work, _TROUBLE, item.case, mailed=mailed, posted=not in_chat, item=outbox_item_view(item))


def _has_work(desk: Desk, channel: Channel) -> bool:
    """An idle service looks often, and must take no lock to find nothing."""
    with desk.database.engine.connect() as connection:
        return bool(connection.scalar(_UNFINISHED, {"way": channel, "now": desk.clock()}))


def _allowance(work: UnitOfWork, channel: Channel, transport: Transport) -> int:
    """How many items may go in this round. Nobody else sends while it is our turn."""
    if transport.per_minute is None:
        return sys.maxsize
    recent = {"way": channel, "now": work.now, "since": work.now - timedelta(minutes=1)}
    return transport.per_minute - work.session.scalars(_ATTEMPTED, recent).one()


def _claim(work: UnitOfWork, channel: Channel, transport: Transport) -> OutboxItem | None:
    work.session.flush()
    # At a limited rate, a backlog's acknowledgements would hold up a reminder for an hour.
    claim = _CLAIM_IN_ORDER if transport.per_minute is None else _CLAIM_URGENT_FIRST
    row = work.session.connection().execute(claim, {"way": channel, "now": work.now}).mappings().first()
    return OutboxItem(**row) if row else None


def _attempt(transport: Transport, item: OutboxItem) -> Exception | None:
    try:
        transport.deliver(item)
    except (Unreachable, Deferred, Rejected, InDoubt) as fault:
        log.warning("outbox %s: %s: %s", item.id, type(fault).__name__, fault)
        return fault
    except OperationalError:
        # The database is at fault, not the item, which the next round recovers.
        raise
    except Exception as fault:
        log.exception("outbox %s: unexpected fault", item.id)
        return (Rejected if transport.is_idempotent else InDoubt)(type(fault).__name__)
    log.info("outbox %s: %s sent by %s", item.id, item.purpose, item.channel)
    return None


def _settle(work: UnitOfWork, number: int, fault: Exception | None) -> None:
    if fault is None:
        work.session.connection().execute(_SENT, {"number": number})
        return
    item = work.session.get_one(OutboxItem, number)
    item.problem = str(fault)
    match fault:
        case Unanswered():
            item.state = Delivery.WAITING
        case Deferred() if item.attempts < _GIVE_UP_AFTER_ATTEMPTS:
            item.state = Delivery.WAITING
            item.retry_at = work.now + min(_FIRST_RETRY * 2 ** (item.attempts - 1), _LONGEST_RETRY)
        case Unreachable():
            item.state, item.attempted_at, item.attempts = Delivery.WAITING, None, item.attempts - 1
        case _:
            show_to_a_person(work, item, Delivery.IN_DOUBT if isinstance(fault, InDoubt) else Delivery.FAILED)


def _recover_abandoned(work: UnitOfWork, channel: Channel, transport: Transport) -> None:
    """It is our turn, so whoever left an item as `sending` is gone."""
    for item in work.session.scalars(
        select(OutboxItem).filter_by(state=Delivery.SENDING, channel=channel)
    ).all():
        if transport.is_idempotent:
            item.state = Delivery.WAITING
        else:
            show_to_a_person(work, item, Delivery.IN_DOUBT)
