"""Cases, drafts, history and reminders as plain data, for scripts and for templates."""

from bot.desk.approvals import drafts, signing
from bot.desk.stored import as_findings, envelope_of
from bot.desk.summary import summary_view
from bot.desk.unit_of_work import BOT, REAL_TIME, UnitOfWork
from bot.plain import plain
from bot.rules.fields import stated
from bot.store.columns import Json
from bot.store.states import ReminderState
from bot.store.tables import Case, Draft, HistoryEntry, MailHistoryEntry, Reminder
from bot.writers.explanations import worded, working
from bot.writers.texts import Texts


def case_view(work: UnitOfWork, case: Case) -> Json:
    draft, texts = case.waiting_draft, work.texts()
    standing = [one for one in case.reminders if one.state is not ReminderState.WITHDRAWN]
    return {
        **summary_view(case),
        "sender": envelope_of(case.first_message).sender if case.first_message else None,
        "parent": case.parent and case.parent.reference,
        "children": [summary_view(child) for child in case.children],
        "books": case.books and {name: value for name, value in case.books.items() if name != "owed_on"},
        "fields": case.fields,
        "result": case.result,
        "working": working(case.fields, case.result, texts),
        "evidence": _evidence(case, texts),
        "findings": worded(as_findings(case.findings), texts),
        "draft": draft and draft_view(work, draft),
        "reminders": [reminder_view(one) for one in sorted(standing, key=lambda one: one.due_at)],
        "history": [entry_view(entry, texts) for entry in case.history],
    }


def draft_view(work: UnitOfWork, draft: Draft) -> Json:
    mail = draft.mail
    return {
        "purpose": draft.purpose.value,
        "to": mail["to"] + mail["bcc"],
        "subject": mail["subject"],
        "body": mail["body"],
        "attachments": [one["name"] for one in mail["attachments"]],
        "seal": drafts.seal(draft),
        "approved_by": draft.approved_by,
        "needs_two_for": signing.second_approval_reasons(work.settings, draft),
    }


def entry_view(entry: HistoryEntry | MailHistoryEntry, texts: Texts) -> Json:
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


def reminder_view(reminder: Reminder) -> Json:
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
    for entry in case.history:
        if entry.action == "corrected":
            evidence[entry.details["field"]] = {
                "text": None,
                "where": texts.say("answer.set-by", actor=entry.actor),
            }
    return evidence
