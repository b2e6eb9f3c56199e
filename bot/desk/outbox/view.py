"""An outbox item as plain data, for scripts and for templates."""

from typing import TypedDict

from bot.desk.payloads import words_in
from bot.plain import plain
from bot.store.tables import OutboxItem, reference_of


class OutboxItemView(TypedDict):
    """An item of the outbox. A card has no subject or body: it is drawn when it is sent."""

    id: int
    case: str | None
    channel: str
    purpose: str
    to: str | None
    subject: str | None
    body: str | None
    state: str
    created_at: str
    attempts: int
    problem: str | None


def outbox_item_view(item: OutboxItem) -> OutboxItemView:
    """Show an item of the outbox."""
    mail = words_in(item)
    return {
        "id": item.id,
        "case": reference_of(item.case_id) if item.case_id else None,
        "channel": item.channel.value,
        "purpose": item.purpose,
        "to": item.recipient,
        "subject": mail.subject if mail else None,
        "body": mail.body if mail else None,
        "state": item.state.value,
        "created_at": plain(item.created_at),
        "attempts": item.attempts,
        "problem": item.problem,
    }
