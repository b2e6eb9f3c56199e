"""An outbox row as the bytes of a mail."""

from email.headerregistry import Address

from bot.desk.payloads import DraftCopy, mail_in
from bot.rules.business_days import PARIS
from bot.settings.model import DeskSettings
from bot.store.tables import OutboxItem
from bot.writers.attachments import drawn
from bot.writers.mail import Mail, compose


def mail_bytes(item: OutboxItem, desk: DeskSettings) -> bytes:
    return _compose(item, mail_in(item), item.key, desk)


def draft_bytes(item: OutboxItem, desk: DeskSettings) -> bytes:
    copy = DraftCopy.of(item)
    return _compose(item, copy.mail, copy.copy_id, desk)


def _compose(item: OutboxItem, mail: Mail, message_id: str, desk: DeskSettings) -> bytes:
    sender = Address(desk.name, addr_spec=desk.address)
    date = (item.attempted_at or item.created_at).astimezone(PARIS)
    files = {attachment["name"]: drawn(attachment, desk.templates) for attachment in mail.attachments}
    return compose(mail, sender=sender, message_id=message_id, date=date, files=files)
