"""Commands about the inbox, and search. The desk is imported inside each, so that `calc` starts fast."""

from collections.abc import Sequence
from typing import Annotated

from typer import Argument, Option

from bot.commands.call import Answer, Call
from bot.commands.options import CaseId, Limit, MailId, Reason

_KEPT_SHOWN = 200
_HITS_SHOWN = 20


def inbox(
    call: Call,
    everything: Annotated[bool, Option("--all", help="Mail that has been dealt with too.")] = False,
    limit: Limit = None,
) -> Answer:
    """List the mail that no case took and no person has dealt with."""
    from bot.desk.views.mail import inbox_view

    with call.desk.read_only() as work:
        return Answer("inbox", inbox_view(work, limit or call.page_size, _KEPT_SHOWN, everything=everything))


def search(
    call: Call,
    words: Annotated[
        list[str],
        Argument(metavar="WORD...", help="All must be there. End one with * to give its start only."),
    ],
    limit: Annotated[int, Option(min=1, max=10_000, help="Show at most this many of each.")] = _HITS_SHOWN,
) -> Answer:
    """Find cases and mail, attachments included, by any word, name, figure or identifier."""
    from bot.desk.search import finding, indexing

    with call.working("indexing"):
        indexing.catch_up_briefly(call.desk, call.spare_seconds)
    with call.desk.read_only() as work:
        return Answer("search", finding.search(work, " ".join(words), limit))


def dismiss(
    call: Call,
    mail_ids: Annotated[list[str], Argument(metavar="MAIL...", help="As in the inbox: MAIL-12, or just 12.")],
    reason: Reason = None,
) -> Answer:
    """Take mail off the inbox. It is still kept, and found by search."""
    from bot.desk.inbox import actions
    from bot.desk.messages import lookup

    with call.desk.work(call.actor) as work:
        for item in dict.fromkeys([lookup.waiting_item(work, reference) for reference in mail_ids]):
            actions.dismiss(work, item, reason)
    return _acted(call, mail_ids)


def attach(call: Call, mail_id: MailId, case_id: CaseId) -> Answer:
    """Keep a mail of the inbox with a case."""
    from bot.desk.inbox import actions
    from bot.desk.messages import lookup

    with call.desk.work(call.actor) as work:
        actions.attach(work, lookup.waiting_item(work, mail_id), work.get_case(case_id))
    return _acted(call, [mail_id])


def put_back(call: Call, mail_id: MailId) -> Answer:
    """Return a mail to the inbox, after it was dismissed or attached."""
    from bot.desk.inbox import actions
    from bot.desk.messages import lookup

    with call.desk.work(call.actor) as work:
        actions.put_back(work, lookup.item_named(work, mail_id))
    return _acted(call, [mail_id])


def show_mail(call: Call, mail_id: str) -> Answer:
    """What `show` gives for a mail."""
    from bot.desk.messages import lookup
    from bot.desk.search.indexing import index_now
    from bot.desk.views.mail import mail_view

    with call.desk.read_only() as work:
        message_id = lookup.message_named(work, mail_id).id
    with call.working("reading"):
        index_now(call.desk, message_id, call.spare_seconds)
    with call.desk.read_only() as work:
        return Answer("mail", mail_view(work, lookup.message_named(work, mail_id)))


def _acted(call: Call, mail_ids: Sequence[str]) -> Answer:
    from bot.desk.messages import lookup
    from bot.desk.views.mail import mail_summaries

    with call.desk.read_only() as work:
        numbers = list(dict.fromkeys(lookup.message_named(work, reference).id for reference in mail_ids))
        return Answer("mail-acted", {"mail": mail_summaries(work, numbers)})
