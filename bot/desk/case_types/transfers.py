"""A portfolio transfer: one received and decoded, or one of ours, opened by hand to be instructed."""

from bot.desk.books.replacing import require_open_to_instruct
from bot.desk.case_keys import search_keys
from bot.desk.case_types import known_events
from bot.desk.case_types.assessment import Assessment, current_fields, open_doubts
from bot.desk.case_types.record import CaseType, ExportFile, Exports
from bot.desk.stored import as_transfer, errors_of
from bot.desk.summary import CaseSummary
from bot.desk.unit_of_work import UnitOfWork
from bot.errors import Refused
from bot.rules.business_days import paris_day
from bot.rules.findings import error
from bot.rules.forms import Direction
from bot.rules.review import review
from bot.rules.transfer import Transfer
from bot.store.states import CaseKind
from bot.store.tables import Case
from bot.writers.transfer import mt542

_OURS = Transfer(direction=Direction.DELIVERY, owner_change=False, from_nature="000", to_nature="000")
_NEEDED_TO_INSTRUCT = ("isin", "quantity", "settlement_date", "counterparty_bic", "rib", "client")


def assess(work: UnitOfWork, case: Case) -> Assessment:
    """Check the transfer. One of ours needs all that an instruction does; one received may need a MiFID report."""
    fields = current_fields(case, _OURS)
    transfer = as_transfer(fields)
    reviewed = review(transfer, open_doubts(case), work.calendar)
    findings = reviewed.findings
    if not case.documents:
        findings += [
            error("missing-field", field=name) for name in _NEEDED_TO_INSTRUCT if fields[name] is None
        ]
        if (day := transfer.settlement_date) and not work.calendar.is_open(day):
            findings.append(error("not-a-business-day", field="settlement_date", on=day))
    if event := known_events.under_way(work, transfer.isin):
        findings.append(known_events.warning_of(event))
    must_report = case.documents and transfer.owner_change and not case.state.is_final
    report_on = (
        work.calendar.add(transfer.settlement_date or paris_day(case.opened_at), 1) if must_report else None
    )
    return Assessment(
        fields,
        reviewed.result,
        findings,
        CaseSummary(
            party=transfer.counterparty_bic,
            title=transfer.client,
            isins=[transfer.isin] if transfer.isin else [],
            due_on=report_on or transfer.settlement_date,
        ),
        keys=search_keys(transfer.isin),
        deadlines={"mifid_report": report_on} if report_on else {},
    )


def _export_instruction(work: UnitOfWork, case: Case) -> Exports:
    from bot.writers.iso import sese023

    if case.documents:
        return
    require_open_to_instruct(case)
    if faults := errors_of(case):
        raise Refused("cannot-export", field=faults[0].field)
    transfer = as_transfer(case.fields)
    # First, because it checks the values: what it refuses must not leave as an MT542 either.
    xml = sese023.transfer(transfer, case.reference, our_bic=work.settings.desk.bic)
    yield ExportFile("mt542.txt", mt542(transfer, case.reference).encode())
    yield ExportFile("sese.023.xml", xml)


CASE_TYPE = CaseType(
    kind=CaseKind.TRANSFER,
    form=Transfer,
    assess=assess,
    follows_events=True,
    exporters=(_export_instruction,),
    has_exports=lambda case: not case.documents and not case.state.is_final,
    key_dates=("settlement_date",),
    card_lists_values=True,
)
