"""Mail that answers one of ours: a person's reply, an out-of-office message, or a bounce."""

import re
from dataclasses import replace

from sqlalchemy import select

from bot.desk import history
from bot.desk.case_keys import thread_key
from bot.desk.cases import undelivered
from bot.desk.cases.refresh import refresh
from bot.desk.outbox.posting import tell_team
from bot.desk.outbox.view import outbox_item_view
from bot.desk.summary import summary_view
from bot.desk.unit_of_work import UnitOfWork
from bot.files.content import Automatic, Envelope
from bot.files.mail.automatic import quoted_by_a_server, reports_a_failure
from bot.readers.document import Document, Reading
from bot.rules.addresses import domain_of
from bot.rules.forms import Reclaim
from bot.rules.identifiers import is_isin
from bot.store.states import Channel, Delivery
from bot.store.tables import Case, CaseKey, Message, OutboxItem

_OUR_MESSAGE_ID = re.compile(rb"<[0-9a-f]{32}@[\w.-]{1,200}>")
_REFERENCE = re.compile(r"\b(?=[A-Z]*[0-9])[A-Z0-9]{8,35}\b")
_CASE_ID = re.compile(r"\bOST-([0-9]{1,9})\b")
_MOST_IDS = 20
_MOST_REFERENCES = 200


def with_bounce_recognised(work: UnitOfWork, message: Message, reading: Reading) -> Reading:
    """Mark a bulk mail as a bounce if a server quotes one of our mails in it.

    Some servers mark a bounce by an empty Return-Path alone, as gateways do a claim. But it quotes our mail.
    """
    envelope = reading.envelope
    if envelope is None or envelope.automatic is not Automatic.BULK:
        return reading
    if _latest_of_ours(work, _quoted_ids(quoted_by_a_server(message.raw))) is None:
        return reading
    return replace(reading, envelope=replace(envelope, automatic=Automatic.BOUNCE))


def file_answer(work: UnitOfWork, message: Message, reading: Reading) -> Case | None:
    """Record a reply or a bounce on the case that it answers, and return that case, if there is one."""
    envelope = reading.envelope
    if envelope is None:
        return None
    ours = _mail_answered(work, message, envelope)
    if envelope.automatic is Automatic.BOUNCE:
        if ours and reports_a_failure(message.raw, envelope.subject):
            _file_bounce(work, ours, envelope)
        return ours.case if ours else None
    case = (ours and ours.case) or _case_followed_up(work, envelope, reading)
    if case:
        _file_reply(work, case, message, envelope, reading.words)
    return case


def _mail_answered(work: UnitOfWork, message: Message, envelope: Envelope) -> OutboxItem | None:
    ids = list(envelope.references[-_MOST_IDS:])
    if envelope.automatic is Automatic.BOUNCE:
        # Few bounces are threaded, but nearly all quote the headers of the mail that failed.
        ids += _quoted_ids(message.raw)
    return _latest_of_ours(work, ids)


def _quoted_ids(text: bytes) -> list[str]:
    return [found.decode() for found in _OUR_MESSAGE_ID.findall(text)[:_MOST_IDS]]


def _latest_of_ours(work: UnitOfWork, ids: list[str]) -> OutboxItem | None:
    if not ids:
        return None
    ours = select(OutboxItem).where(OutboxItem.key.in_(ids), OutboxItem.channel == Channel.MAIL)
    return work.session.scalars(ours.order_by(OutboxItem.id.desc())).first()


def _case_followed_up(work: UnitOfWork, envelope: Envelope, reading: Reading) -> Case | None:
    """By the thread of a mail that we received or, in a mail with no document of its own, by a reference."""
    keys = [thread_key(message_id) for message_id in envelope.references[-_MOST_IDS:]]
    said = f"{envelope.subject} {reading.words}".upper()
    is_bare = not any(_stands_alone(document) for document in reading.documents)
    if is_bare:
        keys += [word for word in _REFERENCE.findall(said)[:_MOST_REFERENCES] if not is_isin(word)]
    if not keys and not is_bare:
        return None
    keyed = select(Case).join(CaseKey).where(CaseKey.key.in_(keys)).order_by(Case.id.desc())
    if case := work.session.scalars(keyed.limit(1)).first():
        return case
    # Another desk's bot numbers its cases as we do, so an id counts only from the firm that the case is with.
    named = [work.session.get(Case, int(number)) for number in _CASE_ID.findall(said)[:_MOST_IDS] if is_bare]
    return next((case for case in named if case and _is_with(case, envelope.sender or "")), None)


def _stands_alone(document: Document) -> bool:
    """A few lines that quote a claim's references read as a form, but one with no quantity is none."""
    return document.fields is not None and not (
        isinstance(document.fields, Reclaim) and not document.fields.quantity
    )


def _is_with(case: Case, sender: str) -> bool:
    addresses = [address for draft in case.drafts for address in draft.mail["to"]]
    return domain_of(sender) in map(domain_of, addresses)


def _file_reply(work: UnitOfWork, case: Case, message: Message, envelope: Envelope, words: str) -> None:
    """A reply may withdraw a claim or cancel an event in free words, so a person must read it."""
    is_automatic = envelope.automatic is Automatic.REPLY
    work.record(
        case,
        history.ReplyReceived(
            sender=envelope.sender, automatic=is_automatic, message=message.id, words=words
        ),
    )
    if not is_automatic:
        refresh(work, case)
        tell_team(work, "reply", case, case=summary_view(case), sender=envelope.sender, words=words)


def _file_bounce(work: UnitOfWork, ours: OutboxItem, bounce: Envelope) -> None:
    if ours.state is Delivery.BOUNCED:
        return
    ours.state, ours.problem = Delivery.BOUNCED, bounce.subject
    if case := ours.case:
        work.record(case, history.NotDelivered(purpose=ours.purpose, state=ours.state, problem=ours.problem))
        if undelivered.reopen_after_bounce(work, case, ours):
            refresh(work, case)
    # A mail to the team that bounces is not followed by another, which would bounce too.
    is_internal = ours.recipient in [address.lower() for address in work.settings.desk.team]
    tell_team(work, "delivery-trouble", ours.case, mailed=not is_internal, item=outbox_item_view(ours))
