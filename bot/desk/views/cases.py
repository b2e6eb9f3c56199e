"""Cases, drafts, history and reminders as plain data, for scripts and for templates."""

from typing import TypedDict

from bot.desk import history
from bot.desk.approvals import drafts, signing
from bot.desk.stored import as_findings, envelope_of
from bot.desk.summary import SummaryView, summary_view
from bot.desk.unit_of_work import BOT, REAL_TIME, UnitOfWork
from bot.plain import plain
from bot.rules.fields import stated
from bot.store.columns import Json
from bot.store.states import ReminderState
from bot.store.tables import Case, Draft, HistoryEntry, MailHistoryEntry, Reminder
from bot.writers.explanations import FindingView, worded, working
from bot.writers.texts import Texts


class DraftView(TypedDict):
    """A draft as its approver sees it. `needs_two_for` gives the reasons for a second approval."""

    purpose: str
    to: list[str]
    subject: str
    body: str
    attachments: list[str]
    seal: str
    approved_by: list[str]
    needs_two_for: list[str]


class HistoryView(TypedDict):
    """A line of history, with its words."""

    at: str
    actor: str
    action: str
    details: Json
    text: str


class ReminderView(TypedDict):
    """A reminder. Its `title` is a person's note, or else its case's."""

    id: int
    case: str
    kind: str
    deadline: str
    due_at: str
    state: str
    title: str | None


class CaseView(SummaryView):
    """A case in full. The keys of `fields` and `result` depend on its kind."""

    sender: str | None
    parent: str | None
    children: list[SummaryView]
    books: Json | None
    fields: Json
    result: Json
    working: list[str]
    evidence: Json
    findings: list[FindingView]
    draft: DraftView | None
    reminders: list[ReminderView]
    history: list[HistoryView]


def case_view(work: UnitOfWork, case: Case) -> CaseView:
    """Show a case in full, as `show` does."""
    draft, texts = case.waiting_draft, work.texts()
    standing = [reminder for reminder in case.reminders if reminder.state is not ReminderState.WITHDRAWN]
    return {
        **summary_view(case),
        "sender": envelope_of(case.first_message).sender if case.first_message else None,
        "parent": case.parent.reference if case.parent else None,
        "children": [summary_view(child) for child in case.children],
        "books": case.books and {name: value for name, value in case.books.items() if name != "owed_on"},
        "fields": case.fields,
        "result": case.result,
        "working": working(case.fields, case.result, texts),
        "evidence": _evidence(case, texts),
        "findings": worded(as_findings(case.findings), texts),
        "draft": draft_view(work, draft) if draft else None,
        "reminders": [
            reminder_view(reminder) for reminder in sorted(standing, key=lambda reminder: reminder.due_at)
        ],
        "history": [entry_view(entry, texts) for entry in case.history],
    }


def draft_view(work: UnitOfWork, draft: Draft) -> DraftView:
    """Show a draft, with the seal that its approval must quote."""
    mail = draft.mail
    return {
        "purpose": draft.purpose.value,
        "to": mail["to"] + mail["bcc"],
        "subject": mail["subject"],
        "body": mail["body"],
        "attachments": [attachment["name"] for attachment in mail["attachments"]],
        "seal": drafts.seal(draft),
        "approved_by": draft.approved_by,
        "needs_two_for": signing.second_approval_reasons(work.settings, draft),
    }


def entry_view(entry: HistoryEntry | MailHistoryEntry, texts: Texts) -> HistoryView:
    """Show a line of the history of a case or of a message, in words."""
    glossary = "history" if isinstance(entry, HistoryEntry) else "mail-history"
    text = texts.say(f"{glossary}.{entry.action}", **entry.details)
    if REAL_TIME in entry.details and entry.actor != BOT:
        text = texts.say("history.rehearsed", text=text, real_time=entry.details[REAL_TIME])
    return {
        "at": plain(entry.at),
        "actor": entry.actor,
        "action": entry.action,
        "details": entry.details,
        "text": text,
    }


def reminder_view(reminder: Reminder) -> ReminderView:
    """Show a reminder."""
    return {
        "id": reminder.id,
        "case": reminder.case.reference,
        "kind": reminder.kind,
        "deadline": plain(reminder.deadline),
        "due_at": plain(reminder.due_at),
        "state": reminder.state.value,
        "title": reminder.note or summary_view(reminder.case)["title"],
    }


def _evidence(case: Case, texts: Texts) -> Json:
    """For each value, the words that it was read from in the latest document that gives it."""
    current = dict(stated(case.fields))
    positions = {leg["old_isin"]: index for index, leg in enumerate(case.fields.get("legs", ()))}
    evidence = {}
    for document in case.accepted:
        for path, value in stated(document.fields):
            own_path = path
            if path.startswith("legs.") and case.fields.get("legs"):
                _, index, name = path.split(".", 2)
                position = positions.get(document.fields["legs"][int(index)]["old_isin"], index)
                path = f"legs.{position}.{name}"
            if current.get(path) == value and own_path in document.evidence:
                evidence[path] = document.evidence[own_path]
    for entry in history.entries(case, history.Corrected):
        evidence[history.Corrected.of(entry).field] = {
            "text": None,
            "where": texts.say("answer.set-by", actor=entry.actor),
        }
    return evidence
