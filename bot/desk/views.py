"""Cases, reminders and outbox rows as plain data, for scripts and for templates."""

from bot.desk import approvals, drafts
from bot.desk.desk import BOT, REAL_TIME, Work
from bot.desk.stored import as_findings, envelope_of
from bot.plain import plain
from bot.rules.fields import stated
from bot.store.columns import Json
from bot.store.states import ReminderState
from bot.store.tables import Case, Draft, Entry, MailEntry, Outgoing, Reminder, reference_of
from bot.writers.explanations import worded, working
from bot.writers.texts import Texts


def summary(case: Case) -> Json:
    return {
        "id": case.reference,
        "kind": case.kind.value,
        "state": case.state.value,
        "opened_at": plain(case.opened_at),
        "assignee": case.assignee,
        **case.glance,
        "errors": list(dict.fromkeys(one["code"] for one in case.findings if one["severity"] == "error")),
    }


def detail(work: Work, case: Case) -> Json:
    draft, texts = case.waiting_draft, work.texts()
    standing = [one for one in case.reminders if one.state is not ReminderState.WITHDRAWN]
    return {
        **summary(case),
        "sender": envelope_of(case.first_message).sender if case.first_message else None,
        "parent": case.parent and case.parent.reference,
        "children": [summary(child) for child in case.children],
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


def draft_view(work: Work, draft: Draft) -> Json:
    mail = draft.mail
    return {
        "purpose": draft.purpose.value,
        "to": mail["to"] + mail["bcc"],
        "subject": mail["subject"],
        "body": mail["body"],
        "attachments": [one["name"] for one in mail["attachments"]],
        "seal": drafts.seal(draft),
        "approved_by": draft.approved_by,
        "needs_two_for": approvals.why_two(work.settings, draft),
    }


def entry_view(entry: Entry | MailEntry, texts: Texts) -> Json:
    glossary = "history" if isinstance(entry, Entry) else "mail-history"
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
        "title": reminder.note or summary(reminder.case)["title"],
    }


def outgoing_view(outgoing: Outgoing) -> Json:
    mail = outgoing.payload.get("mail", outgoing.payload)
    return {
        "id": outgoing.id,
        "case": outgoing.case_id and reference_of(outgoing.case_id),
        "channel": outgoing.channel.value,
        "purpose": outgoing.purpose,
        "to": outgoing.recipient,
        "subject": mail.get("subject"),
        "body": mail.get("body"),
        "state": outgoing.state.value,
        "created_at": plain(outgoing.created_at),
        "attempts": outgoing.attempts,
        "problem": outgoing.problem,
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
