"""The fraud rules, applied to the message that a document came in."""

from bot.desk.stored import envelope_of
from bot.desk.unit_of_work import UnitOfWork
from bot.rules import fraud
from bot.rules.findings import Finding, warning
from bot.rules.forms import Reclaim
from bot.store.tables import Message


def signs_on_a_claim(work: UnitOfWork, message: Message | None, form: Reclaim) -> list[Finding]:
    """Check a claim's sender, requestor, account and headers against the known counterparties."""
    sender = envelope_of(message).sender if message else None
    of_the_party = fraud.check_party(work.settings.counterparties, sender, form.requestor, form.iban)
    return [*of_the_party, *(signs_in_the_headers(work, message) if message else ())]


def signs_on_a_notice(work: UnitOfWork, message: Message) -> list[Finding]:
    """Check a notice for a look-alike domain and a failed DMARC.

    Notices come from any fund manager, often through a mailing list: being unknown is no sign.
    """
    of_the_party = fraud.check_party(work.settings.counterparties, envelope_of(message).sender, None, None)
    signs = [*of_the_party, *signs_in_the_headers(work, message)]
    return [sign for sign in signs if sign.code in ("look-alike-domain", "dmarc-failed")]


def signs_in_the_headers(work: UnitOfWork, message: Message) -> list[Finding]:
    """Check where a mail asks for replies, and what our own server made of its DMARC."""
    known, envelope = work.settings.counterparties, envelope_of(message)
    signs = list(fraud.check_reply_to(known, envelope.sender, envelope.reply_to)) if envelope.sender else []
    # Only a mail that our own server delivered has a verdict worth reading: a file can say anything.
    mailbox = next(
        (watched for watched in work.settings.mailbox if watched.key == message.origin.mailbox), None
    )
    if mailbox and mailbox.dmarc_server:
        result = fraud.dmarc_result(envelope.authentication_results, mailbox.dmarc_server)
        if result != "pass":
            signs.append(warning("dmarc-failed", result=result))
    return signs
