"""The desk's positions, as stored."""

from collections.abc import Iterable, Iterator, Sequence

from pydantic import TypeAdapter
from sqlalchemy import delete, insert, select

from bot.desk.books.rows import BATCH, batches, stated_values
from bot.desk.unit_of_work import UnitOfWork
from bot.rules.books import Position
from bot.store.tables import PositionRow

_as_position = TypeAdapter(Position).validate_python


def positions_on(work: UnitOfWork, isins: Iterable[str]) -> Iterator[Position]:
    """Stream the positions on these securities, in the order of their table."""
    rows = select(PositionRow.data).where(PositionRow.isin.in_(isins)).order_by(PositionRow.id)
    return map(_as_position, work.session.scalars(rows.execution_options(yield_per=BATCH)))


def store_positions(work: UnitOfWork, positions: Sequence[Position]) -> set[str]:
    """Replace all positions on the table's ISINs, since a table is the whole truth about them. Return those ISINs."""
    isins = {position.isin for position in positions if position.isin}
    for some in batches(isins):
        work.session.execute(delete(PositionRow).where(PositionRow.isin.in_(some)))
    for batch in batches(position for position in positions if position.isin):
        work.session.execute(
            insert(PositionRow),
            [{"isin": position.isin, "data": stated_values(position)} for position in batch],
        )
    return isins
