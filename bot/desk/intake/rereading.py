"""Reading stored messages again, with the readers of this release. Nothing is answered."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from sqlalchemy import or_, select

from bot import readers
from bot.desk import history
from bot.desk.cases import decisions
from bot.desk.cases.refresh import refresh
from bot.desk.inbox import triage
from bot.desk.intake.filing import file_documents, is_news, sent_by_us
from bot.desk.intake.notices import update
from bot.desk.stored import envelope_of
from bot.desk.unit_of_work import Desk, UnitOfWork
from bot.errors import Refused, SettingsError
from bot.plain import plain
from bot.readers.document import Document, Reading
from bot.rules.fields import changes
from bot.store.database import is_an_outage
from bot.store.states import OPEN_STATES, CaseKind, CaseState, Outcome
from bot.store.tables import Case, FiledDocument, InboxItem, Message


def worth_rereading(work: UnitOfWork, since: datetime) -> Sequence[int]:
    """The messages of the open cases, and those since that date in which nothing was found."""
    of_open_cases = select(FiledDocument.message_id).join(Case).where(Case.state.in_(OPEN_STATES))
    passed_over = (Message.outcome == Outcome.UNRELATED) & (Message.received_at >= since)
    return work.session.scalars(
        select(Message.id).where(or_(Message.id.in_(of_open_cases), passed_over)).order_by(Message.id)
    ).all()


def reread(desk: Desk, message_ids: Iterable[int], actor: str) -> tuple[list[str], list[int]]:
    """Read these messages again. Return the cases opened or changed, and the messages that still fail."""
    changed, failed = [], []
    for message_id in message_ids:
        try:
            changed += _reread(desk, message_id, actor)
        except Exception as fault:
            # The database, the user's rights or a setting may be at fault, and not this message.
            if is_an_outage(fault) or isinstance(fault, Refused | SettingsError):
                raise
            failed.append(message_id)
    return list(dict.fromkeys(changed)), failed


def _reread(desk: Desk, message_id: int, actor: str) -> list[str]:
    with desk.read_only() as work:
        message = work.session.get_one(Message, message_id)
        reading = readers.read(message.raw, message.name, desk.settings.columns)
        if reading.envelope and sent_by_us(work, reading.envelope.message_id):
            return []
    with desk.work(actor) as work:
        message = work.session.get_one(Message, message_id)
        # A reader that crashed left no envelope, and a reply needs one.
        message.envelope = message.envelope or plain(reading.envelope)
        filed = work.session.scalars(
            select(FiledDocument).filter_by(message_id=message_id).order_by(FiledDocument.id)
        ).all()
        _revise_all(work, filed, reading)
        item = work.session.get(InboxItem, message_id)
        if not (item and _is_settled(item)) and (found := _missed(message, filed, reading)):
            file_documents(work, message, found)
            message.outcome = Outcome.FILED
            if reading.is_whole and message.origin.problem is None:
                _close_unreadable(work, filed)
        if item and item.case is None and not item.state.is_dealt_with:
            triage.reconsider(work, item, reading)
    return [case.reference for case in work.changed]


def _is_settled(item: InboxItem) -> bool:
    """What a person has dealt with stays so, unless they gave it up for being unreadable."""
    return item.state.is_dealt_with and not (item.case and item.case.kind is CaseKind.UNREADABLE)


def _parts_read(filed: Sequence[FiledDocument]) -> set[str]:
    return {old.part for old in filed if old.case.kind is not CaseKind.UNREADABLE}


def _revise_all(work: UnitOfWork, filed: Sequence[FiledDocument], reading: Reading) -> None:
    for part in _parts_read(filed):
        documents = [document for document in reading.documents if document.fields and document.part == part]
        _revise(work, [old for old in filed if old.part == part], documents)


def _missed(message: Message, filed: Sequence[FiledDocument], reading: Reading) -> list[Document]:
    read_before = _parts_read(filed)
    return [
        document
        for document in reading.documents
        if document.fields
        and document.part not in read_before
        and not _repeats(document, filed)
        and is_news(document, envelope_of(message), message.answers)
    ]


def _close_unreadable(work: UnitOfWork, filed: Sequence[FiledDocument]) -> None:
    for case in {old.case for old in filed}:
        if case.kind is CaseKind.UNREADABLE and not case.state.is_final:
            decisions.close(work, case, work.texts().say("answer.now-readable"))


def _repeats(document: Document, filed: Sequence[FiledDocument]) -> bool:
    """A reader may now prefer the attachment to the note that covers it."""
    return any(old.fields and not changes(old.fields, document.plain_fields) for old in filed)


def _revise(work: UnitOfWork, filed: Sequence[FiledDocument], documents: Sequence[Document]) -> None:
    """A claim that a person has decided keeps the values that they decided on."""
    for old, new in zip(filed, documents, strict=True) if len(filed) == len(documents) else ():
        case, fields = old.case, new.plain_fields
        is_decided = case.state.is_final or (
            case.kind is CaseKind.RECLAIM and case.state is not CaseState.TO_REVIEW
        )
        if is_decided or case.kind != new.kind.value:
            continue
        if (changed := changes(old.fields, fields)) or old.findings != plain(new.findings):
            old.fields, old.evidence, old.findings = fields, plain(new.evidence), plain(new.findings)
            work.record(case, history.Reread(changes=changed))
            case.overruled = []
            (update if case.kind is CaseKind.NOTICE else refresh)(work, case)
