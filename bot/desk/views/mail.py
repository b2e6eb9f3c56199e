"""Messages as plain data, for scripts and for templates."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TypedDict

from sqlalchemy import func, select

from bot.desk.messages.lookup import in_state
from bot.desk.stored import as_findings
from bot.desk.unit_of_work import UnitOfWork
from bot.desk.views.cases import HistoryView, entry_view
from bot.plain import plain
from bot.store.states import InboxState
from bot.store.tables import FiledDocument, InboxItem, MailHistoryEntry, MailText, Message, reference_of
from bot.writers.explanations import FindingView, worded
from bot.writers.texts import Texts

_LONGEST_SUBJECT = 300
_TEXT_SHOWN = 20_000
_IDS_AT_ONCE = 500


class MailSummary(TypedDict):
    """A message in a list. `cases` are the ids of those that it gave, answers or is kept with."""

    id: str
    kind: str
    state: str
    received_at: str
    sender: str | None
    subject: str
    automatic: bool
    findings: list[FindingView]
    cases: list[str]


class MailView(MailSummary):
    """A message in full."""

    text: str | None
    is_cut: bool
    history: list[HistoryView]


class InboxView(TypedDict):
    """The inbox, and how many `more` messages there are than it lists."""

    inbox: list[MailSummary]
    more: dict[str, int]


def mail_summaries(work: UnitOfWork, message_ids: Sequence[int]) -> list[MailSummary]:
    """A line's worth of each message, in the order given. One that cases took whole has the state `filed`."""
    found: dict[int, MailSummary] = {}
    for start in range(0, len(message_ids), _IDS_AT_ONCE):
        ids = message_ids[start : start + _IDS_AT_ONCE]
        cases = defaultdict(list)
        filed = (
            select(FiledDocument.message_id, FiledDocument.case_id)
            .where(FiledDocument.message_id.in_(ids))
            .order_by(FiledDocument.id)
        )
        for message_id, case_id in work.session.execute(filed):
            cases[message_id].append(case_id)
        with_items = select(Message, InboxItem).outerjoin(InboxItem).where(Message.id.in_(ids))
        for message, item in work.session.execute(with_items):
            found[message.id] = _summary(message, item, cases[message.id], work.texts())
    return [found[message_id] for message_id in message_ids]


def mail_view(work: UnitOfWork, message: Message, most: int = _TEXT_SHOWN) -> MailView:
    """Show a message with its history and the start of its text: None for an old mail, until it is indexed."""
    start = select(func.substr(MailText.text, 1, most + 1)).where(MailText.message_id == message.id)
    text = work.session.scalar(start)
    history = work.session.scalars(
        select(MailHistoryEntry).filter_by(message_id=message.id).order_by(MailHistoryEntry.id)
    )
    return {
        **mail_summaries(work, [message.id])[0],
        "text": text and text[:most],
        "is_cut": len(text or "") > most,
        "history": [entry_view(entry, work.texts()) for entry in history],
    }


def inbox_view(work: UnitOfWork, limit: int | None, most_kept: int, *, everything: bool) -> InboxView:
    """The oldest that need a look, then the latest of the rest; and how many `more` there are of each."""
    urgent = in_state(InboxState.NEEDS_A_LOOK)
    rest = in_state(InboxState.KEPT, *(state for state in InboxState if everything and state.is_dealt_with))
    first = work.session.scalars(urgent.order_by(InboxItem.message_id).limit(limit)).all()
    then = work.session.scalars(rest.order_by(InboxItem.message_id.desc()).limit(limit or most_kept)).all()
    more = {"needs_a_look": work.count(urgent) - len(first), "others": work.count(rest) - len(then)}
    return {"inbox": mail_summaries(work, [*first, *then]), "more": more}


def _summary(message: Message, item: InboxItem | None, filed_under: list[int], texts: Texts) -> MailSummary:
    envelope = message.envelope or {}
    cases = [*filed_under, message.answers_id, item.case_id if item else None]
    return {
        "id": message.reference,
        "kind": "mail",
        "state": item.state.value if item else message.outcome.value,
        "received_at": plain(message.received_at),
        "sender": envelope.get("sender"),
        "subject": (envelope.get("subject") or message.name)[:_LONGEST_SUBJECT],
        "automatic": bool(envelope.get("automatic")),
        "findings": worded(as_findings(item.findings), texts) if item else [],
        "cases": [reference_of(case_id) for case_id in dict.fromkeys(cases) if case_id],
    }
