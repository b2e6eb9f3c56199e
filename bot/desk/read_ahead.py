"""In a backlog, a second process reads the next messages while this one files the last.

It is only ever a head start. Nobody waits for it, and what it has not read cleanly is read in the usual way.
"""

from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor

from sqlalchemy import func, select

from bot import readers
from bot.desk.desk import Desk
from bot.files.isolation import Worker
from bot.readers.document import Reading
from bot.store.tables import Message

# A batch is held in memory whole.
_LARGEST_MESSAGE = 200_000


class ReadAhead:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._worker = Worker()
        self._caller = ThreadPoolExecutor(1, "read-ahead")
        self._under_way: Future[dict[int, Reading]] | None = None

    def finished(self) -> dict[int, Reading]:
        """What has been read since the last call, by message."""
        batch = self._under_way
        if batch is None or not batch.done():
            return {}
        self._under_way = None
        return {} if batch.exception() else batch.result()

    def start(self, message_ids: Sequence[int]) -> None:
        if self._under_way or not message_ids:
            return
        small = select(Message.id, Message.raw, Message.name).where(
            Message.id.in_(message_ids), func.length(Message.raw) <= _LARGEST_MESSAGE
        )
        with self._desk.database.engine.connect() as connection:
            files = {number: (raw, name) for number, raw, name in connection.execute(small)}
        if files:
            columns = self._desk.settings.columns
            self._under_way = self._caller.submit(self._worker.run, readers.read_the_sound, files, columns)

    def close(self) -> None:
        self._worker.interrupt()
        self._caller.shutdown(cancel_futures=True)
        self._worker.stop()
