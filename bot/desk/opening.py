"""Opening a case, and filing a document under one."""

from bot.desk.desk import Work
from bot.plain import plain
from bot.readers.document import Document
from bot.store.columns import Json
from bot.store.numbering import next_case_id
from bot.store.states import CaseKind, CaseState
from bot.store.tables import Case, Filed, Message

_COLLECTIONS = ("documents", "replies", "children", "keys", "history", "drafts", "reminders")


def open_case(work: Work, kind: CaseKind, *, parent: Case | None = None, topic: str | None = None) -> Case:
    # Given as empty, the collections are known to be so, and are not looked for in the database.
    empty: dict[str, list[object]] = {name: [] for name in _COLLECTIONS}
    case = Case(
        id=next_case_id(work.session),
        kind=kind,
        state=CaseState.TO_REVIEW,
        opened_at=work.now,
        topic=topic,
        corrections={},
        overruled=[],
        fields={},
        result={},
        findings=[],
        glance={},
        **empty,
    )
    if parent:
        case.parent = parent
    work.session.add(case)
    return case


def attach(work: Work, case: Case, message: Message, document: Document, fields: Json | None = None) -> Filed:
    filed = Filed(
        case=case,
        message=message,
        part=document.part,
        language=document.language,
        fields=fields or plain(document.fields) or {},
        evidence=plain(document.evidence),
        findings=plain(document.findings),
    )
    work.session.add(filed)
    sender = (message.envelope or {}).get("sender")
    work.record(case, "received", name=message.name, sender=sender, by=message.origin.get("by"))
    return filed
