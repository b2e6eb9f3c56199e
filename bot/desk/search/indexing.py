"""Keeping the index up to date, apart from the filing: no claim waits for a long report to be indexed.

Filing a message or changing a case only lists it as unindexed, as the upgrade does with all that came before.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from threading import Event, Timer
from time import monotonic

from sqlalchemy import delete, select
from sqlalchemy.orm import selectinload

from bot.desk.intake.filing import sent_by_us
from bot.desk.messages.texts import LONGEST_TEXT
from bot.desk.stored import envelope_of
from bot.desk.unit_of_work import Desk, UnitOfWork
from bot.files import unpack_apart
from bot.store import full_text
from bot.store.tables import Case, CaseTerms, InboxItem, MailTerms, MailText, Message, Unindexed
from bot.store.terms import terms_of

_BATCH = 100
_BATCH_SECONDS = 0.3
# An old message that takes longer to open is found by its sender and subject alone.
_SECONDS_TO_OPEN = 60
_WRITTEN_BY_PEOPLE = ("reason", "note")


def is_behind(desk: Desk) -> bool:
    """Whether anything waits to be indexed."""
    return desk.has_any(select(Unindexed.number))


def catch_up(desk: Desk, stopping: Callable[[], bool], interrupted: Event | None = None) -> None:
    """Index what is listed, the latest first, until `stopping`. `interrupted` also abandons the file in hand."""
    interrupted = interrupted or Event()
    while not (stopping() or interrupted.is_set()) and is_behind(desk):
        _index_cases(desk)
        _index_messages(desk, interrupted)


def catch_up_briefly(desk: Desk, seconds: float) -> None:
    """Index for a few seconds, for a person who is about to search and may have no service running."""
    with _alarm(seconds) as time_is_up:
        catch_up(desk, time_is_up.is_set, time_is_up)


def index_now(desk: Desk, message_id: int, seconds: float) -> None:
    """Keep one message's text now, for a person who asks to see it: it may be from before texts were kept."""
    if not desk.has_any(select(MailText.message_id).filter_by(message_id=message_id)):
        with _alarm(seconds) as time_is_up:
            _index_messages(desk, time_is_up, [message_id])


@contextmanager
def _alarm(seconds: float) -> Iterator[Event]:
    timer = Timer(seconds, (rung := Event()).set)
    timer.start()
    try:
        yield rung
    finally:
        timer.cancel()


def _latest_unindexed(work: UnitOfWork, index: full_text.Index) -> Sequence[int]:
    latest = full_text.unindexed(index).order_by(Unindexed.number.desc())
    return work.session.scalars(latest.limit(_BATCH)).all()


def _index_cases(desk: Desk) -> None:
    """Under the write lock, or a change made meanwhile would be taken as indexed."""
    if not desk.has_any(full_text.unindexed(CaseTerms)):
        return
    with desk.work() as work:
        stale = select(Case).where(Case.id.in_(_latest_unindexed(work, CaseTerms)))
        cases = work.session.scalars(stale.options(selectinload(Case.history)))
        terms = {case.id: terms_of("\n".join(_words_of(case))) for case in cases}
        full_text.store(work.session.connection(), CaseTerms, terms)


def _words_of(case: Case) -> Iterator[str]:
    remarks = [entry.details.get(name) for entry in case.history for name in _WRITTEN_BY_PEOPLE]
    return _strings([case.reference, case.fields, case.result, case.summary, case.corrections, remarks])


def _strings(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from _strings(inner)


def _index_messages(desk: Desk, interrupted: Event, only: Sequence[int] = ()) -> None:
    """Outside any transaction, since it can be slow."""
    with desk.read_only() as work:
        numbers = only or _latest_unindexed(work, MailTerms)
    terms: dict[int, set[str]] = {}
    opened: dict[int, str] = {}
    until = monotonic() + _BATCH_SECONDS
    for number in numbers:
        with desk.read_only() as work:
            message, kept = work.session.get_one(Message, number), work.session.get(MailText, number)
            raw = b"" if kept else message.raw
        if kept is None:
            opened[number] = unpack_apart(raw, message.name, _SECONDS_TO_OPEN, interrupted).text[
                :LONGEST_TEXT
            ]
            if interrupted.is_set():
                break
        terms[number] = _terms_of_message(message, kept.text if kept else opened[number])
        if monotonic() > until:
            break
    if terms:
        with desk.work() as work:
            _store(work, terms, opened)


def _terms_of_message(message: Message, text: str) -> set[str]:
    envelope = envelope_of(message)
    heading = [message.reference, envelope.sender or "", envelope.sender_name, *envelope.reply_to]
    return terms_of("\n".join([*heading, envelope.subject, text]))


def _store(work: UnitOfWork, terms: dict[int, set[str]], opened: dict[int, str]) -> None:
    """Less what has been erased meanwhile, or indexed by another process."""
    connection = work.session.connection()
    listed = set(connection.scalars(full_text.unindexed(MailTerms).where(Unindexed.number.in_(terms))))
    for number in listed & opened.keys():
        if sent_by_us(work, envelope_of(work.session.get_one(Message, number)).message_id):
            # The upgrade could not tell our own mail, come back, from any other that no case took.
            connection.execute(delete(InboxItem).where(InboxItem.message_id == number))
            terms[number] = set()
        else:
            work.session.add(MailText(message_id=number, text=opened[number]))
    full_text.store(connection, MailTerms, {number: terms[number] for number in listed})
