"""Commands that act on a case. The desk is imported inside each, so that `calc` starts fast."""

from dataclasses import replace
from enum import StrEnum
from typing import Annotated

from typer import Argument, Option

from bot.commands import options
from bot.commands.call import Answer, Call
from bot.commands.options import CaseId, Reason
from bot.errors import Refused
from bot.readers import typed
from bot.store.states import OPENED_BY_HAND

Seal = Annotated[str | None, options.text("Refuse unless the draft still has this seal.")]


def approve(
    call: Call,
    case_id: CaseId,
    yes: Annotated[bool, Option("--yes", "-y", help="Confirm every warning without being asked.")] = False,
    overrule: Annotated[
        str | None, Option(metavar="REASON", help="Agree to a claim despite its errors.")
    ] = None,
    seal: Seal = None,
) -> Answer:
    """Send the drafted agreement, request for details or notice to clients."""
    from bot.desk.approvals import signing
    from bot.desk.cases import decisions
    from bot.desk.views.cases import draft_view

    with call.desk.preview(call.actor) as work:
        draft = decisions.review(work, work.get_open_case(case_id), overrule)
        shown, warnings = draft_view(work, draft), signing.warnings_to_confirm(draft)
    # Asked outside any transaction: the seal is what guards against a change in the meantime.
    agreed = (yes and (bool(seal) or call.may_approve_unseen)) or call.confirm(
        case_id, shown, [call.texts.finding(warning) for warning in warnings]
    )
    with call.desk.work(call.actor) as work:
        draft = decisions.review(work, work.get_open_case(case_id), overrule)
        confirmed = [warning.code for warning in warnings if agreed]
        is_sent = decisions.approve(work, draft, seal=seal or shown["seal"], confirmed=confirmed)
    return _acted(call, case_id, sent=shown if is_sent else None)


def dispute(
    call: Call,
    case_id: CaseId,
    reason: Annotated[str | None, options.text("Your own grounds; the reply quotes them.")] = None,
    seal: Seal = None,
) -> Answer:
    """Send the drafted dispute, with our working, or the request for what is missing."""
    from bot.desk.cases import decisions
    from bot.desk.views.cases import draft_view

    with call.desk.work(call.actor) as work:
        sent = draft_view(work, decisions.dispute(work, work.get_open_case(case_id), reason, seal=seal))
    return _acted(call, case_id, sent=sent)


def set_(
    call: Call,
    case_id: CaseId,
    field: Annotated[
        str, Argument(metavar="FIELD", help="As in show --json; a share class's as ISIN.ratio.")
    ],
    value: Annotated[
        list[str], Argument(metavar="VALUE", help="The right value, or none to empty the field.")
    ],
) -> Answer:
    """Correct a value. The working, the draft and the reminders follow."""
    from bot.desk.cases.corrections import correct

    with call.desk.work(call.actor) as work:
        correct(work, work.get_open_case(case_id), field, " ".join(value))
    return _acted(call, case_id, layout="show")


def open_(
    call: Call,
    what: Annotated[str, Argument(metavar="|".join(OPENED_BY_HAND))],
    values: Annotated[
        list[str] | None, Argument(metavar="[FIELD=VALUE]...", help="As `set` takes them.")
    ] = None,
    mail_id: Annotated[
        str | None,
        Option("--from", metavar="MAIL", help="Read this mail of the inbox as a claim or an event."),
    ] = None,
) -> Answer:
    """Open a claim, an event, a transfer to instruct or a fail at LCH SA: by hand, or from a mail of the inbox."""
    from bot.desk.cases.by_hand import open_by_hand
    from bot.desk.intake.from_inbox import make_case
    from bot.readers.document import Kind

    name, choices = ("open", list(OPENED_BY_HAND)) if mail_id is None else ("open --from", ["claim", "event"])
    if what not in choices:
        raise Refused("not-a-choice", name=name, text=what, choices=choices)
    if mail_id is None:
        with call.desk.work(call.actor) as work:
            case = open_by_hand(work, OPENED_BY_HAND[what], values or [])
        return _acted(call, case.reference, layout="show")
    with call.working("reading"):
        first, *others = make_case(call.desk, call.actor, mail_id, Kind(OPENED_BY_HAND[what]), values or [])
    answer = _acted(call, first, layout="made")
    return replace(answer, data={**answer.data, "others": others})


