"""The mark of a note is a raised digit. Set on the line, it would be one more digit of the figure before it."""

import re

_MARK = re.compile(r"\s*[0-9]{1,2}(?:, ?[0-9]{1,2})*\)?\s*")
_RAISED_DIGITS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def raised(text: str) -> str:
    """Text that is set above the line. Only a mark changes: small print is sometimes raised whole.

    >>> raised("12"), raised("er"), raised("NAV of 19 March")
    ('¹²', 'er', 'NAV of 19 March')
    """
    return text.translate(_RAISED_DIGITS) if _MARK.fullmatch(text) else text
