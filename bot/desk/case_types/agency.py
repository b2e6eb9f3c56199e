"""What an event asks of the fund's agent: which papers to send, and which dates to keep."""

from collections.abc import Iterator
from datetime import date
from enum import StrEnum

from bot.rules import ca_form
from bot.rules.event import Event
from bot.rules.forms import Leg, Status
from bot.rules.notice import FUND_EVENTS, closes_isin, dates_of
from bot.rules.setup import Fund, Setup


class Paper(StrEnum):
    """What a fund's agent may have to send for an event."""

    ANNOUNCEMENT = "announcement"
    CLOSURE = "closure"
    GIFT = "gift"
    DIVIDEND = "dividend"
    PRE_ADVICE = "pre-advice"
    TO_COMPLETE = "to-complete"
    COMPLETED = "completed"
    BILATERAL_TERMS = "bilateral-terms"


def papers(event: Event, setup: Setup) -> Iterator[str]:
    """Name the papers that the event calls for, each as a topic: the paper, then the share class."""
    for leg in event.notice.legs:
        if leg.old_isin:
            yield from (f"{paper} {leg.old_isin}" for paper in _papers_for(event, leg, setup))


def deadlines(event: Event, setup: Setup) -> dict[str, date]:
    """Give the agent's own dates: the LAP deadline, and those of the reports on positions."""
    notice, dates = event.notice, dates_of(event.notice, event.calendar)
    is_ours_to_run = notice.event_type in FUND_EVENTS or setup.gift
    if (
        dates is None
        or notice.status is Status.CANCELLED
        or not is_ours_to_run
        or setup.agent_of is Fund.ABSORBING
    ):
        return {}
    found = {"lap_deadline": dates.lap_deadline} if notice.event_type in FUND_EVENTS else {}
    if ca_form.goes_through_eses(notice, setup):
        onel = notice.event_type == "MRGR" and bool(ca_form.announcement(notice, Leg(), setup, None).onel)
        reports = ca_form.mbr_times(dates.payment_date, onel=onel, calendar=event.calendar)
        found |= {
            f"mbr_{days}_{'_'.join(f'{clock:%H}' for clock in clocks)}": day
            for days, (day, clocks) in reports.items()
        }
    return found


def _papers_for(event: Event, leg: Leg, setup: Setup) -> Iterator[Paper]:
    notice = event.notice
    is_definitive = ca_form.announcement(notice, leg, setup, None).definitive
    if notice.event_type == "DVCA" and setup.gift:
        yield Paper.GIFT
        if leg.price and leg.price > setup.gift:
            yield Paper.DIVIDEND
    elif notice.event_type not in FUND_EVENTS:
        return
    elif setup.agent_of is Fund.ABSORBING:
        yield from [Paper.COMPLETED] if is_definitive else []
    elif not ca_form.goes_through_eses(notice, setup):
        yield Paper.BILATERAL_TERMS
    else:
        yield Paper.ANNOUNCEMENT
        if setup.other_agent and not is_definitive:
            yield from (Paper.PRE_ADVICE, Paper.TO_COMPLETE)
        if is_definitive and closes_isin(notice) and notice.status is Status.ACTIVE:
            yield Paper.CLOSURE
