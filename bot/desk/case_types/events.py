"""An event: what its notices add up to, its deadlines, and the notice to clients."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import partial

from bot.desk import history
from bot.desk.approvals.drafts import ProposedDraft
from bot.desk.books import replacing
from bot.desk.case_keys import search_keys, thread_keys
from bot.desk.case_types import agency, deposits
from bot.desk.case_types.assessment import REPLY_FIELDS, Assessment, corrected, held_warnings, unsettled
from bot.desk.case_types.event_exports import (
    export_deposit_slip,
    export_gift,
    export_positions,
    export_trades,
)
from bot.desk.case_types.exposure import exposure
from bot.desk.case_types.known_events import event_of, received
from bot.desk.case_types.record import NOT_CORRECTABLE, CaseType
from bot.desk.messages.fraud_checks import signs_on_a_notice
from bot.desk.outbox.writing import chosen_recipients, correspondent_texts, write_mail
from bot.desk.stored import as_findings, as_notice, as_setup
from bot.desk.summary import CaseSummary
from bot.desk.unit_of_work import UnitOfWork
from bot.plain import plain
from bot.rules import joining
from bot.rules.business_days import paris_day
from bot.rules.election import ElectionDates, election_dates
from bot.rules.event import DISTRIBUTIONS, Event
from bot.rules.fields import stated
from bot.rules.findings import Finding, warning
from bot.rules.forms import Leg, Notice, Status
from bot.rules.notice import condition, dates_of
from bot.rules.review import review
from bot.rules.setup import Setup
from bot.store.columns import Json
from bot.store.states import CaseKind, CaseState, Purpose
from bot.store.tables import Case

LEG_FIELDS = [name for name in plain(Leg()) if name not in NOT_CORRECTABLE]
_WORTH_A_WARNING = frozenset(
    {"last_trading_date", "market_deadline", "record_date", "payment_date", "maturity_date"}
)


def assess(work: UnitOfWork, case: Case) -> Assessment:
    """Join the event's notices, apply it to the books, and give its deadlines, child cases and notice to clients."""
    notices = [received(document) for document in case.accepted]
    joined, conflicts = joining.join(notices)
    fields = corrected({**plain(joined), **plain(Setup())}, case.corrections)
    notice, setup = as_notice(fields), as_setup(fields)
    event = event_of(work, case, notice)
    books = (
        case.books
        if case.books and fields == case.fields
        else exposure(work, case, event, setup, deposits.counted(case))
    )
    # Lateness is that of the first letter: an update comes after the LAP deadline as a matter of course.
    first = min(notices, key=lambda known: known.dated).notice if notices else notice
    doubts = unsettled([*_doubts(case), *conflicts], case.corrections)
    reviewed = review(
        replace(notice, issued_on=first.issued_on), doubts, work.calendar, paris_day(case.opened_at)
    )
    election = _election(work, notice, setup)
    is_agent = work.settings.desk.role == "agent"
    deadlines = _deadlines(event, books, election) | (agency.deadlines(event, setup) if is_agent else {})
    deadlines = {} if case.state.is_final else deadlines
    children = [(CaseKind.OUR_CLAIM, reference) for reference in books["owed_on"]]
    if is_agent and notice.status is Status.ACTIVE:
        children += [(CaseKind.PAPER, topic) for topic in agency.papers(event, setup)]
    passed = [
        warning("date-passed", field=kind, on=day)
        for kind, day in deadlines.items()
        if day < paris_day(case.opened_at) and kind in _WORTH_A_WARNING
    ]
    # An agent announces to Euroclear, and it is the custodians who tell their clients.
    proposal = None if is_agent else _client_notice(work, case, fields)
    suspicions = [sign for document in case.accepted for sign in signs_on_a_notice(work, document.message)]
    return Assessment(
        fields,
        {**reviewed.result, "election": plain(election)} if election else reviewed.result,
        [
            *suspicions,
            *held_warnings(case),
            *_contradictions(case, notices),
            *reviewed.findings,
            *passed,
            *replacing.outdated_warnings(books.get("outdated", ())),
        ],
        CaseSummary(
            event_type=notice.event_type,
            title=notice.security_name,
            isins=[leg.old_isin for leg in notice.legs if leg.old_isin],
            currency=notice.currency,
            due_on=notice.payment_date,
            conditional=bool(condition(notice)),
        ),
        keys=search_keys(
            notice.coaf,
            *(known.notice.coaf for known in notices),
            *(isin for leg in notice.legs for isin in (leg.old_isin, leg.new_isin)),
            *thread_keys(case),
        ),
        deadlines=deadlines,
        proposal=proposal,
        state=_state(case, notice, proposal),
        books=books,
        children=() if case.state.is_final else children,
    )


