"""A reclaim received: what it comes to, what is wrong with it, and the reply that it calls for."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from bot.desk.approvals.drafts import ProposedDraft
from bot.desk.books import replacing
from bot.desk.books.trades import find_trade, has_trades, key_of
from bot.desk.case_keys import others_on_the_trade, search_keys, thread_keys, trade_key
from bot.desk.case_types import known_events
from bot.desk.case_types.assessment import Assessment, current_fields, open_doubts
from bot.desk.case_types.record import Action, CaseType, ExportFile, Exports
from bot.desk.messages.fraud_checks import signs_on_a_claim
from bot.desk.outbox.writing import chosen_recipients, correspondent_texts, in_answer_to, write_mail
from bot.desk.reminders.planning import PAYMENT_STOPPED
from bot.desk.stored import as_reclaim, errors_of
from bot.desk.summary import CaseSummary
from bot.desk.unit_of_work import UnitOfWork
from bot.errors import Refused
from bot.rules import matching
from bot.rules.books import Trade
from bot.rules.business_days import paris_day
from bot.rules.event import Event
from bot.rules.findings import Finding, Severity, error, info, warning
from bot.rules.forms import Reclaim
from bot.rules.fraud import identify
from bot.rules.review import by_gravity, review
from bot.store.columns import Json
from bot.store.states import CaseKind, CaseState, Purpose, ReminderState
from bot.store.tables import Case
from bot.writers.explanations import working

# These errors say that the claim is wrong. Any other says that the form cannot be judged as it stands.
_GROUNDS_FOR_DISPUTE = (
    frozenset({"amount-differs", "wrong-claimant", "opted-out", "duplicate-claim"}) | matching.GROUNDS
)
# A change to one of these changes what is paid, or to whom.
PAYMENT_FIELDS = frozenset(
    {
        "claimed_amount",
        "trade_amount",
        "quantity",
        "event_price",
        "price_in_percent",
        "direction",
        "opt_out",
        "currency",
        "trade_reference",
        "requestor",
        "iban",
        "beneficiary_bic",
        "intermediary_bic",
    }
)
_TO_SETTLE = frozenset({CaseState.TO_REVIEW, CaseState.AWAITING_REPLY, CaseState.AGREED})


def assess(work: UnitOfWork, case: Case) -> Assessment:
    """Recompute the claim, check it against the books, its event and other claims, and draft the reply."""
    fields = current_fields(case, Reclaim())
    form = as_reclaim(fields)
    reviewed = review(form, open_doubts(case), work.calendar)
    trade = find_trade(work, form.trade_reference, isin=form.isin)
    # Either of a trade's references finds the other claims on it.
    references = [form.trade_reference, *((trade.reference, trade.matching_reference) if trade else ())]
    keys = search_keys(*(trade_key(reference, form.isin) for reference in references))
    others = others_on_the_trade(work, case, keys)
    known = known_events.on_security(work, form.isin, form.coaf, form.payment_date) if form.isin else None
    event = known_events.event_of(work, known) if known else None
    is_onel = bool(trade and event and matching.leaves_cash_to_eses(form, trade, event))
    figures = {**reviewed.result, "onel": True} if is_onel else reviewed.result
    findings = [
        *signs_on_a_claim(work, case.first_message, form),
        *(finding for finding in reviewed.findings if not (is_onel and finding.code == "free-of-payment")),
        *_duplicates(case, others),
        *_against_the_books(work, form, trade, event),
    ]
    if known and event and trade and trade.reference in replacing.exported_by(known):
        findings += replacing.outdated_warnings(replacing.replacement_of(work, known, event, trade).outdated)
    result = {**figures, "checked_against": "books" if trade else "itself"}
    if form.value_date and form.value_date < paris_day(case.opened_at):
        findings.append(info("date-passed", field="value_date", on=form.value_date))
    findings = by_gravity(
        [_overruled(finding) if finding.code in case.overruled else finding for finding in findings]
    )
    is_superseded = case.state is CaseState.AWAITING_REPLY and any(other.id > case.id for other in others)
    is_to_settle = case.state in _TO_SETTLE and not is_superseded
    deadlines = {"value_date": form.value_date} if form.value_date and is_to_settle else {}
    if case.state is CaseState.AGREED and any(finding.severity is Severity.ERROR for finding in findings):
        deadlines[PAYMENT_STOPPED] = _stopped_on(work, case)
    assessment = Assessment(
        fields,
        result,
        findings,
        CaseSummary.of_claim(form, form.requestor),
        keys=keys | search_keys(form.isin, form.coaf, key_of(form.trade_reference), *thread_keys(case)),
        deadlines=deadlines,
        rivals=others,
    )
    if case.state is not CaseState.TO_REVIEW:
        return assessment
    proposal = reply(work, case, _purpose(findings), fields, figures, findings)
    return replace(assessment, proposal=proposal)


def reply(
    work: UnitOfWork,
    case: Case,
    purpose: Purpose,
    fields: Json,
    result: Json,
    findings: Sequence[Finding],
    reason: str | None = None,
) -> ProposedDraft:
    """Write the agreement, dispute or request, in the claimant's thread and language."""
    texts = correspondent_texts(work, case)
    mail = write_mail(
        work,
        purpose,
        texts,
        reference=case.reference,
        claim=fields,
        working=[] if case.overruled and purpose is Purpose.AGREEMENT else working(fields, result, texts),
        faults=[
            texts.finding_for_outside(finding) for finding in findings if finding.severity is Severity.ERROR
        ],
        reason=reason,
    )
    mail = in_answer_to(case.first_message, mail) if case.first_message else mail
    return ProposedDraft(
        purpose, replace(mail, to=chosen_recipients(case) or mail.to or _listed_address(work, fields))
    )


