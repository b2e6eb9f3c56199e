"""How long `/ost` takes to answer on a desk of 100 cases, and on one of 100,000, all open and on one ISIN.

The first hundred are claims that the bot has filed; the rest are copies of their rows. The time runs from
the command's posting, by a loopback Slack, to its answer's arrival there.
"""

import os
from functools import partial

from sqlalchemy import ColumnElement, Table, func, insert, literal, select

from benchmarks.rig import scratch_office, seconds, spread
from bot.desk.unit_of_work import Desk
from bot.store.columns import Row
from tests.support.samples import BOND, numbered_claim
from tests.support.slack import Slack

FILED = 100
STORED = 100_000
RUNS = 20
COMMANDS = ("cases", "show 57", f"show {BOND}", "due", "status")
TABLES = ("cases", "documents", "keys", "history", "drafts", "reminders", "outbox")


def grow(desk: Desk, total: int) -> None:
    """Each round copies the cases that are there, with all that hangs from them."""
    with desk.database.writing() as session:
        while (count := session.scalars(select(func.max(Row.metadata.tables["cases"].c.id))).one()) < total:
            for table in (Row.metadata.tables[name] for name in TABLES):
                case = table.c.id if table.name == "cases" else table.c.case_id
                copied = {**_columns(table, count), case.name: case + count}
                rows = select(*copied.values()).where(case <= total - count)
                session.execute(insert(table).from_select(list(copied), rows))


def _columns(table: Table, count: int) -> dict[str, ColumnElement[object]]:
    columns: dict[str, ColumnElement[object]] = {one.name: one for one in table.c if one.name != "id"}
    if table.name == "outbox":
        columns["key"] = table.c.key + literal(f"-{count}")
    return columns


def main() -> None:
    slack = Slack("http")
    slack.start()
    os.environ.update(slack.environment)
    with scratch_office() as office:
        office.receive(*map(numbered_claim, range(FILED)))
        office.configure(slack={**slack.settings, "operators": ["U01"], "channel": "C0DESK"})
        operator = slack.person("U01")
        for total in (FILED, STORED):
            grow(office.desk(), total)
            with office.running():
                slack.wait_for_bot()
                for command in COMMANDS:
                    timings = [seconds(partial(operator.command, command)) for _ in range(RUNS)]
                    print(f"{total} cases, /ost {command}: {spread(timings)}", flush=True)
    slack.stop()


if __name__ == "__main__":
    main()
