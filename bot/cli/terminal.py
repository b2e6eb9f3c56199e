"""A call from a terminal, made by the operating-system user."""

from __future__ import annotations

import os
import pwd
import sys
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from bot.commands.call import Call, Item
from bot.errors import Refused, SettingsError
from bot.readers import typed
from bot.writers.controls import without_controls

if TYPE_CHECKING:
    from bot.desk.unit_of_work import Desk
    from bot.desk.views.cases import DraftView
    from bot.settings import Settings

_LONG = 2000
DEFAULT_CONFIG = Path("ostbot.toml")


def show(text: str, stream: TextIO | None = None) -> None:
    stream = stream or sys.stdout
    encoding = stream.encoding or "utf-8"
    print(without_controls(text).encode(encoding, "replace").decode(encoding), file=stream, flush=True)


class TerminalCall(Call):
    """Settings and storage are opened when first needed: `calc` and `read` need neither."""

    def __init__(self, config: Path | None, console: TextIO, *, dry_run: bool = False) -> None:
        self._dry_run = dry_run
        self.config = config or (DEFAULT_CONFIG if DEFAULT_CONFIG.is_file() else None)
        self.console = console
        self._rehearsal: datetime | None = None

    def rehearse_at(self, text: str | None) -> None:
        self._rehearsal = None if text is None else typed.moment(text, "--now")

    def now(self) -> datetime:
        return self._rehearsal or datetime.now(UTC)

    @property
    def actor(self) -> str:
        return f"os:{_user_name()}"

    @cached_property
    def settings(self) -> Settings:
        from bot.settings import load

        settings = load(self.config)
        return settings.for_a_dry_run(settings.folders.dry_run) if self._dry_run else settings

    @cached_property
    def desk(self) -> Desk:
        from bot.desk.unit_of_work import Desk

        return Desk(self.settings, self.now, is_rehearsal=self._rehearsal is not None)

    @property
    def configured(self) -> Settings | None:
        return self.settings if self.config else None

    def progress(self, items: Sequence[Item], task: str) -> Iterable[Item]:
        if len(items) < _LONG or not sys.stderr.isatty():
            return items
        from rich.console import Console
        from rich.progress import track

        return track(items, self.texts.term(task, "task"), console=Console(stderr=True), transient=True)

    def working(self, task: str) -> AbstractContextManager[object]:
        if not sys.stderr.isatty():
            return nullcontext()
        from rich.console import Console

        return Console(stderr=True).status(self.texts.term(task, "task"))

    def alert(self, text: str) -> None:
        show(text, self.console)

    def confirm(self, case: str, draft: DraftView, warnings: Sequence[str]) -> bool:
        if warnings:
            show(self.texts.say("draft.txt", draft=draft) + "\n", sys.stderr)
        return all(self._is_confirmed(warning) for warning in warnings)

    def send_waiting(self) -> bool:
        from bot.service import once, wiring
        from bot.store.states import Channel

        tally = once.Tally()
        for channel in (Channel.MAIL, Channel.DRAFTS):
            try:
                transport = wiring.transport(channel, self.desk, self.alert)
            except SettingsError:
                # An operator need not hold the service's passwords: the service will send it.
                continue
            once.deliver(self.desk, [(channel, transport)], tally)
        if not tally.went_well:
            show(self.texts.say("answer.not-sent", problems=tally.problems), sys.stderr)
        return tally.went_well

    def close(self) -> None:
        if "desk" in vars(self):
            self.desk.close()

    def _is_confirmed(self, warning: str) -> bool:
        show(self.texts.say("answer.confirm", warning=warning), sys.stderr)
        try:
            return typed.yes_or_no(sys.stdin.readline(), "")
        except Refused:
            return False


def _user_name() -> str:
    """From the system, not from the environment, where anyone can write another's name."""
    try:
        return pwd.getpwuid(os.getuid()).pw_name
    except KeyError:
        return str(os.getuid())