def _stopped_on(work: UnitOfWork, case: Case) -> date:
    """The day stays that of the first alert, so that the team hears of it once."""
    alerts = (reminder for reminder in case.reminders if reminder.kind == PAYMENT_STOPPED)
    return next(
        (alert.deadline for alert in alerts if alert.state is not ReminderState.WITHDRAWN), work.today
    )


def _against_the_books(
    work: UnitOfWork, form: Reclaim, trade: Trade | None, event: Event | None
) -> list[Finding]:
    findings = list(matching.check_addressee(form, work.settings.desk.name))
    if trade:
        findings += [
            *matching.check_trade(form, trade, event, work.calendar),
            info("books-checked", trade=trade.reference),
        ]
    elif form.trade_reference and has_trades(work):
        findings.append(error("unknown-trade", reference=form.trade_reference))
    else:
        findings.append(warning("books-not-checked"))
    if event:
        findings += [
            finding for finding in matching.check_event(form, event, trade) if finding not in findings
        ]
    elif trade:
        findings.append(warning("price-not-checked"))
    return findings


def _listed_address(work: UnitOfWork, fields: Json) -> tuple[str, ...]:
    party = identify(work.settings.counterparties, None, fields["requestor"])
    return (party.address,) if party and party.address else ()


def _purpose(findings: Sequence[Finding]) -> Purpose:
    errors = {finding.code for finding in findings if finding.severity is Severity.ERROR}
    if errors & _GROUNDS_FOR_DISPUTE:
        return Purpose.DISPUTE
    return Purpose.REQUEST if errors else Purpose.AGREEMENT


def _duplicates(case: Case, others: Sequence[Case]) -> Iterator[Finding]:
    earlier = [other for other in others if other.id < case.id]
    # After a dispute or a request for details, a corrected form is expected: it is no error.
    rivals = [other for other in others if other.is_promised]
    rivals += [other for other in earlier if other.state is CaseState.TO_REVIEW]
    if rivals and not case.is_promised:
        yield error("duplicate-claim", other=rivals[0].reference, answered=False)
    elif earlier:
        yield warning("duplicate-claim", other=earlier[-1].reference, answered=True)


def _overruled(finding: Finding) -> Finding:
    return replace(finding, severity=Severity.WARNING) if finding.severity is Severity.ERROR else finding


def _export_payment(work: UnitOfWork, case: Case) -> Exports:
    from bot.writers.iso import pacs009

    desk, claim = work.settings.desk, as_reclaim(case.fields)
    if case.state is not CaseState.AGREED:
        raise Refused("not-agreed", case=case.reference, state=case.state)
    if faults := errors_of(case):
        raise Refused("payment-stopped", case=case.reference, codes=[finding.code for finding in faults])
    if desk.bic is None:
        raise Refused("setting-needed", setting="desk.bic")
    payment = pacs009.payment(
        claim,
        reference=case.reference,
        our_bic=desk.bic,
        our_iban=desk.iban,
        created_at=work.now,
        value_date=work.calendar.on_or_after(max(claim.value_date or work.today, work.today)),
        # Agreeing again to the same sum, for the same account, makes no second payment.
        seed=f"{desk.bic} {case.reference} {claim.claimed_amount} {claim.currency} {claim.iban}",
    )
    yield ExportFile("pacs.009.xml", payment)


CASE_TYPE = CaseType(
    kind=CaseKind.RECLAIM,
    form=Reclaim,
    is_reopened_by=lambda case, field: field in PAYMENT_FIELDS or case.state is not CaseState.AGREED,
    assess=assess,
    follows_events=True,
    follows_books=True,
    actions=frozenset({Action.DISPUTE, Action.OVERRULE, Action.PAID}),
    is_acknowledged=True,
    exporters=(_export_payment,),
    has_exports=lambda case: case.state is CaseState.AGREED and not errors_of(case),
    key_dates=("value_date",),
)
