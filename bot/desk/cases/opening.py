"""Opening a case, and filing a document under one."""

from sqlalchemy.orm.attributes import set_committed_value

from bot.desk import history
from bot.desk.unit_of_work import UnitOfWork
from bot.plain import plain
from bot.readers.document import Document
from bot.store.columns import Json
from bot.store.states import CaseKind, CaseState
from bot.store.tables import Case, FiledDocument, Message

_COLLECTIONS = ("documents", "replies", "children", "keys", "history", "drafts", "reminders")


def create_case(
    work: UnitOfWork, kind: CaseKind, *, parent: Case | None = None, topic: str | None = None
) -> Case:
    """Add an empty case, to review. It has no id and no values until it is refreshed."""
    case = Case(kind=kind, state=CaseState.TO_REVIEW, opened_at=work.now, topic=topic)
    # Known to be empty, the collections are not looked for in the database.
    for name in _COLLECTIONS:
        set_committed_value(case, name, [])
    # Set even to None, it would cost each new case an UPDATE.
    if parent:
        case.parent = parent
    work.session.add(case)
    return case


def attach_document(
    work: UnitOfWork, case: Case, message: Message, document: Document, fields: Json | None = None
) -> FiledDocument:
    """Store a document under its case, as it was read. `fields` stand in for values that are too many to keep."""
    filed = FiledDocument(
        case=case,
        message=message,
        part=document.part,
        language=document.language,
        fields=fields or document.plain_fields,
        evidence=plain(document.evidence),
        findings=plain(document.findings),
    )
    work.session.add(filed)
    sender = (message.envelope or {}).get("sender")
    work.record(case, history.Received(name=message.name, sender=sender, by=message.origin.by))
    return filed
