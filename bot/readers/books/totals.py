"""Checks a table's totals and subtotals against its rows."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import MAX_PREC, Context, Decimal

from bot.rules.books import Trade
from bot.rules.findings import Finding, error
from bot.rules.forms import Direction

_EXACT = Context(prec=MAX_PREC)


class Totals:
    """A total may cover one security, one side, the whole table, or the rows since any earlier total or title."""

    def __init__(self) -> None:
        self._sum = self._sum_at_last_break = Decimal(0)
        self._sums_at_breaks = {self._sum}
        self._by_isin: defaultdict[str | None, Decimal] = defaultdict(Decimal)
        self._unexplained: list[tuple[str, Decimal, Direction | None, Decimal]] = []

    def add(self, quantity: Decimal, isin: str | None) -> None:
        self._sum = _EXACT.add(self._sum, quantity)
        self._by_isin[isin] = _EXACT.add(self._by_isin[isin], quantity)

    def mark_break(self) -> None:
        self._sums_at_breaks.add(self._sum)

    def agrees_with(self, stated: Decimal) -> bool:
        return _EXACT.subtract(self._sum, stated) in self._sums_at_breaks

    def check(self, stated: Decimal, where: str, side: Direction | None) -> None:
        """`side` is the one that the total's label names."""
        if not self.agrees_with(stated):
            self._unexplained.append(
                (where, stated, side, _EXACT.subtract(self._sum, self._sum_at_last_break))
            )
        self._sum_at_last_break = self._sum
        self.mark_break()

    def findings(self, trades: Iterable[Trade] = ()) -> list[Finding]:
        if not self._unexplained:
            return []
        by_side: defaultdict[Direction | None, Decimal] = defaultdict(Decimal)
        for trade in trades:
            by_side[trade.side] = _EXACT.add(by_side[trade.side], trade.quantity or 0)
        sums = {self._sum, *self._by_isin.values()}
        return [
            error("total-differs", where=where, stated=stated, computed=of_rows_above or self._sum)
            for where, stated, side, of_rows_above in self._unexplained
            if stated not in sums and (side is None or stated != by_side[side])
        ]
