"""The order of a claim's dates, and what it shows of the way they are written."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from itertools import combinations

from bot.readers import dates

IN_ORDER = ("trade_date", "intended_settlement_date", "ex_date", "record_date", "payment_date", "value_date")
# A trade may be due to settle after the event has come.
_IN_ANY_ORDER = {
    ("intended_settlement_date", later) for later in ("ex_date", "record_date", "payment_date")
} | {("trade_date", "ex_date")}
_A_CLAIMS_SPAN = timedelta(days=45)
_FEWEST_DATES = 3


def pairs_out_of_order(days: Mapping[str, date]) -> int:
    """How many pairs of these fields have their dates the wrong way round."""
    pairs = combinations([field for field in IN_ORDER if field in days], 2)
    return sum(days[first] > days[second] for first, second in pairs if (first, second) not in _IN_ANY_ORDER)


def is_month_first(texts: Sequence[str]) -> bool:
    """Whether the dates can only be month first, or lie within weeks that way and months apart the other.

    >>> is_month_first(["3/3/2027", "3/5/2027", "3/10/2027"]), is_month_first(["3/3/2027", "5/3/2027", "1/4/2027"])
    (True, False)
    """
    if dates.shows_month_first(texts):
        return True
    usual, other = (
        {
            found.to_date()
            for text in texts
            for found in dates.find_dates(text, month_first=order)
            if found.year
        }
        for order in (False, True)
    )
    return len(other) >= _FEWEST_DATES and _are_close(other) and not _are_close(usual)


def _are_close(days: set[date | None]) -> bool:
    real = [day for day in days if day]
    return len(real) == len(days) and max(real) - min(real) <= _A_CLAIMS_SPAN
