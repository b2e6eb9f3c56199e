"""One trade's fate, and the buyer's election where the event has options."""

from bot.desk import history
from bot.desk.books import replacing
from bot.desk.books.trades import elect, find_trade
from bot.desk.case_types import known_events
from bot.desk.cases.refresh import follow_the_books
from bot.desk.unit_of_work import UnitOfWork
from bot.errors import Refused
from bot.rules.books import Trade
from bot.rules.replacement import Replacement
from bot.store.tables import Case


def fate_of(work: UnitOfWork, reference: str) -> Replacement:
    """Decide what becomes of the trade with this reference, under the latest event on its security."""
    trade, case = _trade_and_event(work, reference)
    return replacing.replacement_of(work, case, known_events.event_of(work, case), trade)


def record(work: UnitOfWork, reference: str, option: str | None) -> None:
    """Record the buyer's option on a trade, and reassess the cases on its security."""
    trade, case = _trade_and_event(work, reference)
    numbers = [offered.number for offered in known_events.event_of(work, case).notice.options or ()]
    if option is not None and option.zfill(3) not in [number.zfill(3) for number in numbers]:
        raise Refused("not-a-choice", name="--elect", text=option, choices=[*numbers, "none"])
    elect(work, trade, option)
    work.record(case, history.Elected(trade=trade.reference, option=option))
    follow_the_books(work, {str(trade.isin)})


def _trade_and_event(work: UnitOfWork, reference: str) -> tuple[Trade, Case]:
    trade = find_trade(work, reference)
    if trade is None:
        raise Refused("no-such-trade", text=reference)
    case = known_events.on_security(work, trade.isin)
    if case is None:
        raise Refused("no-event", isin=trade.isin)
    return trade, case
