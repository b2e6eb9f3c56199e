"""An event as the books see it: its notice, and the little that the notice leaves to the desk."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from bot.rules.business_days import TARGET, Calendar
from bot.rules.forms import Leg, Notice, Source, Status
from bot.rules.merger import FRACTION_THRESHOLD
from bot.rules.money import FINEST
from bot.rules.notice import FUND_EVENTS, dates_of

DETECTION_BUSINESS_DAYS = 20
# The account natures whose balances and trades take part in an event (fund events, 6).
NATURES_TAKING_PART = frozenset(
    {"000", "001", "004", "008", "009", "010", "014", "016", "020", "041", "045", "110", "111", "112"}
)
# These pay something and leave the security in place. Their trades are compensated, not cancelled.
DISTRIBUTIONS = frozenset(
    {"BONU", "CAPD", "CAPG", "DRIP", "DVCA", "DVOP", "DVSC", "DVSE", "INTR", "RHDI", "SHPR", "SOFF"}
)


@dataclass(frozen=True)
class Event:
    """`priced_on` is when the price of fractions came out. `decimals` is the desk's word on the new security.

    `gift` is the part of a solidarity fund's dividend, for each unit, that the holders give away.
    """

    notice: Notice
    priced_on: date | None = None
    decimals: int | None = None
    threshold: Decimal = FRACTION_THRESHOLD
    calendar: Calendar = TARGET
    gift: Decimal | None = None

    @cached_property
    def record_date(self) -> date | None:
        """The day at whose close pending trades are caught: with options, the market deadline."""
        if self.notice.options and self.notice.market_deadline:
            return self.notice.market_deadline
        dates = dates_of(self.notice, self.calendar)
        return dates.record_date if dates else self.notice.record_date

    @cached_property
    def day_after(self) -> date | None:
        """When instructions and claims are sent."""
        return self.record_date and self.calendar.add(self.record_date, 1)

    @cached_property
    def detection_ends(self) -> date | None:
        dates = dates_of(self.notice, self.calendar)
        last = self.record_date and self.calendar.add(self.record_date, DETECTION_BUSINESS_DAYS)
        return min(last, dates.maturity_date) if last and dates and dates.maturity_date else last

    @cached_property
    def _legs(self) -> dict[str | None, Leg]:
        legs = {leg.old_isin: leg for leg in self.notice.legs}
        return {**legs, None: self.notice.legs[0]} if len(legs) == 1 else legs

    def leg(self, isin: str | None) -> Leg | None:
        """A row that names no ISIN is taken to be on the event's own, if that is the only one."""
        return self._legs.get(isin)

    def is_cancelled(self, leg: Leg | None) -> bool:
        return self.notice.status is Status.CANCELLED or bool(leg and leg.withdrawn)

    def is_distribution(self, leg: Leg) -> bool:
        kind = self.notice.event_type
        return kind in DISTRIBUTIONS or (kind == "SPLF" and leg.keeps_its_isin)

    def is_fund_merger(self, leg: Leg) -> bool:
        return self.notice.event_type == "MRGR" and self._is_of_a_fund(leg)

    def _is_of_a_fund(self, leg: Leg) -> bool:
        """A reverse split that keeps its ISIN is the Luxembourg funds' own (fund events, 4)."""
        notice = self.notice
        is_luxembourgs = notice.event_type == "SPLR" and leg.keeps_its_isin
        signs = (leg.new_nav, notice.fractions == "DIST", notice.source is not Source.MESSAGE, is_luxembourgs)
        return notice.event_type in FUND_EVENTS and any(signs)

    def decimals_of(self, leg: Leg) -> int | None:
        """Those of the new security. A fund's are never assumed, unless a whole ratio makes them moot."""
        for stated in (self.decimals, leg.decimals):
            if stated is not None:
                return stated
        if self.notice.fractions not in (None, "DIST"):
            return 0
        if leg.ratio and leg.ratio.denominator == 1:
            return FINEST
        may_be_a_side_pocket = self.notice.event_type == "SOFF" and self.notice.source is not Source.MESSAGE
        return (
            None if self.notice.fractions == "DIST" or may_be_a_side_pocket or self._is_of_a_fund(leg) else 0
        )

    def fraction_price(self, leg: Leg) -> Decimal | None:
        if self.notice.fractions == "RDDN":
            return None
        return leg.new_nav if leg.fraction_price is None else leg.fraction_price

    def is_priced_late(self, leg: Leg) -> bool:
        """A fund's NAVs are validated on the payment date at the soonest."""
        if self.is_fund_merger(leg):
            return True
        return bool(self.priced_on and self.record_date and self.priced_on > self.record_date)

    @property
    def rounds_down(self) -> bool:
        return self.notice.fractions in (None, "DIST", "CINL", "RDDN")
