"""Commands that take files from the caller's own machine."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from bot.commands.call import Answer, Call
from bot.plain import plain
from bot.readers.document import Document, Kind, Reading
from bot.rules.business_days import paris_day
from bot.rules.findings import Finding, error
from bot.rules.review import review
from bot.writers.explanations import worded, working

Files = Annotated[list[str], Argument(metavar="FILE...", help="Mails, or documents of any supported format.")]
Explain = Annotated[
    bool, Option("--explain", help="Show why each kind was chosen, and what was proposed and rejected.")
]

_KINDS_SHOWN = 3


def read(call: Call, files: Files, explain: Explain = False) -> Answer:
    """Show what the files say. Nothing is stored."""
    entries = [_report(call, name, _read(call, name), explain) for name in files]
    unreadable = any(one["kind"] == Kind.UNREADABLE for entry in entries for one in entry["documents"])
    return Answer("read", {"files": entries}, failed=unreadable)


def ingest(call: Call, files: Files) -> Answer:
    """Take files in as if they had arrived."""
    entries = [_ingest(call, name) for name in files]
    unreadable = any(
        one["problem"] or Kind.UNREADABLE in [case["kind"] for case in one["cases"]] for one in entries
    )
    return Answer("ingest", {"files": entries}, failed=not call.send_waiting() or unreadable)


def _ingest(call: Call, name: str) -> dict[str, Any]:
    from bot.desk.intake.processing import handle_message
    from bot.desk.intake.receiving import Arrival, receive
    from bot.desk.summary import summary_view
    from bot.desk.views import queries
    from bot.desk.views.mail import mail_summaries
    from bot.store.origin import Origin

    try:
        arrival = Arrival(Path(name).read_bytes(), Path(name).name, Origin(by=call.actor))
    except OSError as fault:
        problem = call.texts.finding(_cannot_open(name, fault))
        return {"file": name, "new": False, "cases": [], "mail": None, "problem": problem}
    with call.desk.work() as work:
        receipt = receive(work, arrival)
    with call.working("reading"):
        handle_message(call.desk, receipt.message_id)
    with call.desk.read_only() as work:
        cases = [summary_view(case) for case in queries.cases_of(work, receipt.message_id)]
        (mail,) = mail_summaries(work, [receipt.message_id])
    return {"file": name, "new": receipt.is_new, "cases": cases, "mail": mail, "problem": None}


def _cannot_open(name: str, fault: OSError) -> Finding:
    return error("cannot-open", name=name, detail=fault.strerror)


def _read(call: Call, name: str) -> Reading:
    from bot import readers

    path = Path(name)
    try:
        return readers.read(path.read_bytes(), path.name, call.columns)
    except OSError as fault:
        return Reading(None, [Document(Kind.UNREADABLE, name, findings=[_cannot_open(name, fault)])])


def _report(call: Call, name: str, reading: Reading, explain: bool) -> dict[str, Any]:
    envelope = reading.envelope
    sent_on = paris_day(envelope.sent_at) if envelope and envelope.sent_at else None
    documents = []
    for document in reading.documents:
        reviewed = review(document.fields, document.findings, call.calendar, sent_on)
        fields = plain(document.fields) or {}
        documents.append(
            {
                "kind": document.kind.value,
                "part": document.part,
                "language": document.language,
                "fields": fields,
                "result": reviewed.result,
                "working": working(fields, reviewed.result, call.texts),
                "evidence": plain(document.evidence),
                "findings": worded(reviewed.findings, call.texts),
                **({"rulings": plain(document.rulings)} if explain else {}),
            }
        )
    entry = {"file": name, "automatic": bool(envelope and envelope.automatic), "documents": documents}
    return entry | {"kinds": _kinds(reading)} if explain else entry


def _kinds(reading: Reading) -> list[dict[str, Any]]:
    """For each part, the likeliest kinds that have something for them."""
    return [
        {"part": part, "kind": weighing.kind, "score": weighing.score, "lacking": weighing.lacking}
        | {"signs": plain(weighing.signs)}
        for part, weighings in reading.weighings.items()
        for weighing in [weighing for weighing in weighings if weighing.score > 0][:_KINDS_SHOWN]
    ]