def _state(case: Case, notice: Notice, proposal: ProposedDraft | None) -> CaseState:
    if case.state.is_final:
        return case.state
    if any(document.is_held for document in case.documents):
        return CaseState.TO_REVIEW
    if notice.status is Status.CANCELLED:
        return CaseState.CANCELLED
    return (
        CaseState.TO_REVIEW if proposal else CaseState.NOTIFIED if case.sent_drafts else CaseState.UNDER_WAY
    )


def _contradictions(case: Case, notices: list[joining.Received]) -> Iterator[Finding]:
    """A correction stands, but its author must hear of a notice that came after it and says otherwise."""
    notices_seen = {correction.field: correction.documents for correction in history.Corrected.all_in(case)}
    for field, seen in notices_seen.items():
        then, now = (
            dict(stated(plain(joining.join(some)[0]))).get(field) for some in (notices[:seen], notices)
        )
        if now not in (None, then, case.corrections[field]):
            yield warning("correction-contradicted", field=field, kept=case.corrections[field], other=now)


def _doubts(case: Case) -> list[Finding]:
    """What the readers could not settle, less what another notice has since stated."""
    doubts = []
    for document in case.accepted:
        others = [other.fields for other in case.accepted if other is not document]
        for finding in as_findings(document.findings):
            stated_elsewhere = any(fields.get(finding.field or "") is not None for fields in others)
            if finding not in doubts and not stated_elsewhere:
                doubts.append(finding)
    return doubts


def _election(work: UnitOfWork, notice: Notice, setup: Setup) -> ElectionDates | None:
    return election_dates(
        opens=setup.election_opens,
        market_deadline=notice.market_deadline,
        buyer_protection=setup.buyer_protection_date,
        cycle=notice.settlement_cycle,
        calendar=work.calendar,
    )


def _deadlines(event: Event, books: Json, election: ElectionDates | None) -> dict[str, date]:
    notice = event.notice
    if notice.status is Status.CANCELLED:
        return {}
    send_on = [date.fromisoformat(day) for day in books.get("send_on", ())]
    known = {
        "vote_date": notice.vote_date,
        "last_trading_date": notice.last_trading_date,
        "record_date": notice.record_date,
        "instruction_date": event.day_after
        if event.day_after in send_on or books["decisions"].get("review")
        else None,
        "fraction_date": next((day for day in send_on if day != event.day_after), None),
    }
    if election:
        known |= {kind: day for kind, day in vars(election).items() if kind != "preferred_payment_date"}
    if dates := dates_of(notice, event.calendar):
        known |= {
            "last_trading_date": notice.last_trading_date or dates.last_trading_date,
            "record_date": dates.record_date,
            "payment_date": dates.payment_date,
            "maturity_date": dates.maturity_date,
        }
    return {kind: day for kind, day in known.items() if day}


def _client_notice(work: UnitOfWork, case: Case, fields: Json) -> ProposedDraft | None:
    sent = case.sent_drafts
    if case.state.is_final or (fields["status"] == Status.CANCELLED and not sent):
        return None
    write = partial(
        write_mail,
        work,
        Purpose.CLIENT_NOTICE,
        correspondent_texts(work, case),
        event=fields,
        is_distribution=fields["event_type"] in DISTRIBUTIONS,
        reference=case.reference,
    )
    mail = write(is_update=bool(sent))
    if sent and sent[-1].written_body == write(is_update=len(sent) > 1).body:
        return None
    # In blind copy, in case someone sends the copy in the Drafts folder by hand.
    recipients = chosen_recipients(case) or work.settings.desk.clients
    return ProposedDraft(Purpose.CLIENT_NOTICE, replace(mail, bcc=recipients))


def _correctable(case: Case) -> list[str]:
    # An event that an older release stored lacks the newer fields.
    names = [name for name in plain(Notice()) | case.fields if name not in NOT_CORRECTABLE]
    legs = range(max(1, len(case.fields["legs"])))
    return [*names, *(f"legs.{index}.{name}" for index in legs for name in LEG_FIELDS), *REPLY_FIELDS]


def _touches_the_books(case: Case) -> bool:
    return bool(case.books and (case.books["decisions"] or case.books["totals"] or case.books["choices"]))


CASE_TYPE = CaseType(
    kind=CaseKind.NOTICE,
    form=Notice,
    correctable=_correctable,
    assess=assess,
    follows_books=True,
    is_acknowledged=True,
    exporters=(export_positions, export_trades, export_gift, export_deposit_slip),
    has_exports=_touches_the_books,
    key_dates=(
        "vote_date",
        "last_trading_date",
        "market_deadline",
        "record_date",
        "payment_date",
        "maturity_date",
    ),
)
