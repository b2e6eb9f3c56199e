"""Check digits and shapes of ISINs, IBANs and BICs. The library is imported on use: it loads TLS."""

import re
from functools import lru_cache

ISIN_AS_A_WORD = re.compile(r"\b[A-Z]{2}[A-Z0-9]{9}[0-9]\b")
# Also beside an underscore or a small letter, as in a file's name.
ISIN_IN_A_WORD = re.compile(r"(?<![A-Z0-9])[A-Z]{2}[A-Z0-9]{9}[0-9](?![A-Z0-9])")


@lru_cache(maxsize=1000)
def is_isin(text: str) -> bool:
    """
    >>> is_isin("FR0010222281"), is_isin("FR0010222282")
    (True, False)
    """
    from stdnum import isin

    return text.isascii() and isin.is_valid(text)


@lru_cache(maxsize=1000)
def is_iban(text: str) -> bool:
    from stdnum import iban

    # National checks are off: they rest on lists of banks that age faster than a release.
    return text.isascii() and iban.is_valid(text, check_country=False)


@lru_cache(maxsize=1000)
def is_bic(text: str) -> bool:
    from stdnum import bic

    return text.isascii() and bic.is_valid(text)
