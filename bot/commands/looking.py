"""Commands that look at the desk. The desk is imported inside each, so that `calc` starts fast."""

from typing import Annotated, Any

from typer import Argument, Option

from bot.commands.call import Answer, Call
from bot.commands.inbox import show_mail
from bot.commands.options import Everything, Limit
from bot.store.states import CaseState, Channel, ReminderState


def _number(help_text: str) -> Any:
    return Option(metavar="N", min=1, max=2**31 - 1, help=help_text)


def cases(
    call: Call,
    state: Annotated[CaseState | None, Option(help="Only the cases in this state.")] = None,
    everything: Everything = False,
    limit: Limit = None,
) -> Answer:
    """List the open cases."""
    from bot.desk.summary import summary_view
    from bot.desk.views import queries

    states = [state] if state else [possible for possible in CaseState if everything or not possible.is_final]
    with call.desk.read_only() as work:
        found = queries.cases(work, states, limit or call.page_size)
        return Answer("cases", {"cases": [summary_view(case) for case in found]})


def show(
    call: Call,
    which: Annotated[str, Argument(metavar="ID", help="A case's id, an ISIN or a COAF; or a mail's id.")],
) -> Answer:
    """Show a case: its values and where each was read, the working, the draft and the history. Or a mail."""
    from bot.desk.messages.lookup import is_mail_id
    from bot.desk.summary import summary_view
    from bot.desk.views import queries
    from bot.desk.views.cases import case_view

    if is_mail_id(which):
        return show_mail(call, which)
    with call.desk.read_only() as work:
        found = queries.search(work, which, call.page_size)
        if len(found) > 1:
            return Answer("cases", {"cases": [summary_view(case) for case in found]})
        return Answer("show", case_view(work, found[0]))


def due(
    call: Call, days: Annotated[int, Option(min=0, max=250, help="How many business days to look ahead.")] = 2
) -> Answer:
    """Show what is overdue, what is due, what mail needs a look, and what waits for a decision or a payment."""
    from bot.desk.views.queue import queue_view

    with call.desk.read_only() as work:
        return Answer("due", {"queue": queue_view(work, call.page_size, days)})


def status(call: Call) -> Answer:
    """Show how the bot is doing."""
    from bot.desk.views import health

    with call.desk.read_only() as work:
        return Answer("status", health.status(work))


def reminders(
    call: Call,
    done: Annotated[int | None, _number("Mark this reminder as done.")] = None,
    snooze: Annotated[int | None, _number("Have this reminder sent again later.")] = None,
    everything: Annotated[bool, Option("--all", help="Sent and withdrawn reminders too.")] = False,
    limit: Limit = None,
) -> Answer:
    """List the coming reminders. Mark one as done, or snooze it."""
    from bot.desk.reminders import actions
    from bot.desk.views import queries
    from bot.desk.views.cases import reminder_view

    for number, act in ((done, actions.mark_done), (snooze, actions.snooze)):
        if number:
            with call.desk.work(call.actor) as work:
                return Answer("reminders", {"reminders": [reminder_view(act(work, number))]})
    with call.desk.read_only() as work:
        states = list(ReminderState) if everything else [ReminderState.PENDING]
        found = queries.reminders(work, states, limit or call.page_size)
        return Answer("reminders", {"reminders": [reminder_view(reminder) for reminder in found]})


def outbox(
    call: Call,
    resend: Annotated[int | None, _number("Send this item again.")] = None,
    dismiss: Annotated[int | None, _number("Give up on this item.")] = None,
    everything: Annotated[bool, Option("--all", help="Alerts and copies of drafts too.")] = False,
    limit: Limit = None,
) -> Answer:
    """List the mail sent and waiting. Settle what failed, or is in doubt."""
    from bot.desk.outbox.delivery import resolve
    from bot.desk.outbox.view import outbox_item_view
    from bot.desk.views import queries

    for number, again in ((dismiss, False), (resend, True)):
        if number:
            with call.desk.work(call.actor) as work:
                resolve(work, number, resend=again)
    failed = bool(resend) and not call.send_waiting()
    with call.desk.read_only() as work:
        found = queries.outbox(work, list(Channel) if everything else [Channel.MAIL], limit or call.page_size)
        return Answer("outbox", {"outbox": [outbox_item_view(item) for item in found]}, failed=failed)
