"""Bringing all that is derived into line with a case's documents, corrections and state."""

from collections.abc import Iterator, Sequence

from sqlalchemy import select

from bot.desk import history
from bot.desk.approvals import drafts
from bot.desk.case_keys import cases_by_key, others_on_the_trade, set_keys
from bot.desk.case_types.assessment import Assessment
from bot.desk.case_types.registry import CASE_TYPES, case_type_of
from bot.desk.cases.opening import create_case
from bot.desk.cases.transitions import Trigger, move
from bot.desk.reminders.planning import sync_reminders
from bot.desk.unit_of_work import UnitOfWork
from bot.plain import plain
from bot.rules.findings import Finding, warning
from bot.rules.review import by_gravity
from bot.store.states import OPEN_STATES, CaseKind, CaseState
from bot.store.tables import Case, CaseKey

_MOST_ISINS_IN_A_QUERY = 50
_FOLLOWING_EVENTS = [kind for kind, case_type in CASE_TYPES.items() if case_type.follows_events]
_FOLLOWING_BOOKS = [kind for kind, case_type in CASE_TYPES.items() if case_type.follows_books]


def refresh(work: UnitOfWork, case: Case) -> None:
    """Assess the case again and store the outcome, then do the same for those that depend on it.

    Call it after any change.
    """
    keys, before = {row.key for row in case.keys}, (case.fields, case.books)
    assessment = _refresh_alone(work, case)
    followers = [*assessment.rivals, *others_on_the_trade(work, case, keys - assessment.keys)]
    if case.kind is CaseKind.NOTICE and before != (case.fields, case.books):
        followers += [*case.children, *_open_cases_on(work, keys | assessment.keys)]
    existing = {(child.kind, child.topic) for child in case.children if not _was_void(child)}
    for kind, topic in assessment.children:
        if (kind, topic) not in existing:
            followers.append(create_case(work, kind, parent=case, topic=topic))
            work.record(followers[-1], history.OpenedByEvent(parent=case.reference))
    for follower in followers:
        if not follower.state.is_final:
            _refresh_alone(work, follower)
    # An event's totals count its deposit slips.
    counts_for = case.parent if case.kind is CaseKind.DEPOSIT else case
    if counts_for and any(refreshed.kind is CaseKind.DEPOSIT for refreshed in (case, *followers)):
        counts_for.books = None
        _refresh_alone(work, counts_for)


def follow_the_books(work: UnitOfWork, isins: set[str]) -> None:
    """Bring the open events and claims on these securities up to date."""
    followers = select(CaseKey.key, Case).join(Case).where(Case.state.in_(OPEN_STATES))
    if len(isins) <= _MOST_ISINS_IN_A_QUERY:
        followers = followers.where(CaseKey.key.in_(isins))
    found = work.session.execute(followers.where(Case.kind.in_(_FOLLOWING_BOOKS))).all()
    for case in sorted({case for key, case in found if key in isins}, key=lambda case: case.id):
        case.books = None
        refresh(work, case)


def _open_cases_on(work: UnitOfWork, keys: set[str]) -> Sequence[Case]:
    return [case for case in cases_by_key(work, keys, _FOLLOWING_EVENTS) if case.state in OPEN_STATES]


def _refresh_alone(work: UnitOfWork, case: Case) -> Assessment:
    # An assessment looks for other cases in the database, and quotes the id that the database gives this one.
    work.session.flush()
    assessment = case_type_of(case).assess(work, case)
    findings = plain(by_gravity([*_reply_since_our_last_word(case), *assessment.findings]))
    state = assessment.state or case.state
    before = (case.fields, case.findings, case.books, case.state)
    if before != (assessment.fields, findings, assessment.books, state):
        work.changed.setdefault(case, [])
    case.fields, case.result, case.findings = assessment.fields, assessment.result, findings
    case.summary, case.books = plain(assessment.summary), assessment.books
    if state is not case.state:
        move(case, Trigger.ASSESSMENT, state)
    set_keys(work, case, assessment.keys)
    sync_reminders(work, case, assessment.deadlines)
    drafts.sync(work, case, assessment.proposal)
    return assessment


def _was_void(child: Case) -> bool:
    """A case that lapsed by itself may be called for again. One that a person closed is not."""
    return child.state is CaseState.CLOSED and not history.entries(child, history.Closed)


def _reply_since_our_last_word(case: Case) -> Iterator[Finding]:
    for entry in reversed(history.entries(case, history.Sent, history.Answered, history.ReplyReceived)):
        if entry.action != history.ReplyReceived.action:
            return
        if not (reply := history.ReplyReceived.of(entry)).automatic:
            yield warning("reply-received", sender=reply.sender, words=reply.words)
            return
