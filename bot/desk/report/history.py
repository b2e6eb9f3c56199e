"""Every line of every case's history, for an auditor's spreadsheet."""

import json

from sqlalchemy import select

from bot.desk.desk import Work
from bot.desk.views import entry_view
from bot.rules.business_days import PARIS
from bot.store.tables import Entry, reference_of
from bot.writers.texts import Texts

_COLUMNS = ("at", "case", "actor", "action", "text", "details")
_ROWS_AT_ONCE = 1000


def history_file(work: Work) -> bytes:
    from bot.writers.workbook import csv_table

    texts = work.texts()
    entries = work.session.scalars(
        select(Entry).order_by(Entry.id).execution_options(yield_per=_ROWS_AT_ONCE)
    )
    headers = [texts.say(f"report.column.{name}") for name in _COLUMNS]
    return csv_table(headers, (_row(entry, texts) for entry in entries))


def _row(entry: Entry, texts: Texts) -> list[str]:
    return [
        entry.at.astimezone(PARIS).isoformat(timespec="seconds"),
        reference_of(entry.case_id),
        entry.actor,
        entry.action,
        entry_view(entry, texts)["text"],
        json.dumps(entry.details, ensure_ascii=False),
    ]
