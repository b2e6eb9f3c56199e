"""The desk's trades, as stored."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields, replace
from decimal import Decimal

from pydantic import TypeAdapter
from sqlalchemy import bindparam, delete, func, insert, or_, select

from bot.desk.books.rows import BATCH, batches, stated_values
from bot.desk.unit_of_work import UnitOfWork
from bot.rules.books import Report, SettlementMessage, Trade, TradeStatus
from bot.rules.replacement import is_a_leg_of
from bot.store.tables import TradeRow

_TRADE_FIELDS = [field.name for field in fields(Trade)]
_as_trade = TypeAdapter(Trade).validate_python
_ANY_TRADE = select(TradeRow.key).limit(1)
_REFERRED_TO = select(TradeRow.key, TradeRow.isin, TradeRow.data).where(
    or_(TradeRow.key.in_(bindparam("keys")), TradeRow.matching_key.in_(bindparam("keys")))
)


def key_of(reference: str | None) -> str:
    """Reduce a reference to the key that it is found by, however it is spaced or cased."""
    return re.sub(r"\s", "", reference or "").upper()[:100]


def trades_on(work: UnitOfWork, isins: Iterable[str]) -> Iterator[Trade]:
    """Stream the trades on these securities, by reference."""
    rows = select(TradeRow.data).where(TradeRow.isin.in_(isins)).order_by(TradeRow.key)
    return map(_as_trade, work.session.scalars(rows.execution_options(yield_per=BATCH)))


def has_trades(work: UnitOfWork) -> bool:
    """Tell whether the desk has ever imported a trade."""
    return work.session.connection().scalar(_ANY_TRADE) is not None


def find_trade(work: UnitOfWork, *references: str | None, isin: str | None = None) -> Trade | None:
    """Find a trade by the desk's own reference or the T2S matching reference, on that ISIN for preference.

    The instruction that replaces a trade quotes the trade's matching reference, on the new ISIN.
    """
    keys = [key for reference in references if (key := key_of(reference))]
    found = work.session.connection().execute(_REFERRED_TO, {"keys": keys}).all()
    best = max(found, key=lambda row: (row.isin == isin, row.key in keys), default=None)
    return _as_trade(best.data) if best else None


def twins_of(work: UnitOfWork, trade: Trade) -> list[Trade]:
    """The other rows that T2S knows as the same side of the same trade."""
    if not trade.matching_reference:
        return []
    rows = select(TradeRow.data).where(
        TradeRow.matching_key == key_of(trade.matching_reference), TradeRow.key != key_of(trade.reference)
    )
    return [
        other for other in map(_as_trade, work.session.scalars(rows)) if _identity(other) == _identity(trade)
    ]


def shared_matching_keys(work: UnitOfWork, isins: Iterable[str]) -> set[str | None]:
    """Find the matching references that several trades on these securities have."""
    keys = select(TradeRow.matching_key).where(TradeRow.isin.in_(isins), TradeRow.matching_key.is_not(None))
    return set(work.session.scalars(keys.group_by(TradeRow.matching_key).having(func.count() > 1)))


def finished_legs(work: UnitOfWork, isins: Iterable[str]) -> dict[str, TradeStatus]:
    """By key, the settled or cancelled rows whose reference may be that of an instruction of ours."""
    rows = select(TradeRow.key, TradeRow.data).where(TradeRow.isin.in_(isins), TradeRow.key.contains("-"))
    return {
        key: TradeStatus(data["status"])
        for key, data in work.session.execute(rows.execution_options(yield_per=BATCH))
        if data.get("status") in (TradeStatus.SETTLED, TradeStatus.CANCELLED)
    }


def repeats_among(work: UnitOfWork, trades: Sequence[Trade]) -> Iterator[tuple[str, str]]:
    """Before they are stored: each new row that repeats a trade under another reference, and that reference."""
    first: dict[tuple[object, ...], str] = {}
    for batch in batches(trade for trade in trades if trade.matching_reference):
        keys = {key_of(trade.matching_reference) for trade in batch}
        rows = select(TradeRow.key, TradeRow.data).where(TradeRow.matching_key.in_(keys))
        known = {key: _as_trade(data) for key, data in work.session.execute(rows)}
        for trade in (*known.values(), *batch):
            other, key = first.setdefault(_identity(trade), trade.reference), key_of(trade.reference)
            if key not in known and key != key_of(other) and not is_a_leg_of(trade.reference, other):
                yield trade.reference, other


def store_trades(work: UnitOfWork, trades: Sequence[Trade]) -> set[str]:
    """Add the new trades and update the known ones, leaving all others alone. Return the ISINs concerned."""
    isins: set[str | None] = set()
    for batch in batches(trades):
        fresh = {key_of(trade.reference): trade for trade in batch}
        known = select(TradeRow.key, TradeRow.data).where(TradeRow.key.in_(fresh))
        for key, data in work.session.execute(known).all():
            isins.add(data.get("isin"))
            fresh[key] = _updated(_as_trade(data), fresh[key])
        _write(work, fresh)
        isins.update(trade.isin for trade in fresh.values())
    return {isin for isin in isins if isin}


def store_message(work: UnitOfWork, message: SettlementMessage) -> set[str]:
    """Apply a settlement message to its trade, once however often it comes. Return the ISINs concerned."""
    told = message.trade
    known = find_trade(work, told.reference, *message.references, isin=told.isin)
    if known and told.isin and known.isin not in (None, told.isin):
        # A replacement, or a coincidence of references: either way it says nothing of the trade that we know.
        told = replace(
            told,
            reference=f"{told.reference}/{told.isin}"
            if told.reference == known.reference
            else told.reference,
        )
    elif known:
        told = replace(told, reference=known.reference)
        if message.report is Report.CONFIRMATION:
            mark = f"{message.message_reference} {told.settled_quantity} {told.settled_on}"
            if mark in (known.confirmations or ()):
                return set()
            told = replace(_confirmed(known, told), confirmations=(*(known.confirmations or ()), mark))
    return store_trades(work, [told])


def elect(work: UnitOfWork, trade: Trade, option: str | None) -> None:
    """Record the buyer's option on a trade, or that there is none."""
    _write(work, {key_of(trade.reference): replace(trade, election=option)})


