"""Whether a column's cells bear out a field."""

from collections.abc import Callable
from functools import partial

from bot.readers.books import answers, figures
from bot.readers.books.faults import BadRow, Why
from bot.readers.dates import parse_date
from bot.readers.numbers import Mark

_Read = Callable[[str], object]

_LONGEST_DATE = 35


def _day(text: str) -> object:
    try:
        return figures.day(text, month_first=False)
    except BadRow:
        return figures.day(text, month_first=True)


def _nature_code(text: str) -> object:
    """An account's type may as well be "PEA", which would pass for a nature that takes no part in events."""
    if not answers.nature(text).isdigit():
        raise BadRow(Why.UNKNOWN_WORD)
    return text


_NUMBER = partial(figures.number, mark=Mark.POINT)
_READERS: dict[str, _Read] = {
    **dict.fromkeys(("quantity", "settled_quantity", "remaining_quantity"), _NUMBER),
    **dict.fromkeys(("amount", "remaining_amount"), _NUMBER),
    **dict.fromkeys(("trade_date", "intended_settlement_date"), _day),
    **{field: partial(answers.flag, field=field) for field in ("opt_out", "cross_border")},
    "isin": answers.isin,
    "nature": _nature_code,
    "side": answers.side,
    "status": answers.status,
    "matching_status": partial(answers.status_or_flag, if_yes=answers.Stage.MATCHED),
    "code": answers.transaction_code,
    "currency": answers.currency,
    "counterparty_bic": answers.bic,
    "payment": partial(answers.is_free, heading="franco"),
}


def may_hold(field: str, texts: set[str]) -> bool:
    """One good cell will do: the others are then reported, which dropping the column would prevent."""
    read = _READERS.get(field)
    return read is None or not texts or any(is_read(text, read) for text in texts)


def are_dates(texts: set[str]) -> bool:
    """Mostly, and as written: a spreadsheet's serial number could be any figure."""
    short = (text for text in texts if len(text) <= _LONGEST_DATE)
    dates = sum(bool(parse_date(text) or parse_date(text, month_first=True)) for text in short)
    return dates * 2 > len(texts)


def is_read(text: str, read: _Read) -> bool:
    try:
        read(text)
    except BadRow:
        return False
    return True
