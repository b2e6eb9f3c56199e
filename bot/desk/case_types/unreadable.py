"""A message that could not be read, and so needs a person's eye."""

from bot.desk.case_types.assessment import Assessment, reader_findings
from bot.desk.case_types.record import CaseType
from bot.desk.summary import summary_of_message
from bot.desk.unit_of_work import UnitOfWork
from bot.store.states import CaseKind
from bot.store.tables import Case


def assess(_work: UnitOfWork, case: Case) -> Assessment:
    """Show why the message could not be read."""
    return Assessment({}, {}, reader_findings(case), summary_of_message(case))


CASE_TYPE = CaseType(kind=CaseKind.UNREADABLE, assess=assess)
