"""Every line of the history of every case and of the inbox, for an auditor's spreadsheet."""

import json
from collections.abc import Iterable
from heapq import merge
from operator import attrgetter

from sqlalchemy import select

from bot.desk.unit_of_work import UnitOfWork
from bot.desk.views.cases import entry_view
from bot.rules.business_days import PARIS
from bot.store.tables import HistoryEntry, MailHistoryEntry, mail_reference_of, reference_of
from bot.writers.texts import Texts

_COLUMNS = ("at", "case", "actor", "action", "text", "details")
_ROWS_AT_ONCE = 1000


def history_file(work: UnitOfWork) -> bytes:
    """Write the whole history as CSV, in order of time."""
    from bot.writers.workbook import csv_table

    texts = work.texts()
    of_cases = work.session.scalars(
        select(HistoryEntry).order_by(HistoryEntry.id).execution_options(yield_per=_ROWS_AT_ONCE)
    )
    of_mail = work.session.scalars(select(MailHistoryEntry).order_by(MailHistoryEntry.id)).all()
    entries: Iterable[HistoryEntry | MailHistoryEntry] = merge(of_cases, of_mail, key=attrgetter("at"))
    headers = [texts.say(f"report.column.{name}") for name in _COLUMNS]
    return csv_table(headers, (_row(entry, texts) for entry in entries))


def _row(entry: HistoryEntry | MailHistoryEntry, texts: Texts) -> list[str]:
    return [
        entry.at.astimezone(PARIS).isoformat(timespec="seconds"),
        reference_of(entry.case_id)
        if isinstance(entry, HistoryEntry)
        else mail_reference_of(entry.message_id),
        entry.actor,
        entry.action,
        entry_view(entry, texts)["text"],
        json.dumps(entry.details, ensure_ascii=False),
    ]
