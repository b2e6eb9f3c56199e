"""The words of each message, kept to be indexed and shown, and forgotten with it."""

from collections.abc import Sequence

from sqlalchemy import delete

from bot.desk.unit_of_work import UnitOfWork
from bot.store import full_text
from bot.store.tables import MailTerms, MailText

# Some 400 pages.
LONGEST_TEXT = 1_500_000


def keep_text(work: UnitOfWork, message_id: int, text: str) -> None:
    """Keep a message's words. Its terms are worked out later."""
    work.session.add(MailText(message_id=message_id, text=text[:LONGEST_TEXT]))
    full_text.mark_unindexed(work.session.connection(), MailTerms, [message_id])


def forget(work: UnitOfWork, message_ids: Sequence[int]) -> None:
    """Leave no word of these messages to be found or shown."""
    work.session.execute(delete(MailText).where(MailText.message_id.in_(message_ids)))
    full_text.forget(work.session.connection(), MailTerms, message_ids)
