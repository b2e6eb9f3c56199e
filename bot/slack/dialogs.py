"""The forms behind a card's buttons. Each is drawn from the case, and acts on it when submitted."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from bot.desk.approvals import drafts, signing
from bot.desk.case_types.assessment import held_warnings
from bot.desk.case_types.events import LEG_FIELDS
from bot.desk.case_types.record import Action
from bot.desk.cases import corrections, decisions
from bot.desk.intake import held_documents
from bot.desk.stored import as_findings, errors_of
from bot.desk.unit_of_work import UnitOfWork
from bot.desk.views.cases import draft_view
from bot.errors import Refused
from bot.slack import blocks
from bot.slack.blocks import Block
from bot.store.states import Purpose
from bot.store.tables import Case, Draft

Values = Mapping[str, Any]

# A piece of a long draft leaves room in its box for more words.
_EDITED_PIECE = 2400


@dataclass(frozen=True)
class Dialog:
    """`submit` is given the seal that the draft had when drawn. A refusal is shown under `error_at`."""

    draw: Callable[[UnitOfWork, Case], list[Block]]
    submit: Callable[[UnitOfWork, Case, Values, str], object]
    error_at: str | None = None


def _shown(work: UnitOfWork, draft: Draft) -> list[Block]:
    view, texts = draft_view(work, draft), work.texts()
    return [
        blocks.note(texts.say("slack.draft", draft=view)),
        blocks.section(view["subject"]),
        *blocks.sections(view["body"]),
    ]


def _reason(work: UnitOfWork, label: str, *, optional: bool) -> Block:
    return blocks.field(
        "reason", work.texts().say(f"slack.{label}"), blocks.text_box(multiline=True), optional=optional
    )


def _draw_approval(work: UnitOfWork, case: Case) -> list[Block]:
    draft, texts = decisions.review(work, case), work.texts()
    drafts.require_recipient(draft)
    rows = []
    if draft.purpose is Purpose.AGREEMENT:
        rows.append(blocks.header(texts.say("slack.to-pay", claim=case.fields)))
    if reasons := signing.second_approval_reasons(work.settings, draft):
        rows.append(blocks.note(texts.say("answer.needs-two", reasons=reasons)))
    messages: dict[str, list[str]] = {}
    for warning in signing.warnings_to_confirm(draft):
        messages.setdefault(warning.code, []).append(texts.finding(warning))
    tick = blocks.tick_box(texts.say("slack.confirm"))
    rows += [blocks.field(code, " ".join(said), tick) for code, said in messages.items()]
    return rows + _shown(work, draft)


def _approve(work: UnitOfWork, case: Case, values: Values, seal: str) -> None:
    decisions.approve(
        work,
        decisions.review(work, case),
        seal=seal,
        confirmed=[code for code, ticked in values.items() if ticked],
    )


def _draw_dispute(work: UnitOfWork, case: Case) -> list[Block]:
    draft = case.waiting_draft
    if draft is None or draft.purpose is Purpose.AGREEMENT:
        return [_reason(work, "our-grounds", optional=False)]
    return [*_shown(work, draft), _reason(work, "further-grounds", optional=True)]


def _draw_overrule(work: UnitOfWork, case: Case) -> list[Block]:
    errors = "\n".join(work.texts().finding(error) for error in errors_of(case))
    return [blocks.section(errors), _reason(work, "why-overrule", optional=False)]


def _draw_edit(work: UnitOfWork, case: Case) -> list[Block]:
    draft, texts = case.waiting_draft, work.texts()
    if draft is None:
        raise Refused("nothing-to-approve", case=case.reference, state=case.state)
    pieces = blocks.pieces(draft.mail["body"].strip(), _EDITED_PIECE)
    return [
        blocks.field("subject", texts.say("slack.subject"), blocks.text_box(draft.mail["subject"])),
        *(
            blocks.field(
                f"body{rank}",
                texts.say("slack.body", rank=rank),
                blocks.text_box(piece, multiline=True),
                optional=rank > 1,
            )
            for rank, piece in enumerate(pieces, 1)
        ),
    ]


def _edit(work: UnitOfWork, case: Case, values: Values, seal: str) -> None:
    body = "\n".join(values[f"body{rank}"] or "" for rank in range(1, len(values)))
    drafts.edit(work, case, subject=values["subject"] or "", body=body, seen=seal)


def _draw_correction(work: UnitOfWork, case: Case) -> list[Block]:
    texts = work.texts()
    labels = {path.rpartition(".")[2]: texts.label(path) for path in corrections.correctable(case)}
    rows = [blocks.field("field", texts.say("slack.field"), blocks.menu(labels))]
    if len(case.fields.get("legs", ())) > 1:
        rows.append(
            blocks.field("share_class", texts.say("slack.share-class"), blocks.text_box(), optional=True)
        )
    return [*rows, blocks.field("value", texts.say("slack.value"), blocks.text_box(), optional=True)]


def _correct(work: UnitOfWork, case: Case, values: Values, _seal: str) -> None:
    share_class = (values.get("share_class") or "").strip()
    is_of_a_class = share_class and values["field"] in LEG_FIELDS
    field = f"{share_class}.{values['field']}" if is_of_a_class else values["field"]
    corrections.correct(work, case, field, values["value"] or "")


def _draw_assignment(work: UnitOfWork, _case: Case) -> list[Block]:
    chooser = {"type": "users_select", "initial_user": work.actor}
    return [blocks.field("person", work.texts().say("slack.assigned-to"), chooser, optional=True)]


def _draw_held(work: UnitOfWork, case: Case) -> list[Block]:
    return [blocks.section(work.texts().finding(finding)) for finding in held_warnings(case)] or [
        blocks.section("")
    ]


def _draw_answer(work: UnitOfWork, case: Case) -> list[Block]:
    texts = work.texts()
    replies = [
        texts.finding(finding) for finding in as_findings(case.findings) if finding.code == "reply-received"
    ]
    choices = {choice: texts.say(f"slack.they-{choice}") for choice in ("agreed", "disputed")}
    they = blocks.field("they", texts.say("slack.their-answer"), blocks.menu(choices))
    return [*map(blocks.section, replies), they]


DIALOGS: dict[str, Dialog] = {
    Action.ACCEPT: Dialog(_draw_held, lambda work, case, *_: held_documents.decide(work, case, accept=True)),
    Action.REJECT: Dialog(_draw_held, lambda work, case, *_: held_documents.decide(work, case, accept=False)),
    Action.ANSWER: Dialog(
        _draw_answer,
        lambda work, case, values, _: decisions.record_answer(work, case, agreed=values["they"] == "agreed"),
    ),
    Action.APPROVE: Dialog(_draw_approval, _approve),
    Action.DISPUTE: Dialog(
        _draw_dispute,
        lambda work, case, values, seal: decisions.dispute(work, case, values["reason"], seal=seal),
        "reason",
    ),
    Action.OVERRULE: Dialog(
        _draw_overrule,
        lambda work, case, values, seal: decisions.overrule(work, case, values["reason"] or "", seal=seal),
        "reason",
    ),
    Action.EDIT: Dialog(_draw_edit, _edit, "body1"),
    Action.CORRECT: Dialog(_draw_correction, _correct, "value"),
    Action.ASSIGN: Dialog(
        _draw_assignment,
        lambda work, case, values, _: decisions.assign(work, case, values["person"]),
        "person",
    ),
    Action.PAID: Dialog(
        lambda work, case: [blocks.section(work.texts().say("slack.is-it-paid", claim=case.fields))],
        lambda work, case, _, seal: decisions.mark_paid(work, case, seal=seal),
    ),
    Action.CLOSE: Dialog(
        lambda work, _: [_reason(work, "why-close", optional=True)],
        lambda work, case, values, _: decisions.close(work, case, values["reason"]),
        "reason",
    ),
}


def draw(work: UnitOfWork, name: str, case: Case) -> Block:
    rows, texts = DIALOGS[name].draw(work, case), work.texts()
    seal = drafts.latest_seal(case)
    submit = texts.say(f"slack.submit.{name}")
    return blocks.modal(name, case.reference, rows, submit=submit, keep=f"{case.reference} {seal}")
