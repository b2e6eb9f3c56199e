"""A claim of our own: opened by an event in cash for each bilateral trade on which the desk is owed."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from sqlalchemy import select

from bot.desk import history
from bot.desk.approvals.drafts import ProposedDraft
from bot.desk.books import replacing
from bot.desk.books.trades import find_trade, key_of, twins_of
from bot.desk.case_keys import search_keys
from bot.desk.case_types import known_events
from bot.desk.case_types.assessment import Assessment, corrected
from bot.desk.case_types.claims import PAYMENT_FIELDS
from bot.desk.case_types.record import Action, CaseType
from bot.desk.outbox.writing import chosen_recipients, correspondent_texts, write_mail, write_mail_or_fallback
from bot.desk.reminders.planning import CHASE
from bot.desk.stored import as_reclaim
from bot.desk.summary import CaseSummary
from bot.desk.unit_of_work import UnitOfWork
from bot.plain import plain
from bot.rules import matching, reclaim
from bot.rules.books import Trade
from bot.rules.business_days import paris_day
from bot.rules.event import Event
from bot.rules.findings import Finding, error, warning
from bot.rules.forms import Leg, Reclaim
from bot.rules.fraud import Counterparty, identify
from bot.rules.replacement import Replacement, elected_terms, remaining
from bot.store.columns import Json
from bot.store.states import CaseKind, CaseState, Purpose
from bot.store.tables import Case, OutboxItem
from bot.writers.explanations import working
from bot.writers.mail import Mail, reply_subject

_VALUE_DAYS = 2
OUTSTANDING = frozenset({CaseState.AWAITING_REPLY, CaseState.AGREED, CaseState.DISPUTED})


def assess(work: UnitOfWork, case: Case) -> Assessment:
    """Draw the claim from its trade and event until it is sent, and then plan when to chase it."""
    assert case.parent is not None
    event, trade = known_events.event_of(work, case.parent), find_trade(work, case.topic)
    assert trade is not None
    replacement = replacing.replacement_of(work, case.parent, event, trade)
    party = _counterparty(work, trade.counterparty_bic, trade.counterparty)
    # What was claimed stays on record, whatever the books say since.
    is_frozen = case.state is not CaseState.TO_REVIEW or not replacement.we_are_owed
    drawn = plain(_form(work, replacement, event, party)) if replacement.we_are_owed else None
    fields = corrected(case.fields if is_frozen or drawn is None else drawn, case.corrections)
    form = as_reclaim(fields)
    result = plain(reclaim.recompute(form)) or {"amount": None, "payer": None, "proceeds": None}
    findings = _findings(work, case, form, replacement, event)
    if matching.leaves_cash_to_eses(form, trade, event):
        result["onel"] = True
        findings = [finding for finding in findings if finding.code != "free-of-payment"]
    is_to_send = case.state is CaseState.TO_REVIEW and replacement.we_are_owed
    is_void = case.state is CaseState.TO_REVIEW and not replacement.we_are_owed and not case.sent_drafts
    return Assessment(
        fields,
        result,
        findings,
        CaseSummary.of_claim(form, form.counterparty),
        keys=search_keys(form.isin, form.coaf, key_of(form.trade_reference)),
        deadlines=_deadlines(work, case, event, is_to_send),
        proposal=_claim_mail(work, case, fields, result, party) if is_to_send else None,
        state=CaseState.CLOSED if is_void else None,
    )


def chaser(work: UnitOfWork, case: Case) -> Mail:
    """Write a chaser. It repeats what a person has approved, to whom they approved it, in the same thread."""
    sent = Mail.from_plain(case.sent_drafts[-1].mail)
    values = {"claim": case.fields, "reference": case.reference, "is_agreed": case.state is CaseState.AGREED}
    mail = write_mail_or_fallback(work, CHASE, correspondent_texts(work, case), **values)
    ours = select(OutboxItem.key).filter_by(case_id=case.id, purpose=Purpose.CLAIM).order_by(OutboxItem.id)
    return replace(
        mail,
        to=chosen_recipients(case) or sent.to,
        subject=reply_subject(sent.subject),
        references=tuple(work.session.scalars(ours)),
        automatic="auto-generated",
    )


def _counterparty(work: UnitOfWork, bic: str | None, name: str | None) -> Counterparty | None:
    known = work.settings.counterparties
    by_bic = (party for party in known if bic and bic[:8] in [listed[:8] for listed in party.bics])
    return next(by_bic, None) or identify(known, None, name)


def _form(work: UnitOfWork, replacement: Replacement, event: Event, party: Counterparty | None) -> Reclaim:
    trade, notice, desk = replacement.trade, event.notice, work.settings.desk
    leg = elected_terms(trade, event) or Leg()
    quantity, amount = remaining(trade)
    due = max(filter(None, (event.day_after, notice.payment_date, work.today)))
    return Reclaim(
        requestor=desk.name,
        requestor_account=trade.account or desk.account,
        counterparty=party.name if party else trade.counterparty or trade.counterparty_bic,
        event_type=notice.event_type,
        isin=trade.isin,
        security_name=notice.security_name,
        ex_date=notice.ex_date,
        payment_date=notice.payment_date,
        record_date=event.record_date,
        coaf=notice.coaf,
        event_price=leg.price,
        price_in_percent=bool(leg.price_in_percent),
        trade_date=trade.trade_date,
        trade_amount=None if replacement.verdict.reason == "onel" else amount,
        direction=trade.side,
        intended_settlement_date=trade.intended_settlement_date,
        quantity=quantity,
        trade_reference=trade.matching_reference or trade.reference,
        opt_out=False,
        currency=trade.currency or notice.currency,
        claimed_amount=replacement.claim.amount if replacement.claim else None,
        value_date=work.calendar.add(due, _VALUE_DAYS),
        beneficiary_bank=desk.name,
        beneficiary_bic=desk.bic,
        iban=desk.iban,
    )


def _findings(
    work: UnitOfWork, case: Case, form: Reclaim, replacement: Replacement, event: Event
) -> list[Finding]:
    findings = [*reclaim.check(form), *replacing.outdated_warnings(replacement.outdated)]
    if case.state is CaseState.TO_REVIEW:
        findings += _duplicates(work, case, replacement.trade)
    if not replacement.we_are_owed:
        findings.append(error("no-longer-owed", reason=replacement.verdict.reason))
    elif replacement.claim and replacement.claim.amount != form.claimed_amount:
        findings.append(warning("books-give", amount=replacement.claim.amount, currency=form.currency))
    if case.state is CaseState.TO_REVIEW and event.day_after and work.today < event.day_after:
        findings.append(warning("too-early", on=event.day_after))
    return findings


def _duplicates(work: UnitOfWork, case: Case, trade: Trade) -> Iterator[Finding]:
    """The same trade may be in the books under two references of ours, each with its claim."""
    twins = [twin.reference for twin in twins_of(work, trade)]
    claims = select(Case).filter_by(parent=case.parent, kind=CaseKind.OUR_CLAIM).where(Case.topic.in_(twins))
    others = work.session.scalars(claims.order_by(Case.id)).all() if twins else ()
    sent = [other for other in others if other.sent_drafts]
    rivals = [other for other in sent if other.state is not CaseState.CLOSED]
    rivals += [other for other in others if other.id < case.id and other.state is CaseState.TO_REVIEW]
    if rivals:
        yield error("duplicate-claim", other=rivals[0].reference, answered=False)
    elif sent:
        yield warning("duplicate-claim", other=sent[-1].reference, answered=True)


def _deadlines(work: UnitOfWork, case: Case, event: Event, is_to_send: bool) -> dict[str, date]:
    if is_to_send and event.day_after:
        return {"claim_date": max(event.day_after, paris_day(case.opened_at))}
    if case.state not in OUTSTANDING:
        return {}
    last_word = max(
        entry.at for entry in history.entries(case, history.Sent, history.Chased, history.Answered)
    )
    since = paris_day(last_word)
    if case.state is CaseState.AGREED:
        since = max(since, as_reclaim(case.fields).value_date or since)
    return {CHASE: work.calendar.add(since, work.settings.claims.chase_every_days)}


def _claim_mail(
    work: UnitOfWork, case: Case, fields: Json, result: Json, party: Counterparty | None
) -> ProposedDraft:
    texts = correspondent_texts(work, case)
    mail = write_mail(
        work,
        Purpose.CLAIM,
        texts,
        claim=fields,
        reference=case.reference,
        working=working(fields, result, texts),
    )
    attachments = tuple(
        {
            "name": f"{case.reference}-form.{extension}",
            "form": f"reclaim-{extension}",
            "language": texts.language,
            "fields": fields,
            "onel": "onel" in result,
        }
        for extension in ("pdf", "xlsx")
    )
    to = chosen_recipients(case) or ((party.address,) if party and party.address else ())
    return ProposedDraft(Purpose.CLAIM, replace(mail, to=to, attachments=attachments))


CASE_TYPE = CaseType(
    kind=CaseKind.OUR_CLAIM,
    form=Reclaim,
    is_reopened_by=lambda _case, field: field in PAYMENT_FIELDS,
    assess=assess,
    actions=frozenset({Action.ANSWER, Action.PAID}),
    key_dates=("value_date",),
)
