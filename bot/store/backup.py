"""Backups. One is always a SQLite file, whichever database it is of, so it also moves a desk between the two."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import Connection, func, insert, literal, select, text

from bot.errors import Refused
from bot.store.database import Database
from bot.store.tables import Case

_ROWS_AT_ONCE = 200
_TABLES = Case.metadata.sorted_tables


def back_up(database: Database, path: Path) -> None:
    """A consistent copy, taken while the service runs. It gets its name only once it is whole."""
    with TemporaryDirectory(dir=path.parent) as folder:
        partial = Path(folder, "backup.db")
        if database.engine.dialect.name == "sqlite":
            with closing(sqlite3.connect(str(database.engine.url.database))) as source:
                source.execute("VACUUM INTO ?", [str(partial)])
        else:
            snapshot = database.engine.connect().execution_options(isolation_level="REPEATABLE READ")
            with snapshot, closing(Database(f"sqlite:///{partial}")) as copy, copy.writing() as session:
                _copy(snapshot, session.connection())
            # Closing moves the write-ahead log into the file too, but says nothing if the disk is full.
            with closing(sqlite3.connect(partial)) as written:
                written.execute("PRAGMA journal_mode = DELETE")
        partial.chmod(0o600)
        partial.replace(path)


def restore(path: Path, target: Connection) -> None:
    """Into an empty database. A copy of the backup is migrated first, so one from an earlier release will do."""
    if any(target.scalar(select(literal(1)).select_from(table).limit(1)) for table in _TABLES):
        raise Refused("not-empty")
    with TemporaryDirectory() as folder:
        scratch = Path(shutil.copyfile(path, Path(folder, "backup.db")))
        if not _is_a_backup(scratch):
            raise Refused("not-a-backup", name=path)
        with closing(Database(f"sqlite:///{scratch}")) as source, source.engine.connect() as connection:
            _copy(connection, target)


def _is_a_backup(path: Path) -> bool:
    try:
        with closing(sqlite3.connect(path)) as connection:
            connection.execute("SELECT 1 FROM alembic_version, cases")
            return bool(connection.execute("PRAGMA integrity_check").fetchone() == ("ok",))
    except sqlite3.DatabaseError:
        return False


def _copy(source: Connection, target: Connection) -> None:
    for table in _TABLES:
        rows = source.execute(
            select(table).order_by(*table.primary_key).execution_options(yield_per=_ROWS_AT_ONCE)
        )
        for batch in rows.mappings().partitions():
            target.execute(insert(table), list(map(dict, batch)))
        if (
            target.dialect.name == "postgresql"
            and "id" in table.c
            and (last := target.scalar(select(func.max(table.c.id))))
        ):
            target.execute(
                text("SELECT setval(pg_get_serial_sequence(:table, 'id'), :last)"),
                {"table": table.name, "last": last},
            )
