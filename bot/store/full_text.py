"""The database's own full-text search: FTS5 on SQLite, and a GIN index of `tsvector` on PostgreSQL.

Terms come from `bot.store.terms`, and hold no quote or operator of either query language.
"""

from collections.abc import Collection, Mapping, Sequence

from sqlalchemy import Connection, Select, delete, insert, select, text

from bot.store.tables import CaseTerms, MailTerms, Unindexed
from bot.store.terms import Spellings

Index = type[CaseTerms] | type[MailTerms]

# PostgreSQL refuses a `tsvector` of a megabyte.
_MOST_BYTES = 900_000
_RECENT_ROWS = 2000
_MARK = text("INSERT INTO unindexed (missing_from, number) VALUES (:index, :number) ON CONFLICT DO NOTHING")
_SQLITE = "SELECT rowid FROM {table}_fts WHERE {table}_fts MATCH :query ORDER BY rowid DESC LIMIT :most"
# Left to itself, the planner may read the whole table backwards for a word that it takes to be common. So the
# latest rows are tried alone, which settles a common word, and only then the index, which is quick for a rare one.
_POSTGRESQL = (
    f"WITH recent AS (SELECT * FROM {{table}} ORDER BY number DESC LIMIT {_RECENT_ROWS}) "
    "SELECT number FROM recent WHERE terms @@ CAST(:query AS tsquery) ORDER BY number DESC LIMIT :most",
    "WITH found AS MATERIALIZED (SELECT number FROM {table} WHERE terms @@ CAST(:query AS tsquery)) "
    "SELECT number FROM found ORDER BY number DESC LIMIT :most",
)


def mark_unindexed(connection: Connection, index: Index, numbers: Collection[int]) -> None:
    """List these cases or messages as having terms still to be worked out."""
    if numbers:
        connection.execute(_MARK, [{"index": index.__tablename__, "number": number} for number in numbers])


def unindexed(index: Index) -> Select[int]:
    """Those so listed."""
    return select(Unindexed.number).filter_by(missing_from=index.__tablename__)


def store(connection: Connection, index: Index, terms: Mapping[int, Collection[str]]) -> None:
    """Have each of these cases or messages found by its terms, and by no earlier ones."""
    if terms:
        forget(connection, index, terms)
        rows = [{"number": number, "terms": _joined(own)} for number, own in terms.items()]
        connection.execute(insert(index), rows)


def forget(connection: Connection, index: Index, numbers: Collection[int]) -> None:
    """Have these found no more."""
    connection.execute(delete(index).where(index.number.in_(numbers)))
    connection.execute(
        delete(Unindexed).filter_by(missing_from=index.__tablename__).where(Unindexed.number.in_(numbers))
    )


def latest(connection: Connection, index: Index, wanted: Sequence[Spellings], most: int) -> Sequence[int]:
    """The latest cases or messages that hold a spelling of everything wanted."""
    if connection.dialect.name == "sqlite":
        statements, query = [_SQLITE], _expression(wanted, " AND ", " OR ", '"{}"', '"{}"*')
    else:
        statements, query = [*_POSTGRESQL], _expression(wanted, " & ", " | ", "'{}'", "'{}':*")
    for statement in statements:
        asked = text(statement.format(table=index.__tablename__))
        if len(found := connection.scalars(asked, {"query": query, "most": most}).all()) == most:
            break
    return found


def _expression(wanted: Sequence[Spellings], both: str, either: str, whole: str, start: str) -> str:
    def quoted(term: str) -> str:
        return start.format(term[:-1]) if term.endswith("*") else whole.format(term)

    return both.join(f"({either.join(map(quoted, sorted(spellings)))})" for spellings in wanted)


def _joined(terms: Collection[str]) -> str:
    """Past the limit, which only a huge table reaches, figures are left out before words."""
    joined = " ".join(sorted(terms, reverse=True)).encode()
    kept = joined if len(joined) <= _MOST_BYTES else joined[:_MOST_BYTES].rpartition(b" ")[0]
    # In the order that PostgreSQL gives them back in, so that a backup holds the same rows on either database.
    return " ".join(reversed(kept.decode().split(" ")))
