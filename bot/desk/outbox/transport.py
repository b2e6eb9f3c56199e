"""What the outbox asks of a transport, and how a transport says that it has failed."""

from typing import Protocol

from bot.store.tables import OutboxItem


class Unreachable(Exception):
    """Nothing can go through this channel for now. Nothing was sent."""

    def __init__(self, cause: str, wait: float | None = None) -> None:
        super().__init__(cause)
        self.wait = wait


class Unanswered(Unreachable):
    """The item may have been delivered, but its transport will look for it before it tries again."""


class Deferred(Exception):
    """The other end asks for this item again later."""


class Rejected(Exception):
    """The other end refuses this item for good."""


class InDoubt(Exception):
    """The item may or may not have been delivered."""


class Transport(Protocol):
    """A way out for one channel of the outbox: an SMTP server, a folder, a chat platform."""

    @property
    def per_minute(self) -> int | None:
        """How many items it takes in a minute, if there is a limit."""

    @property
    def is_idempotent(self) -> bool:
        """Whether delivering an item again does no harm, so that no outcome is ever in doubt."""

    def deliver(self, item: OutboxItem) -> None:
        """Send one item, or raise one of the exceptions above."""

    def close(self) -> None:
        """Let go of any connection. It may be asked to deliver again afterwards."""
