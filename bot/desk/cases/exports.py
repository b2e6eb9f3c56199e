"""Exporting a case: the attachments of its draft, and the files that its kind gives."""

from bot.desk import history
from bot.desk.books import replacing
from bot.desk.case_types.record import ExportFile, Exports
from bot.desk.case_types.registry import case_type_of
from bot.desk.cases.refresh import refresh
from bot.desk.unit_of_work import Desk, UnitOfWork
from bot.errors import Refused
from bot.store.tables import Case
from bot.writers import attachments

Files = dict[str, bytes]


def has_files(case: Case) -> bool:
    """Tell whether `export` would give anything."""
    case_type = case_type_of(case)
    has_its_own = bool(case_type.exporters) and case_type.has_exports(case)
    return has_its_own or any(draft.mail["attachments"] for draft in case.drafts)


def export(desk: Desk, actor: str, reference: str) -> tuple[Files, list[Refused]]:
    """Write a case's files, say why any part was left out, and record the instructions among them.

    The files are drawn outside the write lock, because a long book takes a while.
    """
    with desk.read_only() as work:
        files, refusals, legs = _drawn(work, work.get_case(reference))
    if legs:
        with desk.work(actor) as work:
            case = work.get_case(reference)
            work.record(case, history.Exported(legs=legs))
            case.books = None
            refresh(work, case)
    return files, refusals


def _drawn(work: UnitOfWork, case: Case) -> tuple[Files, list[Refused], replacing.ExportedLegs]:
    files: Files = {}
    refusals: list[Refused] = []
    legs: replacing.ExportedLegs = {}
    for exporter in (_attachments, *case_type_of(case).exporters):
        try:
            for outcome in exporter(work, case):
                if isinstance(outcome, ExportFile):
                    files[f"{case.reference}-{outcome.name}"] = outcome.content
                elif isinstance(outcome, Refused):
                    refusals.append(outcome)
                else:
                    legs |= outcome
        except Refused as refused:
            refusals.append(refused)
    if not files:
        raise refusals[0] if refusals else Refused("nothing-to-export", case=case.reference)
    return files, refusals, legs


def _attachments(work: UnitOfWork, case: Case) -> Exports:
    draft = case.waiting_draft or next(reversed(case.sent_drafts), None)
    for attachment in draft.mail["attachments"] if draft else ():
        yield ExportFile(
            attachment["name"].removeprefix(f"{case.reference}-"),
            attachments.drawn(attachment, work.settings.desk.templates),
        )
