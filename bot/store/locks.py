"""Jobs that one process does at a time, such as sending. The lock goes with its holder, however that dies."""

import fcntl
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zlib import crc32

from sqlalchemy import Engine, func, select


@contextmanager
def try_lock(engine: Engine, job: str) -> Iterator[bool]:
    """Whether this thread got the job's lock. It never waits: whoever holds the lock is doing the job."""
    take = _file_lock if engine.dialect.name == "sqlite" else _advisory_lock
    with take(engine, job) as is_ours:
        yield is_ours


@contextmanager
def _file_lock(engine: Engine, job: str) -> Iterator[bool]:
    with Path(f"{engine.url.database}-{job}.lock").open("a") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            yield False
        else:
            yield True


@contextmanager
def _advisory_lock(engine: Engine, job: str) -> Iterator[bool]:
    key = crc32(f"ostbot {job}".encode())
    with engine.connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
        is_ours = bool(connection.scalar(select(func.pg_try_advisory_lock(key))))
        try:
            yield is_ours
        finally:
            if is_ours:
                connection.execute(select(func.pg_advisory_unlock(key)))
