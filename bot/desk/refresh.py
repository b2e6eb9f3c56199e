"""Bringing all that is derived into line with a case's documents, corrections and state."""

from collections.abc import Callable, Iterator, Sequence

from bot.desk import drafts, reminders
from bot.desk.assessment import Assessment
from bot.desk.desk import Work
from bot.desk.kinds import attention, claims, deposits, events, fails, our_claims, papers, transfers
from bot.desk.lookup import cases_by_key, set_keys
from bot.desk.opening import open_case
from bot.plain import plain
from bot.rules.findings import Finding, warning
from bot.rules.review import by_gravity
from bot.store.states import OPEN_STATES, CaseKind, CaseState
from bot.store.tables import Case

_ASSESS: dict[CaseKind, Callable[[Work, Case], Assessment]] = {
    CaseKind.RECLAIM: claims.assess,
    CaseKind.NOTICE: events.assess,
    CaseKind.OUR_CLAIM: our_claims.assess,
    CaseKind.PAPER: papers.assess,
    CaseKind.DEPOSIT: deposits.assess,
    CaseKind.TRANSFER: transfers.assess,
    CaseKind.FAIL: fails.assess,
    CaseKind.BOOKS: attention.assess_books,
    CaseKind.UNREADABLE: attention.assess_unreadable,
}


def refresh(work: Work, case: Case) -> None:
    """Call after any change. The cases that depend on this one follow."""
    keys, before = {row.key for row in case.keys}, (case.fields, case.books)
    assessment = _refresh_alone(work, case)
    followers = list(assessment.rivals)
    if case.kind is CaseKind.RECLAIM:
        followers += claims.others_on_the_trade(work, case, keys - assessment.keys)
    elif case.kind is CaseKind.NOTICE and before != (case.fields, case.books):
        followers += [*case.children, *_open_cases_on(work, keys | assessment.keys)]
    existing = {(child.kind, child.topic) for child in case.children if not _was_void(child)}
    for kind, topic in assessment.children:
        if (kind, topic) not in existing:
            followers.append(open_case(work, kind, parent=case, topic=topic))
            work.record(followers[-1], "opened-by", parent=case.reference)
    for follower in followers:
        if not follower.state.is_final:
            _refresh_alone(work, follower)
    # An event's totals count its deposit slips.
    counts_for = case.parent if case.kind is CaseKind.DEPOSIT else case
    if counts_for and any(one.kind is CaseKind.DEPOSIT for one in (case, *followers)):
        counts_for.books = None
        _refresh_alone(work, counts_for)


def _open_cases_on(work: Work, keys: set[str]) -> Sequence[Case]:
    kinds = (CaseKind.RECLAIM, CaseKind.TRANSFER, CaseKind.FAIL)
    return [case for case in cases_by_key(work, keys, kinds) if case.state in OPEN_STATES]


def _refresh_alone(work: Work, case: Case) -> Assessment:
    assessment = _ASSESS[case.kind](work, case)
    findings = plain(by_gravity([*_reply_since_our_last_word(case), *assessment.findings]))
    state = assessment.state or case.state
    before = (case.fields, case.findings, case.books, case.state)
    if before != (assessment.fields, findings, assessment.books, state):
        work.changed.setdefault(case, [])
    case.fields, case.result, case.findings = assessment.fields, assessment.result, findings
    case.glance, case.books, case.state = plain(assessment.glance), assessment.books, state
    set_keys(work, case, assessment.keys)
    reminders.follow(work, case, assessment.deadlines)
    drafts.follow(work, case, assessment.proposal)
    return assessment


def _was_void(child: Case) -> bool:
    """A case that lapsed by itself may be called for again. One that a person closed is not."""
    return child.state is CaseState.CLOSED and not any(entry.action == "closed" for entry in child.history)


def _reply_since_our_last_word(case: Case) -> Iterator[Finding]:
    for entry in reversed(case.history):
        if entry.action in ("sent", "answered"):
            return
        if entry.action == "reply-received" and not entry.details["automatic"]:
            yield warning("reply-received", sender=entry.details["sender"], words=entry.details["words"])
            return