def _identity(trade: Trade) -> tuple[object, ...]:
    """A replacement quotes the matching reference on another ISIN, and a desk may hold both sides of a trade."""
    return key_of(trade.matching_reference), trade.isin, trade.side


def _confirmed(known: Trade, told: Trade) -> Trade:
    """A confirmation gives what it settles, not the trade's own figures."""
    settled = (known.settled_quantity or Decimal(0)) + (told.settled_quantity or Decimal(0))
    is_partial = bool(known.quantity and told.settled_quantity and settled < known.quantity)
    return replace(
        told,
        quantity=known.quantity or told.quantity,
        amount=known.amount if known.quantity else told.amount,
        settled_quantity=settled or None,
        status=TradeStatus.MATCHED if is_partial else TradeStatus.SETTLED if known.quantity else told.status,
        settled_on=None if is_partial else told.settled_on,
    )


def _updated(known: Trade, told: Trade) -> Trade:
    """What is settled or cancelled stays so: a stale export must not bring a trade back to life."""
    news = {name: value for name in _TRADE_FIELDS if (value := getattr(told, name)) is not None}
    is_over = known.status in (TradeStatus.SETTLED, TradeStatus.CANCELLED)
    if is_over and told.status not in (TradeStatus.SETTLED, TradeStatus.CANCELLED):
        news.pop("status", None)
    return replace(known, **news)


def _write(work: UnitOfWork, trades: dict[str, Trade]) -> None:
    work.session.execute(delete(TradeRow).where(TradeRow.key.in_(trades)))
    rows = [
        {
            "key": key,
            "matching_key": key_of(trade.matching_reference) or None,
            "isin": trade.isin,
            "data": stated_values(trade),
        }
        for key, trade in trades.items()
    ]
    work.session.connection().execute(insert(TradeRow), rows)
