"""The files that an event gives: for the settlement system, the clients and the fund's agent."""

import io
import re
import zipfile
from dataclasses import replace

from bot.desk.books import replacing
from bot.desk.books.positions import positions_on
from bot.desk.books.replacing import require_open_to_instruct
from bot.desk.case_types import known_events
from bot.desk.case_types.record import ExportFile, Exports
from bot.desk.stored import as_notice, as_setup
from bot.desk.unit_of_work import UnitOfWork
from bot.errors import Refused
from bot.rules import solidarity
from bot.rules.allocation import allocate
from bot.rules.books import Trade
from bot.rules.instructions import Drafted
from bot.rules.joining import isins
from bot.rules.notice import condition
from bot.store.tables import Case
from bot.writers import agent_papers
from bot.writers.books import advices, gift_sheet, position_sheets, trade_sheets


def export_positions(work: UnitOfWork, case: Case) -> Exports:
    """Write each account's entitlement, as a workbook and as advices."""
    from bot.writers.workbook import workbook

    if case.fields["choices"]:
        return
    event = known_events.event_of(work, case)
    allocation = allocate(positions_on(work, isins(event.notice)), event)
    if allocation.rows or allocation.left_out:
        texts = work.texts(case.corrections.get("language"))
        yield ExportFile(
            "positions.xlsx", workbook(position_sheets(allocation, work.texts(), condition(event.notice)))
        )
        yield ExportFile(
            "advices.txt", advices(allocation, event.notice, work.settings.desk.name, texts).encode()
        )


def export_trades(work: UnitOfWork, case: Case) -> Exports:
    """Write what becomes of each pending trade, and the sese.023 instructions that replace it."""
    from bot.writers.workbook import workbook

    event = known_events.event_of(work, case)
    replacements = list(replacing.replacements(work, case, event))
    if replacements:
        yield ExportFile(
            "trades.xlsx", workbook(trade_sheets(replacements, work.texts(), condition(event.notice)))
        )
    if outdated := [reference for replacement in replacements for reference in replacement.outdated]:
        yield Refused("exported-differs", references=outdated)
    if legs := [(replacement.trade, leg) for replacement in replacements for leg in replacement.instructions]:
        yield from _instructions(work, case, legs)


def _instructions(work: UnitOfWork, case: Case, legs: list[tuple[Trade, Drafted]]) -> Exports:
    from bot.writers.iso import sese023

    require_open_to_instruct(case)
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
        yield ExportFile("sese.023.zip", content.getvalue())
        yield replacing.not_yet_recorded(case, written)


def export_gift(work: UnitOfWork, case: Case) -> Exports:
    """Write each association's share of a solidarity fund's gift."""
    from bot.writers.workbook import workbook

    event, setup = known_events.event_of(work, case), as_setup(case.fields)
    if not setup.gift:
        return
    if not setup.associations:
        raise Refused("cannot-export", field="associations")
    allocation = allocate(positions_on(work, isins(event.notice)), event)
    taking_part = [position for position, _, _ in allocation.rows]
    if gifts := list(solidarity.split(taking_part, setup.gift, setup.associations, event.notice.currency)):
        yield ExportFile("gift.xlsx", workbook([gift_sheet(gifts, work.texts())]))


def export_deposit_slip(work: UnitOfWork, case: Case) -> Exports:
    """Write the slip on which custodians present their choices, for each share class."""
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
        yield ExportFile(f"{leg.old_isin}-deposit-slip.xlsx", agent_papers.as_workbook("deposit-slip", rows))