def edit(
    call: Call,
    case_id: CaseId,
    subject: Annotated[str | None, options.text("The new subject.")] = None,
    body: Annotated[str | None, options.text("The whole new text.")] = None,
) -> Answer:
    """Reword the waiting draft."""
    from bot.desk.approvals import drafts

    with call.desk.work(call.actor) as work:
        drafts.edit(work, work.get_open_case(case_id), subject=subject, body=body)
    return _acted(call, case_id, layout="show")


def assign(
    call: Call,
    case_id: CaseId,
    person: Annotated[str, Argument(metavar="[PERSON]", help="An operator, me, or none.")] = "me",
) -> Answer:
    """Give a case to an operator."""
    from bot.desk.cases import decisions

    with call.desk.work(call.actor) as work:
        decisions.assign(
            work, work.get_open_case(case_id), {"me": call.actor, "none": None}.get(person, person)
        )
    return _acted(call, case_id)


def remind(
    call: Call,
    case_id: CaseId,
    words: Annotated[
        list[str], Argument(metavar="DATE [TIME] [NOTE]", help="As in: 18/03/2027 14:00 call them")
    ],
) -> Answer:
    """Set a reminder of your own on a case."""
    from bot.desk.reminders.actions import add_note
    from bot.desk.views.cases import reminder_view

    with call.desk.work(call.actor) as work:
        at, note = typed.appointment(words, work.settings.reminders.at)
        reminder = add_note(work, work.get_open_case(case_id), at, note)
        work.session.flush()
        return Answer("reminders", {"reminders": [reminder_view(reminder)]})


def paid(call: Call, case_id: CaseId) -> Answer:
    """Record that an agreed claim has been paid."""
    from bot.desk.cases import decisions

    with call.desk.work(call.actor) as work:
        decisions.mark_paid(work, work.get_open_case(case_id))
    return _acted(call, case_id)


def close(call: Call, case_id: CaseId, reason: Reason = None) -> Answer:
    """Close a case, and withdraw its draft and its reminders."""
    from bot.desk.cases import decisions

    with call.desk.work(call.actor) as work:
        decisions.close(work, work.get_open_case(case_id), reason)
    return _acted(call, case_id)


def accept(
    call: Call,
    case_id: CaseId,
    reject: Annotated[bool, Option("--reject", help="Set it aside instead.")] = False,
) -> Answer:
    """Take into account a notice or a table that is held for a person."""
    from bot.desk.intake import held_documents

    with call.desk.work(call.actor) as work:
        held_documents.decide(work, work.get_open_case(case_id), accept=not reject)
    return _acted(call, case_id, layout="show")


class TheirAnswer(StrEnum):
    AGREED = "agreed"
    DISPUTED = "disputed"


def answer(
    call: Call, case_id: CaseId, they: Annotated[TheirAnswer, Argument(metavar="agreed|disputed")]
) -> Answer:
    """Record what the counterparty says of a claim of ours."""
    from bot.desk.cases import decisions

    with call.desk.work(call.actor) as work:
        decisions.record_answer(work, work.get_open_case(case_id), agreed=they is TheirAnswer.AGREED)
    return _acted(call, case_id)


def _acted(call: Call, case_id: str, *, layout: str = "acted", sent: object = None) -> Answer:
    from bot.desk.views.cases import case_view

    went_well = call.send_waiting()
    with call.desk.read_only() as work:
        return Answer(layout, {**case_view(work, work.get_case(case_id)), "sent": sent}, failed=not went_well)
