"""Writing a mail from its template, and addressing it: to whom, in which language and in which thread."""

import logging
from dataclasses import replace

from bot.desk.stored import envelope_of
from bot.desk.unit_of_work import UnitOfWork
from bot.errors import SettingsError
from bot.rules.addresses import checked_address
from bot.store.tables import Case, Message
from bot.writers.mail import Mail, reply_subject, split_subject
from bot.writers.texts import Texts, texts_in

log = logging.getLogger(__name__)


def write_mail(work: UnitOfWork, template: str, texts: Texts, **values: object) -> Mail:
    """Write a mail from its template, addressed to nobody yet."""
    subject, body = split_subject(texts.say(f"mail/{template}.txt", desk=work.settings.desk.name, **values))
    return Mail(subject=subject, body=body)


def write_mail_or_fallback(work: UnitOfWork, template: str, texts: Texts, **values: object) -> Mail:
    """Write a mail, from the shipped template if the desk's own is faulty: that must not cost it a deadline."""
    try:
        return write_mail(work, template, texts, **values)
    except SettingsError:
        log.exception("using the shipped text of %s", template)
        return write_mail(work, template, texts_in(texts.language), **values)


def in_answer_to(message: Message, mail: Mail) -> Mail:
    """Address a mail to a message's sender, in its thread.

    The answer goes to From. Reply-To is not followed: it is how a fraud diverts a conversation.
    """
    envelope = envelope_of(message)
    sender = checked_address(envelope.sender)
    return replace(
        mail,
        to=(sender,) if sender else (),
        subject=reply_subject(envelope.subject) if envelope.subject.strip() else mail.subject,
        references=(*envelope.references, envelope.message_id) if envelope.message_id else (),
    )


def correspondent_texts(work: UnitOfWork, case: Case) -> Texts:
    """Give the texts in the language that a person chose, or else in that of the case's first document."""
    return work.texts(
        case.corrections.get("language") or (case.documents[0].language if case.documents else None)
    )


def chosen_recipients(case: Case) -> tuple[str, ...]:
    """Whom a person has told the bot to write to, if anyone."""
    return tuple(case.corrections.get("recipient") or ())
