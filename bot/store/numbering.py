"""Ids given to rows before they are written, so that a batch of rows takes one statement a table.

It rests on the write lock: nobody else can take a number until this transaction ends.
"""

from collections import defaultdict
from itertools import count
from typing import Any

from sqlalchemy import func, select, text
from sqlalchemy.orm import Session

_NEXT_CASE = text("SELECT nextval(pg_get_serial_sequence('cases', 'id'))")
_LAST_CASE = text("SELECT seq FROM sqlite_sequence WHERE name = 'cases'")


def next_case_id(session: Session) -> int:
    """A case is quoted by its id, in its drafts and its acknowledgement, before its row is written."""
    connection = session.connection()
    if connection.dialect.name == "postgresql":
        return int(connection.scalar(_NEXT_CASE))
    if "case_ids" not in session.info:
        session.info["case_ids"] = count((connection.scalar(_LAST_CASE) or 0) + 1)
    return int(next(session.info["case_ids"]))


def number_new_rows(session: Session, *_: object) -> None:
    """For SQLite, which does not say which id it gave to which row of a batch, and so gets them one by one."""
    unnumbered: dict[Any, list[Any]] = defaultdict(list)
    for row in session.new:
        if getattr(row, "id", 0) is None:
            unnumbered[type(row)].append(row)
    for table, rows in unnumbered.items():
        if len(rows) > 1:
            last = session.connection().scalar(select(func.max(table.id))) or 0
            for number, row in enumerate(rows, last + 1):
                row.id = number
