"""Accepting or rejecting the documents that the bot would not take by itself."""

from bot import readers
from bot.desk import access, history
from bot.desk.cases.refresh import refresh
from bot.desk.intake import book_imports, notices
from bot.desk.unit_of_work import UnitOfWork
from bot.errors import Refused
from bot.store.states import CaseKind
from bot.store.tables import Case


def decide(work: UnitOfWork, case: Case, *, accept: bool) -> None:
    """Accept or reject all of the case's held documents. Only an approver lets a stranger feed the books."""
    held = [document for document in case.documents if document.is_held]
    if not held:
        raise Refused("nothing-held", case=case.reference)
    if accept and case.kind is CaseKind.BOOKS:
        access.require_approver(work.settings.rights, work.actor)
    for document in held:
        document.held_for = None if accept else {**(document.held_for or {}), "rejected": True}
    parts = [document.part for document in held]
    work.record(case, history.Accepted(parts) if accept else history.Rejected(parts))
    if accept and case.kind is CaseKind.NOTICE:
        notices.update(work, case)
        return
    if accept and case.kind is CaseKind.BOOKS:
        message = held[0].message
        book_imports.feed(
            work, case, readers.read(message.raw, message.name, work.settings.columns).documents
        )
    refresh(work, case)
