"""What the stored positions and trades have in common."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, TypeVar

from bot.plain import plain
from bot.rules.books import Position, Trade

Item = TypeVar("Item")

BATCH = 5000


def stated_values(row: Position | Trade) -> dict[str, Any]:
    """Give a row as it is stored: plain, and without its empty values."""
    return {name: plain(value) for name in row.__slots__ if (value := getattr(row, name)) is not None}


def batches(items: Iterable[Item]) -> Iterator[list[Item]]:
    """Cut a long book into lists that one statement can take."""
    rest = iter(items)
    while batch := list(islice(rest, BATCH)):
        yield batch
