"""All that the desk knows of its chat platform, whichever that is."""

from typing import Protocol


class Chat(Protocol):
    """A platform's own section of the settings provides this."""

    @property
    def is_on(self) -> bool:
        """Whether the desk has a chat to post to."""

    def channel_for(self, kind: str) -> str | None:
        """Name the channel that this kind of alert goes to. There is none if the chat is off."""
