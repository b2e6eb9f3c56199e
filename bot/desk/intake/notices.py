"""A notice arrives: it opens an event, joins one, or is held for a person."""

from collections.abc import Sequence

from sqlalchemy import select

from bot.desk import history
from bot.desk.case_types import known_events
from bot.desk.cases.opening import attach_document, create_case
from bot.desk.cases.refresh import refresh
from bot.desk.cases.transitions import Trigger, can, move
from bot.desk.intake import trust
from bot.desk.outbox.posting import tell_team
from bot.desk.stored import as_findings
from bot.desk.summary import summary_view
from bot.desk.unit_of_work import UnitOfWork
from bot.plain import plain
from bot.readers.document import Document
from bot.rules.fields import changes
from bot.rules.forms import Notice, Source, Status
from bot.rules.joining import join
from bot.rules.updates import forbidden_changes
from bot.store.columns import Json
from bot.store.states import CaseKind, CaseState
from bot.store.tables import Case, FiledDocument, Message

# A person must look at such a notice before it overrides one that was read whole.
_DAMAGE = frozenset({"message-incomplete", "message-malformed", "read-by-ocr"})


def file_notice(work: UnitOfWork, message: Message, document: Document, notice: Notice) -> FiledDocument:
    """Open an event for the notice, or join it to the known one: held for a person, if it is in doubt."""
    siblings = _events_of_the_same_letter(work, message, document) if notice.source is Source.LETTER else []
    case = known_events.find(work, notice, besides=siblings)
    if case is None:
        filed = attach_document(work, create_case(work, CaseKind.NOTICE), message, document)
        refresh(work, filed.case)
        return filed
    is_known = trust.may_speak_for(work, message, case)
    filed = attach_document(work, case, message, document)
    filed.held_for = _reason_to_hold(work, case, filed, is_known)
    update(work, case)
    return filed


def update(work: UnitOfWork, case: Case) -> None:
    """Take a new notice into account, and tell the team what it changed and what it put in doubt."""
    old_fields, old_findings = case.fields, case.findings
    refresh(work, case)
    changed = changes(old_fields, case.fields)
    doubts = as_findings(
        finding for finding in case.findings if finding not in old_findings and finding["severity"] != "info"
    )
    if not changed and not doubts:
        return
    if can(case, Trigger.NEW_NOTICE):
        move(case, Trigger.NEW_NOTICE, CaseState.TO_REVIEW)
        refresh(work, case)
    if changed:
        work.record(case, history.Updated(changes=changed))
    worded = [work.texts().finding(doubt) for doubt in doubts]
    tell_team(work, "event-updated", case, case=summary_view(case), changes=changed, doubts=worded)


def _events_of_the_same_letter(work: UnitOfWork, message: Message, document: Document) -> Sequence[Case]:
    """A letter does not update itself: two dates for one fund are two events, and no postponement."""
    filed_from_it = (
        select(Case)
        .join(FiledDocument)
        .where(FiledDocument.message_id == message.id, FiledDocument.part == document.part)
    )
    return work.session.scalars(filed_from_it).all()


def _reason_to_hold(work: UnitOfWork, case: Case, filed: FiledDocument, is_known: bool) -> Json | None:
    received = [known_events.received(document) for document in case.accepted]
    before, after = join(received[:-1])[0], join(received)[0]
    changed = changes(plain(before), plain(after))
    if changed and any(finding["code"] in _DAMAGE for finding in filed.findings):
        return {"why": "damaged", "changes": changed}
    is_confirmed = before.source is not Source.LETTER or bool(case.sent_drafts or case.corrections)
    if changed and not is_known and (is_confirmed or after.status is Status.CANCELLED):
        return {"why": "stranger", "changes": changed}
    on = received[-1].notice.issued_on or received[-1].on
    record_date = known_events.event_of(work, case).record_date
    forbidden = set(forbidden_changes(before, after, on=on, record_date=record_date))
    return (
        {"why": "forbidden", "changes": [change for change in changed if change[0] in forbidden]}
        if forbidden
        else None
    )
