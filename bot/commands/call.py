"""What a command is given, and what it gives back."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING, Any, TypeVar

from bot.rules.business_days import TARGET, Calendar
from bot.rules.merger import FRACTION_THRESHOLD
from bot.writers.texts import Texts, texts_in

# Storage and settings are slow to load, and `calc` needs neither.
if TYPE_CHECKING:
    from bot.desk.unit_of_work import Desk
    from bot.desk.views.cases import DraftView
    from bot.settings import Settings

Item = TypeVar("Item")


class Call(ABC):
    """One person's call, as the door that took it knows it."""

    page_size: int | None = None
    # Whether `approve --yes` works without the seal of a draft that was shown, as a script needs.
    may_approve_unseen = True
    # How long the caller may be kept waiting for work that the service would do otherwise.
    spare_seconds: float = 10

    @property
    @abstractmethod
    def actor(self) -> str:
        """Who calls, as the history names them."""

    @property
    @abstractmethod
    def desk(self) -> Desk: ...

    @property
    @abstractmethod
    def configured(self) -> Settings | None:
        """The settings, if there are any."""

    @property
    def texts(self) -> Texts:
        desk = self.configured and self.configured.desk
        return texts_in(desk.language, desk.templates) if desk else texts_in("en")

    @property
    def calendar(self) -> Calendar:
        return self.configured.rules.calendar if self.configured else TARGET

    @property
    def fraction_threshold(self) -> Decimal:
        return self.configured.rules.fraction_threshold if self.configured else FRACTION_THRESHOLD

    @property
    def columns(self) -> Mapping[str, Sequence[str]]:
        return self.configured.columns if self.configured else {}

    def progress(self, items: Sequence[Item], task: str) -> Iterable[Item]:
        """A door that can, shows how far a long task is. The phrase `task.<task>` names it."""
        return items

    def working(self, task: str) -> AbstractContextManager[object]:
        """The same, for a task that cannot be counted."""
        return nullcontext()

    @abstractmethod
    def confirm(self, case: str, draft: DraftView, warnings: Sequence[str]) -> bool:
        """Show the case's draft, and have each warning confirmed."""

    @abstractmethod
    def send_waiting(self) -> bool:
        """Send what the call has put in the outbox, unless the service will. False if something failed."""


@dataclass(frozen=True)
class Answer:
    """`data` is plain, for scripts. `layout` words it for people, helped by `extra`. The door delivers `files`."""

    layout: str
    data: Mapping[str, Any]
    extra: dict[str, Any] = field(default_factory=dict)
    failed: bool = False
    files: Mapping[str, bytes] = field(default_factory=dict)

    def text(self, texts: Texts) -> str:
        return texts.say(f"{self.layout}.txt", **self.data, **self.extra)


Command = Callable[..., Answer]
