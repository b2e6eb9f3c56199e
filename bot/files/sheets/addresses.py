"""Column letters, and the index from 0 that they stand for."""

from functools import cache
from string import ascii_uppercase


@cache
def column_index(letters: str) -> int:
    """
    >>> column_index("A"), column_index("XFD")
    (0, 16383)
    """
    return (column_index(letters[:-1]) + 1) * 26 + ord(letters[-1]) - ord("A") if letters else -1


def column_letters(column: int) -> str:
    """
    >>> column_letters(0), column_letters(26), column_letters(16_383)
    ('A', 'AA', 'XFD')
    """
    before, last = divmod(column, len(ascii_uppercase))
    return (column_letters(before - 1) if before else "") + ascii_uppercase[last]
