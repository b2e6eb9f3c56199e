"""What becomes of a pending trade, and who must see to it (transformations, both editions; fund events, 6)."""

from enum import StrEnum
from typing import NamedTuple

from bot.rules.books import Cancellation, Trade, TradeStatus
from bot.rules.event import NATURES_TAKING_PART, Event
from bot.rules.forms import Leg

EXCLUDED_CODES = frozenset(
    {"AUTO", "CORP", "COLI", "COLO", "ISSU", "PLAC", "NETT", "INSP", "TURN", "TRPO", "OWNE", "OWNI"}
)
UNCLEAR_CODES = frozenset({"CONV", "TRVO"})
FUND_ORDERS = frozenset({"SUBS", "REDM"})
TRANSFERS = frozenset({"OWNE", "OWNI", "PORT"})


class Decision(StrEnum):
    BY_CSD = "by-csd"
    BILATERAL = "bilateral"
    CANCEL_ONLY = "cancel-only"
    NOT_ELIGIBLE = "not-eligible"
    REVIEW = "review"


class Verdict(NamedTuple):
    """The phrase `reason.<reason>` words it."""

    decision: Decision
    reason: str


def decide(trade: Trade, event: Event) -> Verdict:
    leg = event.leg(trade.isin)
    if leg is None:
        return Verdict(Decision.NOT_ELIGIBLE, "other-security")
    if event.is_cancelled(leg):
        return Verdict(Decision.NOT_ELIGIBLE, "class-withdrawn" if leg.withdrawn else "event-cancelled")
    if reason := _why_not_eligible(trade, event):
        return Verdict(Decision.NOT_ELIGIBLE, reason)
    if reason := _why_review(trade, event, leg):
        return Verdict(Decision.REVIEW, reason)
    if trade.opt_out:
        return Verdict(Decision.CANCEL_ONLY, "opted-out")
    if trade.cancellation is Cancellation.REPLACED:
        # Under ONEL the replacement has the trade's cash and no securities (fund events, 6.2).
        if event.notice.onel:
            return Verdict(Decision.BILATERAL, "onel")
        return Verdict(Decision.BY_CSD, "already-replaced")
    if reason := _why_bilateral(trade, event, leg):
        return Verdict(Decision.BILATERAL, reason)
    return Verdict(Decision.BY_CSD, "standard")


def is_pending_order(trade: Trade) -> bool:
    """A subscription, redemption or transfer: these have steps of their own (fund events, 3.1.2)."""
    is_pending = trade.status not in (TradeStatus.SETTLED, TradeStatus.CANCELLED)
    return is_pending and trade.code in FUND_ORDERS | TRANSFERS


def _why_not_eligible(trade: Trade, event: Event) -> str | None:
    record_date = event.record_date
    settled_late = bool(trade.settled_on and record_date and trade.settled_on > record_date)
    nothing_remains = bool(trade.quantity and (trade.settled_quantity or 0) >= trade.quantity)
    if (trade.status is TradeStatus.SETTLED or nothing_remains) and not settled_late:
        return "settled"
    if trade.code in EXCLUDED_CODES:
        return "excluded-code"
    if trade.guaranteed:
        return "guaranteed"
    if trade.status is TradeStatus.UNMATCHED and trade.code not in FUND_ORDERS:
        return "unmatched"
    if trade.status is TradeStatus.CANCELLED and trade.cancellation is Cancellation.OTHER:
        return "cancelled"
    if trade.matched_on and event.detection_ends and trade.matched_on > event.detection_ends:
        return "matched-too-late"
    return "natures-out" if _natures_out(trade) == 2 else None


def _why_review(trade: Trade, event: Event, leg: Leg) -> str | None:
    record_date = event.record_date
    if trade.code in FUND_ORDERS:
        return "fund-order"
    if trade.code in UNCLEAR_CODES:
        return "unclear-code"
    if event.is_distribution(leg):
        return "distribution"
    if record_date is None:
        return "no-record-date"
    if trade.trade_date and trade.trade_date > record_date:
        return "traded-after"
    if trade.settled_on and trade.settled_on > record_date:
        return "settled-after"
    if trade.status is TradeStatus.CANCELLED and trade.cancellation is None:
        return "cancelled-unexplained"
    return None if trade.status and trade.quantity and trade.trade_date else "incomplete"


def _why_bilateral(trade: Trade, event: Event, leg: Leg) -> str | None:
    """Order matters: for the reasons before "onel", ESES makes no instruction at all, not even the cash leg."""
    reasons = {
        "options": event.notice.options,
        "deferred": trade.deferred,
        "several-proceeds": leg.other_proceeds or (leg.ratio and leg.price),
        "cross-border": trade.cross_border,
        "csd-only-cancels": event.notice.csd_transforms is False,
        "onel": event.notice.onel,
        "one-nature-out": _natures_out(trade),
    }
    return next((reason for reason, applies in reasons.items() if applies), None)


def _natures_out(trade: Trade) -> int:
    natures = (trade.nature, trade.counterparty_nature)
    return sum(nature is not None and nature not in NATURES_TAKING_PART for nature in natures)
