"""What the bot posts: a case's card, its history, an alert, and the Home tab."""

from collections.abc import Iterable, Iterator, Sequence

from bot.desk.case_types.record import CaseType
from bot.desk.case_types.registry import case_type_of
from bot.desk.cases.offers import offered_actions
from bot.desk.payloads import alert_in
from bot.desk.unit_of_work import BOT, UnitOfWork
from bot.desk.views.cases import CaseView, HistoryView, case_view, entry_view
from bot.desk.views.mail import MailSummary
from bot.desk.views.queue import queue_view
from bot.rules import fraud
from bot.rules.forms import Reclaim
from bot.slack import blocks, mail_cards
from bot.slack.blocks import Block
from bot.store.states import CaseKind, InboxState
from bot.store.tables import Case, HistoryEntry, OutboxItem, reference_of
from bot.writers.explanations import FindingView
from bot.writers.texts import Texts

_FINDINGS_SHOWN = 8
# Five sections, each with a heading and a last line, must fit in a view.
_ROWS_IN_A_SECTION = 18
_STYLES = {"approve": "primary", "paid": "primary", "done": "primary", "dispute": "danger"}


def card(work: UnitOfWork, case: Case) -> Block:
    """At a glance: who, what, how much, by when, and what is wrong. Signs of fraud come before all else."""
    texts, view = work.texts(), case_view(work, case)
    title = texts.say("slack.title", case=view)
    findings = [] if case.state.is_final else view["findings"]
    suspect = [finding["message"] for finding in findings if finding["code"] in fraud.SIGNS]
    others = [_line(finding, texts) for finding in findings if finding["code"] not in fraud.SIGNS]
    if len(others) > _FINDINGS_SHOWN:
        others[_FINDINGS_SHOWN:] = [texts.say("answer.more", count=len(others) - _FINDINGS_SHOWN)]
    seal = view["draft"]["seal"] if view["draft"] else ""
    buttons = [_button(texts, action, f"{case.reference} {seal}") for action in offered_actions(case)]
    if case.kind is CaseKind.UNREADABLE and not case.state.is_final and (mail := case.first_message):
        buttons += [mail_cards.button(texts, name, mail.reference) for name in ("make", "attach", "text")]
    return blocks.message(
        title,
        [
            *([blocks.section(texts.say("slack.fraud", signs=suspect))] if suspect else []),
            blocks.header(title),
            *blocks.facts(_facts(case_type_of(case), view, texts)),
            *([blocks.section("\n".join(others))] if others else []),
            *_notes(case_type_of(case), view, texts),
            *blocks.actions(buttons),
        ],
    )


def history(entries: Iterable[HistoryEntry], texts: Texts) -> Block:
    lines = [entry_view(entry, texts) for entry in entries]
    return blocks.message(
        lines[-1]["text"],
        [blocks.note(texts.say("slack.entry", entry=line), *_people(line)) for line in lines],
    )


def alert(item: OutboxItem, texts: Texts, calling: Sequence[str] = ()) -> Block:
    posted = alert_in(item)
    subject, number = posted.subject, posted.reminder
    buttons = [_button(texts, action, str(number)) for action in ("done", "snooze") if number]
    if item.case_id:
        buttons.append(_open_button(texts, reference_of(item.case_id)))
    called = [blocks.note(texts.say("slack.attention"), *calling)] if calling else []
    body = blocks.fitted(blocks.sections(posted.body), blocks.MESSAGE_BLOCKS - 3)
    return blocks.message(subject, [blocks.header(subject), *body, *called, *blocks.actions(buttons)])


def settled(posted: Block, outcome: str, actor: str) -> Block:
    """A reminder's message, with what was done in place of its buttons."""
    rows = [row for row in posted["blocks"] if row["type"] != "actions"]
    return blocks.message(outcome, [*rows, blocks.note(outcome, actor)])


