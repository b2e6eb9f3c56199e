"""Pence, in which London quotes its prices: hundredths of a pound, and one letter's case away from GBP."""

import re

from bot.readers.form import units
from bot.readers.form.entry import Entry

UNIT = r"GBp|(?i:gbx|pence(?: sterling)?)"
_PENCE = re.compile(rf"(?<![A-Za-z])(?:{UNIT})(?![A-Za-z])|(?<=\d) ?p(?![\w'’]|\. ?\w)|\(p\)")


def says_pence(entry: Entry) -> bool:
    """The label counts only when the value has no unit of its own, and the label offers no other."""
    if entry.name == "quantity":  # Where "p" is short for "parts".
        return False
    for text in (entry.text, entry.label):
        is_pence, has_another = bool(_PENCE.search(text)), bool(units.currencies(without_pence(text)))
        if is_pence or has_another:
            return is_pence and not has_another
    return False


def without_pence(text: str) -> str:
    """
    >>> without_pence("731.25p"), without_pence("GBp 731.25"), without_pence("GBP 7.3125")
    ('731.25 ', '  731.25', 'GBP 7.3125')
    """
    return _PENCE.sub(" ", text)
