"""Mails and alerts, put in the outbox."""

from dataclasses import replace

from bot.desk.outbox.writing import write_mail_or_fallback
from bot.desk.payloads import Alert
from bot.desk.unit_of_work import UnitOfWork
from bot.store.states import Channel
from bot.store.tables import Case, OutboxItem, Reminder
from bot.writers.mail import Mail


def post_mail(work: UnitOfWork, purpose: str, mail: Mail, case: Case | None) -> list[OutboxItem]:
    """Put a mail in the outbox.

    A mail of its own for each recipient: a full mailbox holds up no other, and no client sees another.
    """
    posted = []
    for recipient in dict.fromkeys(mail.recipients):
        posted.append(work.post_words(Channel.MAIL, purpose, replace(mail, to=(recipient,), bcc=()), case))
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
    """Alert the team from a template: in the chat and by mail, as far as they are set up, or else on the console."""
    mail = write_mail_or_fallback(work, template, work.texts(), **values)
    team = work.settings.desk.team if mailed else ()
    channel = work.settings.chat.channel_for(about.kind if about else template) if posted else None
    if team:
        post_mail(work, template, replace(mail, to=team, automatic="auto-generated"), case)
    if channel:
        alert = Alert(
            subject=mail.subject, body=mail.body, channel=channel, reminder=about.id if about else None
        )
        work.post_words(Channel.CHAT, template, alert, case)
    if not team and not channel:
        work.post_words(Channel.CONSOLE, template, mail, case)
