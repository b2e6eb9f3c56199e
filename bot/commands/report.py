"""The desk as files to keep or pass on. The desk is imported inside, so that `calc` starts fast."""

from typing import Annotated

from typer import Option

from bot.commands.call import Answer, Call
from bot.commands.options import Everything

PAGE = "ostbot-report.html"
CALENDAR = "ostbot-deadlines.ics"
HISTORY = "ostbot-history.csv"


def report(
    call: Call,
    everything: Everything = False,
    limit: Annotated[int, Option(min=1, max=1000, help="Put at most this many cases on the page.")] = 100,
    calendar: Annotated[bool, Option("--calendar", help="Write the deadlines instead, as .ics.")] = False,
    history: Annotated[bool, Option("--history", help="Write the whole history instead, as CSV.")] = False,
) -> Answer:
    """Write a page of the queue, the coming dates and each case; or a calendar; or the history."""
    from bot.desk.reports.appointments import calendar_file
    from bot.desk.reports.history import history_file
    from bot.desk.reports.overview import page_file

    files = {}
    with call.working("export"), call.desk.read_only() as work:
        if calendar:
            files[CALENDAR] = calendar_file(work)
        if history:
            files[HISTORY] = history_file(work)
        if not files:
            files[PAGE] = page_file(work, everything=everything, limit=limit)
    return Answer("files", {"files": list(files), "problems": []}, files=files)
