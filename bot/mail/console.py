"""Alerts on the console, for a team that has given no other address."""

from collections.abc import Callable

from bot.desk.payloads import mail_in
from bot.store.tables import OutboxItem


class ConsoleTransport:
    per_minute = None
    is_idempotent = True

    def __init__(self, show: Callable[[str], None]) -> None:
        self._show = show

    def deliver(self, item: OutboxItem) -> None:
        mail = mail_in(item)
        self._show(f"*** {mail.subject}\n{mail.body}")

    def close(self) -> None:
        """Nothing is held open."""