def receipt(name: str, cases: Sequence[CaseView], mail: MailSummary, is_new: bool, texts: Texts) -> Block:
    """The answer, in its thread, to a file dropped or a form pasted."""
    is_unreadable = any(case["kind"] == CaseKind.UNREADABLE for case in cases)
    needs_a_look = mail["state"] == InboxState.NEEDS_A_LOOK and not is_unreadable
    heading = texts.say("slack.receipt", name=name, is_new=is_new, count=len(cases) + needs_a_look)
    rows = [blocks.section(heading)]
    if needs_a_look:
        lines = [mail["id"], *(_line(finding, texts) for finding in mail["findings"])]
        rows.append(blocks.section("\n".join(lines), mail_cards.button(texts, "open", mail["id"])))
    for case in cases:
        lines = [texts.say("queue-line.txt", one=case)] + (case["working"] if case["amount"] else [])
        lines += [_line(finding, texts) for finding in case["findings"] if finding["severity"] == "error"]
        rows.append(blocks.section("\n".join(lines), _open_button(texts, case["id"])))
    return blocks.message(heading, rows)


def pointer(text: str, reference: str, texts: Texts) -> Block:
    return blocks.message(text, [blocks.section(text, _open_button(texts, reference))])


def words(text: str) -> Block:
    return blocks.message(text, blocks.sections(text))


def home(work: UnitOfWork) -> Block:
    texts = work.texts()
    rows: list[Block] = []
    for name, section in queue_view(work, _ROWS_IN_A_SECTION).items():
        if section["items"]:
            rows.append(blocks.header(texts.term(name, "queue")))
        for queued in section["items"]:
            line = texts.say("queue-line.txt", one=queued)
            is_mail = queued["kind"] == "mail"
            button = (
                mail_cards.button(texts, "open", queued["id"])
                if is_mail
                else _open_button(texts, queued["id"])
            )
            rows.append(blocks.section(line, button))
        if section["more"]:
            rows.append(blocks.note(texts.say("answer.more", count=section["more"])))
    return home_of(rows or [blocks.section(texts.say("answer.nothing-due"))])


def home_of(rows: Sequence[Block]) -> Block:
    return {"type": "home", "blocks": blocks.fitted(rows, blocks.VIEW_BLOCKS)}


def _facts(case_type: CaseType, view: CaseView, texts: Texts) -> Iterator[tuple[str, str | None]]:
    fields, result = view["fields"], view["result"]
    yield texts.say("slack.state"), texts.term(view["state"], "state")
    yield texts.say("slack.from"), "\n".join(filter(None, dict.fromkeys([view["party"], view["sender"]])))
    yield texts.label("security_name"), texts.say("slack.security", case=view)
    if case_type.form is Reclaim:
        for label, amount in (
            (texts.label("claimed_amount"), view["amount"]),
            (texts.say("slack.ours"), result["amount"]),
        ):
            yield label, amount and texts.say("slack.money", amount=amount, currency=view["currency"])
        yield texts.label("iban"), fields["iban"]
    for name in case_type.key_dates:
        if day := fields.get(name) or result.get(name):
            at = fields.get("last_trading_time") if name == "last_trading_date" else None
            yield texts.label(name), texts.say("slack.day", day=day, at=at, derived=not fields.get(name))


def _notes(case_type: CaseType, view: CaseView, texts: Texts) -> Iterator[Block]:
    if case_type.card_lists_values:
        yield blocks.section(texts.say("particulars.txt", case=view))
    if view["books"] and (exposure := texts.say("exposure.txt", books=view["books"])):
        yield blocks.section(exposure)
    if draft := view["draft"]:
        yield blocks.note(texts.say("slack.draft", draft=draft))
        if draft["needs_two_for"]:
            yield blocks.note(texts.say("answer.needs-two", reasons=draft["needs_two_for"]))
        if draft["approved_by"]:
            yield blocks.note(texts.say("slack.approved-by"), *draft["approved_by"])
    if view["assignee"]:
        yield blocks.note(texts.say("slack.assigned-to"), view["assignee"])


def _line(finding: FindingView, texts: Texts) -> str:
    return f"{texts.term(finding['severity'], 'slack.sign')} {finding['message']}"


def _people(line: HistoryView) -> list[str]:
    named = [line["details"].get("by"), line["details"].get("to") if line["action"] == "assigned" else None]
    return [person for person in dict.fromkeys([line["actor"], *named]) if person and person != BOT]


def _button(texts: Texts, action: str, value: str) -> Block:
    return blocks.button(action, texts.say(f"slack.button.{action}"), value, _STYLES.get(action))


def _open_button(texts: Texts, reference: str) -> Block:
    return _button(texts, "open", reference)
