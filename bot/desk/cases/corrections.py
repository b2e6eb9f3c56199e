"""A person's correction of a value. It outranks every document, and all that is derived follows it."""

from difflib import get_close_matches

from bot.desk import history
from bot.desk.approvals import drafts
from bot.desk.case_types.assessment import REPLY_FIELDS
from bot.desk.case_types.events import LEG_FIELDS
from bot.desk.case_types.record import Action
from bot.desk.case_types.registry import case_type_of
from bot.desk.cases import field_values, undelivered
from bot.desk.cases.refresh import refresh
from bot.desk.cases.transitions import move
from bot.desk.unit_of_work import UnitOfWork
from bot.errors import Refused
from bot.plain import plain
from bot.rules.fields import stated
from bot.store.states import CaseState
from bot.store.tables import Case


def correctable(case: Case) -> list[str]:
    """List the path of every field that a person may set on this case."""
    case_type = case_type_of(case)
    return case_type.correctable(case) if case_type.form else []


def correct(work: UnitOfWork, case: Case, field: str, text: str, *, then_refresh: bool = True) -> None:
    """Set a field to what a person typed. If that voids a decision, the case goes back to review."""
    case_type, path = case_type_of(case), _path(case, field)
    value = plain(field_values.parse(case_type, path, text.strip(), work.settings.desk.language))
    before = case.corrections.get(path, dict(stated(case.fields)).get(path))
    if value == before and not any(finding["details"].get("field") == path for finding in case.findings):
        return
    case.corrections = {**case.corrections, path: value}
    work.record(case, history.Corrected(field=path, old=before, new=value, documents=len(case.accepted)))
    if path == "recipient":
        undelivered.reopen_for_a_new_recipient(work, case)
    if case_type.is_reopened_by(case, path):
        # What was decided was decided on other facts.
        drafts.recall_agreement(work, case)
        move(case, Action.CORRECT, CaseState.TO_REVIEW)
        case.overruled = case.overruled if path in REPLY_FIELDS else []
    if then_refresh:
        refresh(work, case)


def _path(case: Case, field: str) -> str:
    """A share class is named by its position or its old ISIN, or not at all when there is only one."""
    known = correctable(case)
    if not known:
        raise Refused("nothing-to-correct", case=case.reference)
    path = field.strip().lower().replace("-", "_")
    if "legs.0.old_isin" in known:
        isins = [(leg["old_isin"] or "").lower() for leg in case.fields["legs"]]
        prefix, _, name = path.rpartition(".")
        if name in LEG_FIELDS and not prefix and len(isins) > 1:
            raise Refused("which-class", name=name, isins=[isin.upper() for isin in isins])
        if name in LEG_FIELDS and (not prefix or prefix in isins):
            path = f"legs.{isins.index(prefix) if prefix else 0}.{name}"
        known.append(f"legs.{len(isins)}.old_isin")
    if path not in known:
        names = list(dict.fromkeys(known_path.rpartition(".")[2] for known_path in known))
        raise Refused("no-such-field", text=field, close=get_close_matches(path, names, n=1), known=names)
    return path
