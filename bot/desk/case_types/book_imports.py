"""An import of positions or trades. It needs a person only if it is held or doubtful."""

from collections.abc import Iterator

from bot.desk import history
from bot.desk.case_types.assessment import Assessment, held_warnings, reader_findings
from bot.desk.case_types.record import CaseType
from bot.desk.summary import summary_of_message
from bot.desk.unit_of_work import UnitOfWork
from bot.rules.findings import Finding, Severity, warning
from bot.rules.review import by_gravity
from bot.store.states import CaseKind, CaseState
from bot.store.tables import Case


def assess(_work: UnitOfWork, case: Case) -> Assessment:
    """Count the rows and gather the doubts. An import that went through whole closes by itself."""
    findings = by_gravity([*held_warnings(case), *reader_findings(case), *_repeated_trades(case)])
    is_rejected = all((document.held_for or {}).get("rejected") for document in case.documents)
    needs_a_person = not is_rejected and any(finding.severity is not Severity.INFO for finding in findings)
    isins = list(dict.fromkeys(isin for document in case.documents for isin in document.fields["isins"]))
    return Assessment(
        {
            "table": case.documents[0].fields["table"],
            "rows": sum(document.fields["rows"] for document in case.documents),
        },
        {},
        findings,
        summary_of_message(case, isins),
        state=case.state if needs_a_person else CaseState.CLOSED,
    )


def _repeated_trades(case: Case) -> Iterator[Finding]:
    for imported in history.Imported.all_in(case):
        for reference, other in imported.repeats:
            yield warning("repeated-trade", reference=reference, other=other)


CASE_TYPE = CaseType(kind=CaseKind.BOOKS, assess=assess)
