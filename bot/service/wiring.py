"""Which doors the settings call for."""

from collections.abc import Callable
from typing import Protocol

from bot.desk.outbox.transport import Transport
from bot.desk.unit_of_work import Desk
from bot.mail.console import ConsoleTransport
from bot.mail.drafts_folder import ImapDrafts
from bot.mail.folders import FolderInbox, FolderTransport
from bot.mail.inbox import ImapInbox
from bot.mail.smtp import SmtpTransport
from bot.settings import Settings
from bot.store.states import Channel

Show = Callable[[str], None]


class Inbox(Protocol):
    name: str

    def collect(self) -> int:
        """Store some of what is new, and say how much. Raises Unreachable."""

    def wait(self, pause: Callable[[float], bool]) -> None:
        """Return when something may have come."""

    def close(self) -> None: ...


def inboxes(desk: Desk, *, once: bool) -> list[Inbox]:
    if desk.settings.mailbox:
        return [ImapInbox(desk, mailbox) for mailbox in desk.settings.mailbox]
    return [FolderInbox(desk, desk.settings.folders.inbox, settle_seconds=0 if once else 0.5)]


def channels(settings: Settings) -> list[Channel]:
    return [channel for channel in Channel if channel is not Channel.CHAT or settings.chat.is_on]


def transport(channel: Channel, desk: Desk, show: Show) -> Transport:
    settings = desk.settings
    match channel:
        case Channel.MAIL if settings.smtp:
            return SmtpTransport(settings.smtp, settings.desk)
        case Channel.MAIL:
            return FolderTransport(settings.folders.sent, settings.desk)
        case Channel.DRAFTS if settings.mailbox and not settings.is_dry_run:
            return ImapDrafts(settings.mailbox, settings.desk)
        case Channel.DRAFTS:
            return FolderTransport(settings.folders.drafts, settings.desk)
        case Channel.CHAT:
            from bot.slack.transport import SlackTransport

            return SlackTransport(desk)
        case Channel.CONSOLE:
            return ConsoleTransport(show)
