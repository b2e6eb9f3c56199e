"""A portfolio transfer: one received and decoded, or one of ours, opened by hand to be instructed."""

from bot.desk.case_keys import search_keys
from bot.desk.case_types import known_events
from bot.desk.case_types.assessment import Assessment, corrected, unsettled
from bot.desk.stored import as_findings, as_transfer
from bot.desk.summary import CaseSummary
from bot.desk.unit_of_work import UnitOfWork
from bot.plain import plain
from bot.rules.business_days import paris_day
from bot.rules.findings import error
from bot.rules.forms import Direction
from bot.rules.review import review
from bot.rules.transfer import Transfer
from bot.store.tables import Case

_OURS = Transfer(direction=Direction.DELIVERY, owner_change=False, from_nature="000", to_nature="000")
_NEEDED_TO_INSTRUCT = ("isin", "quantity", "settlement_date", "counterparty_bic", "rib", "client")


def assess(work: UnitOfWork, case: Case) -> Assessment:
    document = case.documents[0] if case.documents else None
    fields = corrected(document.fields if document else plain(_OURS), case.corrections)
    transfer = as_transfer(fields)
    doubts = unsettled(as_findings(document.findings), case.corrections) if document else []
    reviewed = review(transfer, doubts, work.calendar)
    findings = reviewed.findings
    if document is None:
        findings += [
            error("missing-field", field=name) for name in _NEEDED_TO_INSTRUCT if fields[name] is None
        ]
        if (day := transfer.settlement_date) and not work.calendar.is_open(day):
            findings.append(error("not-a-business-day", field="settlement_date", on=day))
    if event := known_events.under_way(work, transfer.isin):
        findings.append(known_events.warning_of(event))
    must_report = document and transfer.owner_change and not case.state.is_final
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
