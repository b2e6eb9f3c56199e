"""Where a message came from, and the column that keeps it."""

from dataclasses import dataclass
from datetime import datetime

from pydantic import TypeAdapter
from sqlalchemy import JSON, Dialect, TypeDecorator

from bot.plain import plain
from bot.store.columns import Json

# Release 0.1 stored a thread under the name of its one chat platform.
_STORED_THREAD = "slack"


@dataclass(frozen=True)
class Thread:
    """A thread in the chat: its channel, and the id of its first post. Only the platform looks inside."""

    channel: str
    thread_ts: str


@dataclass(frozen=True, kw_only=True)
class Origin:
    """The door that a message came through, for whoever must trust it or answer there."""

    by: str | None = None
    """The person who brought it in, from a terminal or in the chat."""
    thread: Thread | None = None
    """Where in the chat it was dropped, and so where its receipt goes."""
    folder: str | None = None
    mailbox: str | None = None
    uid_validity: int | None = None
    uid: int | None = None
    arrived_at: datetime | None = None
    """When the mailbox received it, which may be long before the bot did."""
    problem: str | None = None
    """The code of a finding, if the server gave a stand-in for the real mail."""
    identity: str | None = None
    """What tells that real mail when it comes."""


_as_origin = TypeAdapter(Origin).validate_python


class OriginColumn(TypeDecorator[Origin]):
    """An `Origin` as JSON, with only what is known of it."""

    impl = JSON
    cache_ok = True

    def process_bind_param(self, value: Origin | None, dialect: Dialect) -> Json | None:
        return {
            _STORED_THREAD if name == "thread" else name: known
            for name, known in plain(value or Origin()).items()
            if known is not None
        }

    def process_result_value(self, value: Json | None, dialect: Dialect) -> Origin | None:
        return None if value is None else _as_origin({**value, "thread": value.get(_STORED_THREAD)})
