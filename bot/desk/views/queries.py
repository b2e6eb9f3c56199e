"""The lists behind `cases`, `show`, `reminders` and `outbox`, and a case's original messages."""

import re
from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import joinedload

from bot.desk.unit_of_work import UnitOfWork, case_number
from bot.errors import Refused
from bot.store.states import CaseKind, CaseState, Channel, ReminderState
from bot.store.tables import Case, CaseKey, FiledDocument, Message, OutboxItem, Reminder


def cases(work: UnitOfWork, states: Sequence[CaseState], limit: int | None) -> Sequence[Case]:
    """The latest cases in these states, oldest first."""
    latest = select(Case).where(Case.state.in_(states)).order_by(Case.id.desc()).limit(limit)
    return work.session.scalars(latest).all()[::-1]


def search(work: UnitOfWork, text: str, limit: int | None) -> Sequence[Case]:
    """The case with this id, or the latest cases with this ISIN or COAF."""
    if case_number(text):
        return [work.get_case(text)]
    latest = (
        select(CaseKey.case_id)
        .filter_by(key=text.strip().upper())
        .order_by(CaseKey.case_id.desc())
        .limit(limit)
    )
    if not (found := work.session.scalars(select(Case).where(Case.id.in_(latest)).order_by(Case.id)).all()):
        raise Refused("no-such-case", text=text)
    return found


def cases_of(work: UnitOfWork, message_id: int) -> Sequence[Case]:
    """The case that a message answers, and those that it was filed under."""
    filed = select(Case).join(FiledDocument).where(FiledDocument.message_id == message_id).order_by(Case.id)
    answered = work.session.get_one(Message, message_id).answers
    return list(dict.fromkeys([*([answered] if answered else []), *work.session.scalars(filed)]))


def reminders(work: UnitOfWork, states: Sequence[ReminderState], limit: int | None) -> Sequence[Reminder]:
    """The soonest reminders in these states."""
    soonest = select(Reminder).where(Reminder.state.in_(states)).order_by(Reminder.due_at, Reminder.id)
    return work.session.scalars(soonest.options(joinedload(Reminder.case)).limit(limit)).all()


def outbox(work: UnitOfWork, channels: Sequence[Channel], limit: int | None) -> Sequence[OutboxItem]:
    """The latest items on these channels, oldest first."""
    latest = (
        select(OutboxItem).where(OutboxItem.channel.in_(channels)).order_by(OutboxItem.id.desc()).limit(limit)
    )
    return work.session.scalars(latest).all()[::-1]


def count_cases(work: UnitOfWork, kind: CaseKind, message_ids: Sequence[int]) -> int:
    """How many of these messages gave a case of this kind."""
    filed = (
        select(FiledDocument.message_id)
        .join(Case)
        .where(Case.kind == kind, FiledDocument.message_id >= min(message_ids, default=0))
    )
    return len(set(work.session.scalars(filed)) & set(message_ids))


def originals(case: Case) -> dict[str, bytes]:
    """The messages that a case was read from and its replies, byte for byte, by a safe file name."""
    messages = dict.fromkeys([*(document.message for document in case.documents), *case.replies])
    return {
        f"{case.reference}-{rank}-{_safe_name(message)}": message.raw
        for rank, message in enumerate(messages, 1)
        if message.raw
    }


def original(message: Message) -> dict[str, bytes]:
    """One message, byte for byte, by a safe file name."""
    return {f"{message.reference}-{_safe_name(message)}": message.raw}


def _safe_name(message: Message) -> str:
    return re.sub(r"[^A-Za-z0-9._-]+", "_", message.name)[-80:]
