"""Opening the database, and its two kinds of transaction."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from sqlalchemy import Engine, create_engine, event, make_url, text
from sqlalchemy.exc import DBAPIError, OperationalError
from sqlalchemy.orm import Session, sessionmaker

from bot.errors import SettingsError
from bot.store.locks import try_lock
from bot.store.schema import upgrade

_SQLITE_PRAGMAS = ("busy_timeout = 30000", "journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON")
# Both ends probe the link, so that a host that vanishes gives up its locks within a minute.
_POSTGRESQL_LINK = {
    "connect_timeout": 10,
    "keepalives_idle": 20,
    "keepalives_interval": 10,
    "keepalives_count": 3,
    "options": "-c tcp_keepalives_idle=20 -c tcp_keepalives_interval=10 -c tcp_keepalives_count=3",
}
_POSTGRESQL_LIMITS = "54"
_WRITE_LOCK = {"sqlite": text("BEGIN IMMEDIATE"), "postgresql": text("SELECT pg_advisory_xact_lock(7303028)")}


class Database:
    def __init__(self, url: str) -> None:
        # Threads queue here, because SQLite makes a blocked writer sleep and try again.
        self._writer = threading.Lock()
        try:
            self.engine = _engine(url)
            self._session = sessionmaker(self.engine, expire_on_commit=False)
            with self.writing() as session:
                upgrade(session.connection())
        except (DBAPIError, OSError) as fault:
            cause = fault.orig if isinstance(fault, DBAPIError) else fault
            raise SettingsError(f"storage.url: cannot open {make_url(url)}: {cause}") from fault
        except ImportError as fault:
            raise SettingsError(
                "storage.url: PostgreSQL needs its driver; install ostbot[postgresql]"
            ) from fault

    @contextmanager
    def writing(self) -> Iterator[Session]:
        """One writer at a time, across processes: what a transaction has read stays true until it commits."""
        with self._writer, self._session.begin() as session:
            session.connection().execute(_WRITE_LOCK[self.engine.dialect.name])
            yield session

    @contextmanager
    def reading(self) -> Iterator[Session]:
        with Session(self.engine, autoflush=False) as session:
            yield session

    def try_lock(self, job: str) -> AbstractContextManager[bool]:
        return try_lock(self.engine, job)

    def close(self) -> None:
        self.engine.dispose()


def is_an_outage(fault: Exception) -> bool:
    """Whether the database is away, full or locked. The drivers say the same of a statement that is too large."""
    if not isinstance(fault, OperationalError):
        return False
    if isinstance(fault.orig, sqlite3.Error):
        return fault.orig.sqlite_errorcode != sqlite3.SQLITE_ERROR
    if state := getattr(fault.orig, "sqlstate", None):
        return not state.startswith(_POSTGRESQL_LIMITS)
    return fault.connection_invalidated or fault.statement is None


def _engine(url: str) -> Engine:
    # Parameters are hidden so that no error message carries an IBAN or a mail.
    if not url.startswith("sqlite"):
        return create_engine(
            url, hide_parameters=True, pool_pre_ping=True, max_overflow=40, connect_args=_POSTGRESQL_LINK
        )
    engine = create_engine(url, hide_parameters=True, max_overflow=40, connect_args={"isolation_level": None})
    path = Path(engine.url.database or "")
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not path.exists():
        # It holds every mail, and its folder may be open to all.
        path.touch(mode=0o660)
    event.listen(engine, "connect", _configure_sqlite)
    return engine


def _configure_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    for pragma in _SQLITE_PRAGMAS:
        connection.execute(f"PRAGMA {pragma}")
