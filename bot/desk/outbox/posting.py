"""Mails and alerts, put in the outbox."""

from dataclasses import replace

from bot.desk.outbox.writing import write_mail_or_fallback
from bot.desk.unit_of_work import UnitOfWork
from bot.plain import plain
from bot.store.states import Channel
from bot.store.tables import Case, OutboxItem, Reminder
from bot.writers.mail import Mail


def post_mail(work: UnitOfWork, purpose: str, mail: Mail, case: Case | None) -> list[OutboxItem]:
    """A mail of its own for each recipient: a full mailbox holds up no other, and no client sees another."""
    posted = []
    for recipient in dict.fromkeys(mail.recipients):
        posted.append(work.post(Channel.MAIL, purpose, plain(replace(mail, to=(recipient,), bcc=())), case))
        posted[-1].recipient = recipient.lower()
    return posted


def tell_team(
    work: UnitOfWork,
    template: str,
    case: Case | None,
    /,
    *,
    mailed: bool = True,
    posted: bool = True,
    about: Reminder | None = None,
    **values: object,
) -> None:
    """In the chat and by mail, as far as they are set up; failing both, on the console."""
    mail = write_mail_or_fallback(work, template, work.texts(), **values)
    team = work.settings.desk.team if mailed else ()
    channel = work.settings.chat.channel_for(about.kind if about else template) if posted else None
    if team:
        post_mail(work, template, replace(mail, to=team, automatic="auto-generated"), case)
    if channel:
        work.post(
            Channel.CHAT, template, {**plain(mail), "channel": channel, "reminder": about and about.id}, case
        )
    if not team and not channel:
        work.post(Channel.CONSOLE, template, plain(mail), case)
