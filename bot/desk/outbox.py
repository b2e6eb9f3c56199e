"""Sending what the outbox holds, at most once.

A row is marked `sending`, and that is committed, before it is handed to its carrier. If the link or the
process then dies, nobody knows whether it left: it is shown to a person, and never retried.
"""

import logging
import sys
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import bindparam, exists, func, or_, select, update
from sqlalchemy.exc import OperationalError

from bot.desk.carriers import Carrier, Deferred, InDoubt, Rejected, Unanswered, Unreachable
from bot.desk.desk import Desk, Work
from bot.desk.posting import tell_team
from bot.desk.views import outgoing_view
from bot.errors import Refused
from bot.store.states import Channel, Delivery
from bot.store.tables import Outgoing

log = logging.getLogger(__name__)

_FIRST_RETRY = timedelta(seconds=30)
_LONGEST_RETRY = timedelta(minutes=30)
_GIVE_UP_AFTER_ATTEMPTS = 12
_TROUBLE = "delivery-trouble"

# These run for every item, and building a statement costs more than running it.
_ON_THE_CHANNEL = Outgoing.channel == bindparam("way")
_IS_READY = (Outgoing.state == Delivery.WAITING) & or_(
    Outgoing.retry_at.is_(None), Outgoing.retry_at <= bindparam("now")
)
_NEXT = select(Outgoing.id).where(_ON_THE_CHANNEL, _IS_READY).order_by(Outgoing.id).limit(1)
# Only an acknowledgement has a domain.
_NEXT_URGENT = _NEXT.where(Outgoing.domain.is_(None))
_UNFINISHED = select(or_(_NEXT.exists(), exists().where(_ON_THE_CHANNEL, Outgoing.state == Delivery.SENDING)))
_ATTEMPTED = select(func.count()).where(
    _ON_THE_CHANNEL, Outgoing.attempted_at > bindparam("since"), Outgoing.attempted_at <= bindparam("now")
)
_CLAIM = (
    update(Outgoing)
    .values(state=Delivery.SENDING, attempted_at=bindparam("now"), attempts=Outgoing.attempts + 1)
    .returning(*Outgoing.__table__.columns)
)
_FIRST, _FIRST_URGENT = (one.correlate(None).scalar_subquery() for one in (_NEXT, _NEXT_URGENT))
_CLAIM_IN_ORDER = _CLAIM.where(Outgoing.id == _FIRST)
_CLAIM_URGENT_FIRST = _CLAIM.where(Outgoing.id == func.coalesce(_FIRST_URGENT, _FIRST))
_SENT = update(Outgoing).where(Outgoing.id == bindparam("number")).values(state=Delivery.SENT, problem=None)


@dataclass
class Round:
    """What one pass over a channel came to."""

    sent: int = 0
    failed: int = 0
    unreachable: Unreachable | None = None

    def count(self, fault: Exception | None) -> None:
        self.sent += fault is None
        self.failed += fault is not None
        if isinstance(fault, Unreachable):
            self.unreachable = fault


def deliver_waiting(
    desk: Desk, channel: Channel, carrier: Carrier, stopping: Callable[[], bool] = lambda: False
) -> Round:
    """Does nothing if another process is sending on this channel: it will send these too."""
    done = Round()
    if not _has_work(desk, channel):
        return done
    with desk.database.turn(channel) as is_ours:
        if not is_ours:
            return done
        with desk.work() as work:
            _recover_abandoned(work, channel, carrier)
            allowance = _allowance(work, channel, carrier)
            item = _claim(work, channel, carrier) if allowance > 0 else None
        while item:
            fault = _attempt(carrier, item)
            done.count(fault)
            is_last = stopping() or done.unreachable or done.sent + done.failed == allowance
            # One commit settles this item and claims the next.
            with desk.work() as work:
                _settle(work, item.id, fault)
                item = None if is_last else _claim(work, channel, carrier)
    return done


def resolve(work: Work, number: int, *, resend: bool) -> Outgoing:
    """Settle an item that failed, or whose outcome is unknown. One that waits, or bounced, can be dismissed."""
    item = work.session.get(Outgoing, number)
    open_to_it = {Delivery.IN_DOUBT, Delivery.FAILED} | (
        set() if resend else {Delivery.WAITING, Delivery.BOUNCED}
    )
    if item is None or item.state not in open_to_it:
        raise Refused("not-in-trouble", number=number)
    item.state = Delivery.WAITING if resend else Delivery.DISMISSED
    item.attempts, item.retry_at = 0, None
    if item.case:
        work.record(item.case, "resent" if resend else "dismissed", purpose=item.purpose)
    return item


def show_to_a_person(work: Work, item: Outgoing, state: Delivery) -> None:
    item.state = state
    # News of a failure must not go the way that failed, or it would fail in its turn, without end.
    in_slack = item.channel is Channel.SLACK
    if item.case and not in_slack:
        work.record(item.case, "not-delivered", purpose=item.purpose, state=state, problem=item.problem)
    if item.channel is not Channel.CONSOLE:
        mailed = not in_slack and item.purpose != _TROUBLE
        tell_team(work, _TROUBLE, item.case, mailed=mailed, posted=not in_slack, item=outgoing_view(item))


def _has_work(desk: Desk, channel: Channel) -> bool:
    """An idle service looks often, and must take no lock to find nothing."""
    with desk.database.engine.connect() as connection:
        return bool(connection.scalar(_UNFINISHED, {"way": channel, "now": desk.clock()}))


def _allowance(work: Work, channel: Channel, carrier: Carrier) -> int:
    """How many items may go in this round. Nobody else sends while it is our turn."""
    if carrier.per_minute is None:
        return sys.maxsize
    recent = {"way": channel, "now": work.now, "since": work.now - timedelta(minutes=1)}
    return carrier.per_minute - work.session.scalars(_ATTEMPTED, recent).one()


def _claim(work: Work, channel: Channel, carrier: Carrier) -> Outgoing | None:
    work.session.flush()
    # At a limited rate, a backlog's acknowledgements would hold up a reminder for an hour.
    claim = _CLAIM_IN_ORDER if carrier.per_minute is None else _CLAIM_URGENT_FIRST
    row = work.session.connection().execute(claim, {"way": channel, "now": work.now}).mappings().first()
    return Outgoing(**row) if row else None


def _attempt(carrier: Carrier, item: Outgoing) -> Exception | None:
    try:
        carrier.deliver(item)
    except (Unreachable, Deferred, Rejected, InDoubt) as fault:
        log.warning("outbox %s: %s: %s", item.id, type(fault).__name__, fault)
        return fault
    except OperationalError:
        # The database is at fault, not the item, which the next round recovers.
        raise
    except Exception as fault:
        log.exception("outbox %s: unexpected fault", item.id)
        return (Rejected if carrier.is_idempotent else InDoubt)(type(fault).__name__)
    log.info("outbox %s: %s sent by %s", item.id, item.purpose, item.channel)
    return None


def _settle(work: Work, number: int, fault: Exception | None) -> None:
    if fault is None:
        work.session.connection().execute(_SENT, {"number": number})
        return
    item = work.session.get_one(Outgoing, number)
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


def _recover_abandoned(work: Work, channel: Channel, carrier: Carrier) -> None:
    """It is our turn, so whoever left an item as `sending` is gone."""
    for item in work.session.scalars(
        select(Outgoing).filter_by(state=Delivery.SENDING, channel=channel)
    ).all():
        if carrier.is_idempotent:
            item.state = Delivery.WAITING
        else:
            show_to_a_person(work, item, Delivery.IN_DOUBT)
