"""The files that a case gives: for the settlement system, the payment system and the clients."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import replace

from bot.desk.books import replacing
from bot.desk.books.positions import positions_on
from bot.desk.case_types import events
from bot.desk.cases.refresh import refresh
from bot.desk.stored import as_notice, as_reclaim, as_setup, as_transfer, errors_of
from bot.desk.unit_of_work import Desk, UnitOfWork
from bot.errors import Refused
from bot.rules import solidarity
from bot.rules.allocation import allocate
from bot.rules.books import Trade
from bot.rules.instructions import Drafted
from bot.rules.joining import isins
from bot.rules.notice import condition
from bot.store.states import CaseKind, CaseState
from bot.store.tables import Case
from bot.writers import agent_papers, attachments
from bot.writers.books import advices, gift_sheet, position_sheets, trade_sheets
from bot.writers.transfer import mt542

Files = dict[str, bytes]
# Each file by the end of its name, the refusal of any that the rest can do without, and the legs written.
Made = Iterator[tuple[str, bytes] | Refused | replacing.Exported]
Maker = Callable[[UnitOfWork, Case], Made]


def has_files(case: Case) -> bool:
    is_to_pay = case.kind is CaseKind.RECLAIM and case.state is CaseState.AGREED and not errors_of(case)
    has_books = case.books and (case.books["decisions"] or case.books["totals"] or case.books["choices"])
    is_to_instruct = case.kind is CaseKind.TRANSFER and not case.documents and not case.state.is_final
    return bool(
        is_to_pay or has_books or is_to_instruct or any(draft.mail["attachments"] for draft in case.drafts)
    )


def export(desk: Desk, actor: str, reference: str) -> tuple[Files, list[Refused]]:
    """A case's files, and why any part was left out. The instructions among them go on record.

    The files are drawn outside the write lock, because a long book takes a while.
    """
    with desk.read_only() as work:
        files, refusals, legs = _drawn(work, work.get_case(reference))
    if legs:
        with desk.work(actor) as work:
            case = work.get_case(reference)
            work.record(case, "exported", legs=legs)
            case.books = None
            refresh(work, case)
    return files, refusals


def _drawn(work: UnitOfWork, case: Case) -> tuple[Files, list[Refused], replacing.Exported]:
    makers: dict[CaseKind, list[Maker]] = {
        CaseKind.NOTICE: [_positions, _trades, _gift, _deposit_slip],
        CaseKind.TRANSFER: [_transfer],
        CaseKind.RECLAIM: [_payment],
    }
    files: Files = {}
    refusals: list[Refused] = []
    legs: replacing.Exported = {}
    for make in (_attachments, *makers.get(case.kind, ())):
        try:
            for outcome in make(work, case):
                if isinstance(outcome, Refused):
                    refusals.append(outcome)
                elif isinstance(outcome, dict):
                    legs |= outcome
                else:
                    files[f"{case.reference}-{outcome[0]}"] = outcome[1]
        except Refused as refused:
            refusals.append(refused)
    if not files:
        raise refusals[0] if refusals else Refused("nothing-to-export", case=case.reference)
    return files, refusals, legs


def _attachments(work: UnitOfWork, case: Case) -> Made:
    draft = case.waiting_draft or next(reversed(case.sent_drafts), None)
    for one in draft.mail["attachments"] if draft else ():
        yield (
            one["name"].removeprefix(f"{case.reference}-"),
            attachments.drawn(one, work.settings.desk.templates),
        )


def _positions(work: UnitOfWork, case: Case) -> Made:
    from bot.writers.workbook import workbook

    if case.fields["choices"]:
        return
    event = events.event_of(work, case)
    allocation = allocate(positions_on(work, isins(event.notice)), event)
    if allocation.rows or allocation.left_out:
        texts = work.texts(case.corrections.get("language"))
        yield "positions.xlsx", workbook(position_sheets(allocation, work.texts(), condition(event.notice)))
        yield "advices.txt", advices(allocation, event.notice, work.settings.desk.name, texts).encode()


def _trades(work: UnitOfWork, case: Case) -> Made:
    from bot.writers.workbook import workbook

    event = events.event_of(work, case)
    replacements = list(replacing.replacements(work, case, event))
    if replacements:
        yield "trades.xlsx", workbook(trade_sheets(replacements, work.texts(), condition(event.notice)))
    if outdated := [reference for one in replacements for reference in one.outdated]:
        yield Refused("exported-differs", references=outdated)
    if legs := [(one.trade, leg) for one in replacements for leg in one.instructions]:
        yield from _instructions(work, case, legs)


def _instructions(work: UnitOfWork, case: Case, legs: list[tuple[Trade, Drafted]]) -> Made:
    from bot.writers.iso import sese023

    _must_be_open(case)
    content, written = io.BytesIO(), []
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for rank, (trade, leg) in enumerate(legs, 1):
            name = f"{rank:04}-{re.sub(r'[^A-Za-z0-9-]', '_', leg.reference)}.xml"
            try:
                archive.writestr(name, sese023.instruction(leg, our_bic=work.settings.desk.bic))
            except Refused as refused:
                yield Refused("instruction-incomplete", reference=leg.reference, **refused.details)
            else:
                written.append((trade, leg))
    if written:
        yield "sese.023.zip", content.getvalue()
        yield replacing.not_yet_recorded(case, written)


def _must_be_open(case: Case) -> None:
    if case.state.is_final:
        raise Refused("closed-to-instructions", case=case.reference)


def _gift(work: UnitOfWork, case: Case) -> Made:
    from bot.writers.workbook import workbook

    event, setup = events.event_of(work, case), as_setup(case.fields)
    if not setup.gift:
        return
    if not setup.associations:
        raise Refused("cannot-export", field="associations")
    allocation = allocate(positions_on(work, isins(event.notice)), event)
    taking_part = [position for position, _, _ in allocation.rows]
    if gifts := list(solidarity.split(taking_part, setup.gift, setup.associations, event.notice.currency)):
        yield "gift.xlsx", workbook([gift_sheet(gifts, work.texts())])


def _deposit_slip(work: UnitOfWork, case: Case) -> Made:
    notice, setup = as_notice(case.fields), as_setup(case.fields)
    for leg in notice.legs if setup.choices else ():
        form = replace(notice, legs=(leg,))
        rows = agent_papers.deposit_slip_rows(
            work.texts(),
            form=form,
            setup=setup,
            agent=work.settings.agent,
            election=case.result.get("election"),
        )
        yield f"{leg.old_isin}-deposit-slip.xlsx", agent_papers.as_workbook("deposit-slip", rows)


def _transfer(work: UnitOfWork, case: Case) -> Made:
    from bot.writers.iso import sese023

    if case.documents:
        return
    _must_be_open(case)
    if faults := errors_of(case):
        raise Refused("cannot-export", field=faults[0].field)
    transfer = as_transfer(case.fields)
    # First, because it checks the values: what it refuses must not leave as an MT542 either.
    xml = sese023.transfer(transfer, case.reference, our_bic=work.settings.desk.bic)
    yield "mt542.txt", mt542(transfer, case.reference).encode()
    yield "sese.023.xml", xml


def _payment(work: UnitOfWork, case: Case) -> Made:
    from bot.writers.iso import pacs009

    desk, claim = work.settings.desk, as_reclaim(case.fields)
    if case.state is not CaseState.AGREED:
        raise Refused("not-agreed", case=case.reference, state=case.state)
    if faults := errors_of(case):
        raise Refused("payment-stopped", case=case.reference, codes=[one.code for one in faults])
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
    yield "pacs.009.xml", payment
