"""Commands about the desk's books. The desk is imported inside each, so that `calc` starts fast."""

from typing import Annotated

from typer import Argument, Option

from bot.commands.call import Answer, Call
from bot.commands.options import CaseId


def trade(
    call: Call,
    reference: Annotated[str, Argument(metavar="REFERENCE", help="Ours, or the T2S matching reference.")],
    elect: Annotated[str | None, Option(metavar="OPTION", help="Record the buyer's option, or none.")] = None,
) -> Answer:
    """Show what becomes of a pending trade. Record the buyer's election."""
    from bot.desk.cases import elections
    from bot.writers.books import trades_data

    if elect is not None:
        with call.desk.work(call.actor) as work:
            elections.record(work, reference, None if elect == "none" else elect)
    with call.desk.read_only() as work:
        return Answer(
            "trades",
            {"trades": trades_data([elections.fate_of(work, reference)], call.texts), "findings": []},
        )


def owed(call: Call) -> Answer:
    """List what is owed to and by each counterparty, by age."""
    from bot.desk.views.balances import balances

    with call.desk.read_only() as work:
        return Answer("owed", {"balances": balances(work)})


def export(call: Call, case_id: CaseId) -> Answer:
    """Write an event's workbooks, advices and sese.023; a claim's pacs.009 or form; or a mail's original."""
    from bot.desk.cases import exports
    from bot.desk.messages.lookup import is_mail_id, message_named
    from bot.desk.views import queries

    if is_mail_id(case_id):
        with call.desk.read_only() as work:
            original = queries.original(message_named(work, case_id))
        return Answer("files", {"files": list(original), "problems": []}, files=original)
    with call.working("export"):
        files, refusals = exports.export(call.desk, call.actor, case_id)
    problems = [call.texts.refusal(refused) for refused in refusals]
    return Answer("files", {"files": list(files), "problems": problems}, failed=bool(problems), files=files)
