"""A custodian's deposit slip in a merger with options. It counts in the event's totals while it is open and sound."""

from collections.abc import Iterator

from bot.desk.books.positions import positions_on
from bot.desk.case_keys import search_keys
from bot.desk.case_types.assessment import Assessment, current_fields, held_warnings, open_doubts
from bot.desk.case_types.record import CaseType
from bot.desk.stored import as_deposit
from bot.desk.summary import CaseSummary
from bot.desk.unit_of_work import UnitOfWork
from bot.rules.business_days import paris_day
from bot.rules.election import Deposit
from bot.rules.findings import Finding, Severity, error, info, warning
from bot.rules.money import exact_sum
from bot.store.states import CaseKind, CaseState
from bot.store.tables import Case


def assess(work: UnitOfWork, case: Case) -> Assessment:
    """Check the slip against its event's options and the presenter's position."""
    fields = current_fields(case, Deposit())
    deposit = as_deposit(fields)
    findings = [
        *held_warnings(case),
        *open_doubts(case),
        *_check(work, case, deposit),
    ]
    return Assessment(
        fields,
        {"total": f"{deposit.total:f}"},
        findings,
        CaseSummary(
            party=deposit.presenter, isins=[deposit.isin] if deposit.isin else [], due_on=deposit.deposit_date
        ),
        keys=search_keys(deposit.isin),
        state=_state(case, findings),
    )


def counted(event: Case) -> list[Deposit]:
    """List the event's sound slips. A custodian's later slip replaces its earlier one."""
    slips = (
        as_deposit(child.fields)
        for child in event.children
        if child.kind is CaseKind.DEPOSIT and child.state is CaseState.COUNTED
    )
    return list({_holding(slip): slip for slip in slips}.values())


def _state(case: Case, findings: list[Finding]) -> CaseState:
    if case.state.is_final or (case.documents[0].held_for or {}).get("rejected"):
        return CaseState.CLOSED
    is_sound = all(
        finding.severity is Severity.INFO or finding.code == "late-deposit" for finding in findings
    )
    return CaseState.COUNTED if is_sound else CaseState.TO_REVIEW


def _holding(deposit: Deposit) -> tuple[str | None, str | None]:
    return deposit.account, deposit.isin


def _check(work: UnitOfWork, case: Case, deposit: Deposit) -> Iterator[Finding]:
    yield from (
        error("missing-field", field=name) for name in ("account", "isin") if getattr(deposit, name) is None
    )
    if not deposit.total:
        yield error("missing-field", field="quantity")
    if case.parent is None or not (offered := case.parent.fields.get("choices")):
        yield error("no-election", isin=deposit.isin)
        return
    if strays := [
        choice.new_isin for choice in deposit.choices if choice.quantity and choice.new_isin not in offered
    ]:
        yield error("no-such-choice", isins=strays)
    positions = list(positions_on(work, [deposit.isin or ""]))
    held = exact_sum(position.quantity for position in positions if position.account == deposit.account)
    if positions and deposit.total > held:
        yield error("more-than-held", presented=deposit.total, held=held)
    deadline = (case.parent.result.get("election") or {}).get("market_deadline")
    if deadline and paris_day(case.opened_at).isoformat() > deadline:
        yield warning("late-deposit", deadline=deadline)
    earlier = (
        child for child in case.parent.children if child.kind is CaseKind.DEPOSIT and child.id < case.id
    )
    if replaced := [slip for slip in earlier if _holding(as_deposit(slip.fields)) == _holding(deposit)]:
        yield info("replaces-deposit", other=replaced[-1].reference)


CASE_TYPE = CaseType(
    kind=CaseKind.DEPOSIT,
    form=Deposit,
    correctable=lambda case: [name for name in case.fields if name != "choices"],
    assess=assess,
    is_acknowledged=True,
    key_dates=("deposit_date",),
    card_lists_values=True,
)
