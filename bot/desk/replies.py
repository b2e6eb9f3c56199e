"""Mails in answer to a message: to its sender, in its language and in its thread."""

import logging
from dataclasses import replace
from hashlib import sha256

from bot.desk.desk import Work
from bot.desk.stored import envelope_of
from bot.errors import SettingsError
from bot.rules.addresses import checked_address
from bot.store.tables import Case, Message
from bot.writers.mail import Mail, reply_subject, split_subject
from bot.writers.texts import Texts, texts_in

log = logging.getLogger(__name__)


def written(work: Work, template: str, texts: Texts, **values: object) -> Mail:
    """A mail from its template, addressed to nobody yet."""
    subject, body = split_subject(texts.say(f"mail/{template}.txt", desk=work.settings.desk.name, **values))
    return Mail(subject=subject, body=body)


def written_regardless(work: Work, template: str, texts: Texts, **values: object) -> Mail:
    """For what the clock calls for: a fault in the desk's own template must not cost it a deadline."""
    try:
        return written(work, template, texts, **values)
    except SettingsError:
        log.exception("using the shipped text of %s", template)
        return written(work, template, texts_in(texts.language), **values)


def in_answer_to(message: Message, mail: Mail) -> Mail:
    """The answer goes to From. Reply-To is not followed: it is how a fraud diverts a conversation."""
    envelope = envelope_of(message)
    sender = checked_address(envelope.sender)
    return replace(
        mail,
        to=(sender,) if sender else (),
        subject=reply_subject(envelope.subject) if envelope.subject.strip() else mail.subject,
        references=(*envelope.references, envelope.message_id) if envelope.message_id else (),
    )


def correspondent_texts(work: Work, case: Case) -> Texts:
    return work.texts(
        case.corrections.get("language") or (case.documents[0].language if case.documents else None)
    )


def chosen_recipients(case: Case) -> tuple[str, ...]:
    """Whom a person has told the bot to write to, if anyone."""
    return tuple(case.corrections.get("recipient") or ())


def thread_key(message_id: str) -> str:
    return "THREAD:" + sha256(message_id.encode(errors="replace")).hexdigest()[:32].upper()


def thread_keys(case: Case) -> list[str]:
    """A follow-up often answers its sender's own mail, and not one of ours."""
    ids = (envelope_of(document.message).message_id for document in case.accepted)
    return [thread_key(one) for one in ids if one]
