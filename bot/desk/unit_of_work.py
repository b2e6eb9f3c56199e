"""The desk, and the unit of work: one transaction, by one actor, at one instant."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from functools import partial
from typing import Any
from uuid import uuid4

from sqlalchemy import Select, func, select
from sqlalchemy.orm import Session

from bot.desk.access import require_operator
from bot.desk.history import Line, MailLine
from bot.desk.payloads import CaseCard, CaseHistory, Payload
from bot.errors import Refused
from bot.plain import plain
from bot.rules.addresses import domain_of
from bot.rules.business_days import Calendar, paris_day
from bot.settings import Settings
from bot.store.columns import Json
from bot.store.database import Database
from bot.store.full_text import mark_unindexed
from bot.store.states import Channel
from bot.store.tables import Case, CaseTerms, HistoryEntry, MailHistoryEntry, OutboxItem
from bot.writers.mail import Mail
from bot.writers.texts import Texts, texts_in

BOT = "ostbot"
REAL_TIME = "real_time"
Clock = Callable[[], datetime]
WALL_CLOCK: Clock = partial(datetime.now, UTC)

_CASE_ID = re.compile(r"(?i)(?:ost-?|#)?([0-9]{1,9})")


@dataclass(frozen=True)
class UnitOfWork:
    """One transaction, by one actor, at one instant."""

    session: Session
    settings: Settings
    now: datetime
    actor: str
    is_rehearsal: bool = False
    # The cases that have changed, each with what was added to its history.
    changed: dict[Case, list[HistoryEntry]] = field(default_factory=dict)

    @property
    def today(self) -> date:
        """The day in Paris."""
        return paris_day(self.now)

    @property
    def calendar(self) -> Calendar:
        """The desk's business days."""
        return self.settings.rules.calendar

    def texts(self, language: str | None = None) -> Texts:
        """Give the texts in the team's language, unless another is asked for."""
        return texts_in(language or self.settings.desk.language, self.settings.desk.templates)

    def get_case(self, reference: str) -> Case:
        """Fetch the case that a person names, or refuse."""
        number = case_number(reference)
        case = self.session.get(Case, number) if number else None
        if case is None:
            raise Refused("no-such-case", text=reference)
        return case

    def get_open_case(self, reference: str) -> Case:
        """Fetch the case that a person names, and refuse one that is paid or closed."""
        case = self.get_case(reference)
        if case.state.is_final:
            raise Refused("case-is-over", case=case.reference, state=case.state)
        return case

    def count(self, query: Select[Any]) -> int:
        """Count a query's rows."""
        return self.session.scalars(select(func.count()).select_from(query.subquery())).one()

    def record(self, case: Case, line: Line) -> None:
        """Add a line to the case's history."""
        entry = HistoryEntry(case=case, **self._signed(line))
        self.session.add(entry)
        self.changed.setdefault(case, []).append(entry)

    def record_on_mail(self, message_id: int, line: MailLine) -> None:
        """Add a line to the history of a message in the inbox."""
        self.session.add(MailHistoryEntry(message_id=message_id, **self._signed(line)))

    def post(self, payload: Payload, case: Case | None = None) -> OutboxItem:
        """Put a payload in the outbox. It leaves once this work is committed."""
        return self._enqueue(payload.via, payload.purpose, payload.stored(), case)

    def post_words(self, via: Channel, purpose: str, mail: Mail, case: Case | None) -> OutboxItem:
        """Put a mail or an alert in the outbox. Its `purpose` is the name of its template."""
        return self._enqueue(via, purpose, plain(mail), case)

    def new_message_id(self) -> str:
        """Make a Message-ID in the desk's domain."""
        return f"<{uuid4().hex}@{domain_of(self.settings.desk.address)}>"

    def _signed(self, line: Line | MailLine) -> Json:
        real_time = {REAL_TIME: WALL_CLOCK().replace(microsecond=0).isoformat()} if self.is_rehearsal else {}
        return {
            "at": self.now,
            "actor": self.actor,
            "action": line.action,
            "details": plain(line) | real_time,
        }

    def _enqueue(self, via: Channel, purpose: str, payload: Json, case: Case | None) -> OutboxItem:
        key = self.new_message_id()
        item = OutboxItem(
            key=key, channel=via, purpose=purpose, payload=payload, case=case, created_at=self.now
        )
        self.session.add(item)
        return item


class Desk:
    """The settings, the clock and the database: where every unit of work starts.

    In a rehearsal a person has set the clock, so the history also keeps the real time.
    """

    def __init__(self, settings: Settings, clock: Clock = WALL_CLOCK, *, is_rehearsal: bool = False) -> None:
        self.is_rehearsal = is_rehearsal
        self.settings = settings
        self.clock = clock
        self.database = Database(settings.storage.url)
        self.on_commit: Callable[[], None] = lambda: None

    @property
    def texts(self) -> Texts:
        """The texts in the team's language."""
        return texts_in(self.settings.desk.language, self.settings.desk.templates)

    @contextmanager
    def work(self, actor: str = BOT) -> Iterator[UnitOfWork]:
        """Begin a transaction for an operator, or for the bot.

        It holds the one write lock, and as it commits, the cards of the cases that it changed are queued.
        """
        if actor != BOT:
            require_operator(self.settings.rights, actor)
        with self.database.writing() as session:
            work = UnitOfWork(session, self.settings, self.clock(), actor, self.is_rehearsal)
            yield work
            mark_unindexed(session.connection(), CaseTerms, [case.id for case in work.changed])
            if self.settings.chat.is_on:
                _post_cards(work)
        self.on_commit()

    @contextmanager
    def preview(self, actor: str) -> Iterator[UnitOfWork]:
        """Work that is undone at the end: it shows what the same work would give."""
        require_operator(self.settings.rights, actor)
        with self.database.writing() as session:
            yield UnitOfWork(session, self.settings, self.clock(), actor)
            session.rollback()

    @contextmanager
    def read_only(self) -> Iterator[UnitOfWork]:
        """Work that changes nothing, and waits for no writer."""
        with self.database.reading() as session:
            yield UnitOfWork(session, self.settings, self.clock(), BOT)

    def has_any(self, query: Select[Any]) -> bool:
        """Tell whether a query has any row, without a lock: an idle service asks often."""
        with self.database.reading() as session:
            return session.scalar(query.limit(1)) is not None

    def close(self) -> None:
        """Close the database's connections."""
        self.database.close()


def _post_cards(work: UnitOfWork) -> None:
    """Each changed case has its card redrawn, and its new history posted in the card's thread."""
    work.session.flush()
    for case, entries in work.changed.items():
        work.post(CaseCard(), case)
        if entries:
            work.post(CaseHistory([entry.id for entry in entries]), case)


def case_number(reference: str) -> int | None:
    """Read the number in a case's id, however it is typed.

    >>> case_number("ost-12"), case_number("12"), case_number("FR0010222281")
    (12, 12, None)
    """
    match = _CASE_ID.fullmatch(reference.strip())
    return int(match[1]) if match else None
