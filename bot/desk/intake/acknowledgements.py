"""The one mail that the bot sends outside by itself. It says that a message arrived, and nothing more."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

from sqlalchemy import bindparam, func, select

from bot.desk import history
from bot.desk.maintenance.restoring import predates_a_restore
from bot.desk.outbox.posting import post_mail
from bot.desk.outbox.writing import in_answer_to, write_mail
from bot.desk.stored import envelope_of
from bot.desk.unit_of_work import UnitOfWork
from bot.rules.addresses import checked_address, domain_of
from bot.store.tables import FiledDocument, Message, OutboxItem

PURPOSE = "acknowledgement"

_RECENT = select(func.count(), func.count().filter(OutboxItem.recipient == bindparam("sender"))).where(
    OutboxItem.domain == bindparam("domain"), OutboxItem.created_at > bindparam("since")
)


def acknowledge(work: UnitOfWork, message: Message, filed: Sequence[FiledDocument]) -> None:
    """Tell the sender that these documents arrived, in one mail, or record why the bot keeps silent."""
    if message.envelope is None or not filed:
        return
    cases = list(dict.fromkeys(document.case for document in filed))
    if reason := _reason_for_silence(work, message):
        for case in cases:
            work.record(case, history.NotAcknowledged(reason=reason))
        return
    received = [
        {"reference": document.case.reference, "kind": document.case.kind, "fields": document.fields}
        for document in filed
    ]
    mail = in_answer_to(message, write_mail(work, PURPOSE, work.texts(filed[0].language), received=received))
    (outgoing,) = post_mail(work, PURPOSE, replace(mail, automatic="auto-replied"), cases[0])
    outgoing.domain = domain_of(mail.to[0])
    for case in cases:
        work.record(case, history.Acknowledged(to=mail.to[0]))


def _reason_for_silence(work: UnitOfWork, message: Message) -> str | None:
    envelope = envelope_of(message)
    sender = checked_address(envelope.sender)
    if envelope.automatic:
        return "automatic"
    if sender is None:
        return "bad-address"
    own = {work.settings.desk.address, *(mailbox.user for mailbox in work.settings.mailbox)}
    if sender.lower() in {address.lower() for address in own}:
        return "own-address"
    arrived_at = message.origin.arrived_at
    if arrived_at and predates_a_restore(work, arrived_at):
        return "restored"
    return None if _is_within_the_caps(work, sender.lower()) else "too-many"


def _is_within_the_caps(work: UnitOfWork, sender: str) -> bool:
    """The last defence against a loop with a robot that does not say it is one."""
    asked = {"sender": sender, "domain": domain_of(sender), "since": work.now - timedelta(hours=1)}
    # Refreshing this message's cases has written the earlier acknowledgements, so no flush is needed.
    to_domain, to_sender = work.session.connection().execute(_RECENT, asked).one()
    caps = work.settings.acknowledgements
    return bool(to_sender < caps.per_sender_hourly and to_domain < caps.per_domain_hourly)
