"""Every kind of case. A new one is listed here."""

from bot.desk.case_types import (
    book_imports,
    claims,
    deposits,
    events,
    fails,
    our_claims,
    papers,
    transfers,
    unreadable,
)
from bot.desk.case_types.record import CaseType
from bot.store.states import CaseKind
from bot.store.tables import Case

CASE_TYPES: dict[CaseKind, CaseType] = {
    case_type.kind: case_type
    for case_type in (
        claims.CASE_TYPE,
        events.CASE_TYPE,
        our_claims.CASE_TYPE,
        papers.CASE_TYPE,
        deposits.CASE_TYPE,
        transfers.CASE_TYPE,
        fails.CASE_TYPE,
        book_imports.CASE_TYPE,
        unreadable.CASE_TYPE,
    )
}


def case_type_of(case: Case) -> CaseType:
    """Return the record of the case's kind."""
    return CASE_TYPES[case.kind]
