"""An outbox item as plain data, for scripts and for templates."""

from bot.plain import plain
from bot.store.columns import Json
from bot.store.tables import OutboxItem, reference_of


def outbox_item_view(outgoing: OutboxItem) -> Json:
    mail = outgoing.payload.get("mail", outgoing.payload)
    return {
        "id": outgoing.id,
        "case": outgoing.case_id and reference_of(outgoing.case_id),
        "channel": outgoing.channel.value,
        "purpose": outgoing.purpose,
        "to": outgoing.recipient,
        "subject": mail.get("subject"),
        "body": mail.get("body"),
        "state": outgoing.state.value,
        "created_at": plain(outgoing.created_at),
        "attempts": outgoing.attempts,
        "problem": outgoing.problem,
    }
