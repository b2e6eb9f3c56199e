"""Whose word the desk takes without asking a person. Anyone can send a mail."""

from bot.desk.messages.fraud_checks import signs_in_the_headers
from bot.desk.stored import envelope_of
from bot.desk.unit_of_work import UnitOfWork
from bot.rules.addresses import domain_of
from bot.rules.fraud import identify
from bot.store.tables import Case, Message


def may_feed_the_books(work: UnitOfWork, message: Message) -> bool:
    """Tell whether this message's tables go into the books unasked.

    Books that a stranger could feed would vouch for the stranger's claims.
    """
    sender = envelope_of(message).sender
    if sender is None or message.origin.by is not None:
        return message.origin.mailbox is None
    return _is_trusted(work, sender) and not signs_in_the_headers(work, message)


def may_speak_for(work: UnitOfWork, message: Message, event: Case) -> bool:
    """Tell whether this message may change the event: a listed sender may, and so may whoever announced it."""
    sender = envelope_of(message).sender
    if sender is None:
        return message.origin.mailbox is None
    announcers = {
        domain_of(address) for filed in event.accepted if (address := envelope_of(filed.message).sender)
    }
    is_listed = _is_trusted(work, sender) or identify(work.settings.counterparties, sender, None)
    return bool(is_listed or domain_of(sender) in announcers) and not signs_in_the_headers(work, message)


def _is_trusted(work: UnitOfWork, sender: str) -> bool:
    trusted = work.settings.books.senders
    return sender.lower() in trusted or domain_of(sender) in trusted
