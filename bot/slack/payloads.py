"""The outbox items that only the Slack door posts, beside the desk's own in `bot.desk.payloads`."""

from dataclasses import dataclass

from bot.desk.payloads import Payload
from bot.slack.blocks import Block
from bot.store.columns import Json


@dataclass(frozen=True)
class HomeTab(Payload):
    """Redraw this member's Home tab."""

    purpose = "home"
    member: str


@dataclass(frozen=True)
class _Drawn(Payload):
    channel: str
    content: Block

    def stored(self) -> Json:
        """Blocks are plain already, and may hold anything that Slack put in them."""
        return dict(vars(self))


@dataclass(frozen=True)
class ThreadReply(_Drawn):
    """Answer a person in their thread."""

    purpose = "slack-reply"
    thread_ts: str


@dataclass(frozen=True)
class SettledReminder(_Drawn):
    """Replace a reminder's post with one that says what was done."""

    purpose = "reminder-settled"
    ts: str
