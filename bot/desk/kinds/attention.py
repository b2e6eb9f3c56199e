"""Cases that only ask for a person's attention: a message that could not be read, and an import of the books."""

from collections.abc import Iterator

from bot.desk.assessment import Assessment, Glance
from bot.desk.desk import Work
from bot.desk.stored import as_findings, envelope_of
from bot.rules.findings import Finding, Severity, warning
from bot.rules.review import by_gravity
from bot.store.states import CaseState
from bot.store.tables import Case


def assess_unreadable(_work: Work, case: Case) -> Assessment:
    return Assessment({}, {}, _found(case), _glance(case))


def assess_books(_work: Work, case: Case) -> Assessment:
    """An import that went through whole closes by itself."""
    findings = by_gravity([*held_documents(case), *_found(case), *_repeated_trades(case)])
    is_rejected = all((one.held_for or {}).get("rejected") for one in case.documents)
    needs_a_person = not is_rejected and any(one.severity is not Severity.INFO for one in findings)
    isins = list(dict.fromkeys(isin for one in case.documents for isin in one.fields["isins"]))
    return Assessment(
        {
            "table": case.documents[0].fields["table"],
            "rows": sum(one.fields["rows"] for one in case.documents),
        },
        {},
        findings,
        _glance(case, isins),
        state=case.state if needs_a_person else CaseState.CLOSED,
    )


def held_documents(case: Case) -> Iterator[Finding]:
    for document in case.documents:
        if document.is_held:
            yield warning("held", sender=envelope_of(document.message).sender, **(document.held_for or {}))


def _repeated_trades(case: Case) -> Iterator[Finding]:
    for entry in case.history:
        for reference, other in entry.details.get("repeats", ()):
            yield warning("repeated-trade", reference=reference, other=other)


def _found(case: Case) -> list[Finding]:
    return [finding for document in case.documents for finding in as_findings(document.findings)]


def _glance(case: Case, isins: list[str] | None = None) -> Glance:
    message = case.documents[0].message
    envelope = envelope_of(message)
    return Glance(party=envelope.sender, title=envelope.subject or message.name, isins=isins or [])
