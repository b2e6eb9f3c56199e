"""What a cell says: its whole value, in the guise that its format gives it."""

import math
import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import NamedTuple

from bot.files.content import Unseen
from bot.files.decoding import clean

NOT_CALCULATED = "#NOT-CALCULATED!"
_DIGITS_KEPT = 15
_LARGEST_EXACT_FLOAT = 2**53
_DECORATION = re.compile(r"\[[^\]]*\]|[_*].")
_LITERAL = re.compile(r'"[^"]*"|\\.')
_PENCE = re.compile(r"""(?:"|\[\$) ?(?:GBX|GBp|p|pence) ?["\]-]|\\p(?!\\?[a-z])""")


class Shown(NamedTuple):
    text: str
    value: Decimal | date | None = None


Stored = str | float | bool | date | time | timedelta | Shown


class Sheet(NamedTuple):
    """Rows are numbered from 1, and may be ragged or left out. `columns` has the index of each in the file.

    `veiled_rows` do not show, or are struck whole: they leave no gap between their neighbours.
    """

    name: str
    rows: Sequence[tuple[int, Sequence[Stored]]]
    columns: Sequence[int]
    veiled_rows: frozenset[int]
    unseen: tuple[Unseen, ...]
    is_hidden: bool
    with_hidden_columns: "Sheet | None" = None


class NumberFormat(NamedTuple):
    """The part of a format that changes what a number means."""

    is_percent: bool = False
    scale: int = 0
    width: int = 0
    is_pence: bool = False

    def show(self, stored: float) -> Shown:
        """
        >>> PERCENT.show(1.0125)
        Shown(text='101.25 %', value=Decimal('101.25'))
        >>> PLAIN.show(0.1 + 0.2).text, NumberFormat(width=3).show(21).text
        ('0.3', '021')
        """
        if not math.isfinite(stored):
            return Shown("#NUM!")
        if abs(stored) < 10**_DIGITS_KEPT:
            text = f"{stored or 0:.{_DIGITS_KEPT}g}"
        elif abs(stored) < _LARGEST_EXACT_FLOAT and stored % 10:
            text = str(int(stored))
        else:
            # Excel turns every digit past the fifteenth to nought, and no reader can tell what it was.
            return Shown(f"#ROUNDED! {stored:.{_DIGITS_KEPT}G}")
        if self.scale or "e" in text:
            text = f"{Decimal(text).scaleb(self.scale):f}"
        if self.is_percent:
            return Shown(f"{text} %", Decimal(text))
        if self.is_pence:
            return Shown(f"{text} GBX", Decimal(text))
        return Shown(text.zfill(self.width) if text.isdigit() else text, Decimal(text))


PLAIN = NumberFormat()
PERCENT = NumberFormat(is_percent=True, scale=2)


def number_format(code: str) -> NumberFormat:
    """From Excel's code for it. A per cent sign in quotes is printed, but does not multiply.

    >>> number_format("0.00%") == PERCENT, number_format('0.00" %"').scale, number_format("000").width
    (True, 0, 3)
    """
    if _PENCE.search(code):
        return NumberFormat(is_pence=True)
    positive = _DECORATION.sub("", code).partition(";")[0]
    if "%" in positive:
        return PERCENT if "%" in _LITERAL.sub("", positive) else NumberFormat(is_percent=True)
    return NumberFormat(width=len(positive)) if re.fullmatch("0{2,40}", positive) else PLAIN


def shows_nothing(code: str) -> bool:
    """Whether a format hides its cell.

    >>> shows_nothing(";;;"), shows_nothing('"";"";"";""'), shows_nothing("0;;;@"), shows_nothing("")
    (True, True, False, False)
    """
    return code.count(";") == 3 and not code.strip(';" ')


def error_text(code: str) -> str:
    """With no figure in it, which a reader would take for the value.

    >>> error_text("#DIV/0!"), error_text("#N/A"), error_text("Err:502")
    ('#DIV!', '#N/A', '#ERROR!')
    """
    code = code.replace("/0", "")
    return code if re.fullmatch(r"#\D+", code) else "#ERROR!"


def show(stored: Stored) -> Shown:
    match stored:
        case str():
            return Shown(clean(stored).replace("\r\n", "\n").strip())
        case Shown():
            return stored
        case bool():
            return Shown(str(stored).upper())
        case float() | int():
            return PLAIN.show(stored)
        case datetime():
            return Shown(stored.isoformat(" ", "seconds").removesuffix(" 00:00:00"), stored.date())
        case date():
            return Shown(stored.isoformat(), stored)
        case _:
            return Shown(str(stored))
