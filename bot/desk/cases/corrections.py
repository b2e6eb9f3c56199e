"""A person's correction of a value. It outranks every document, and all that is derived follows it."""

from dataclasses import fields
from difflib import get_close_matches

from bot.desk.approvals import drafts
from bot.desk.approvals.signing import PAYMENT_FIELDS
from bot.desk.case_types.assessment import REPLY_FIELDS
from bot.desk.cases import field_values, undelivered
from bot.desk.cases.refresh import refresh
from bot.desk.unit_of_work import UnitOfWork
from bot.errors import Refused
from bot.plain import plain
from bot.rules.fields import stated
from bot.rules.forms import Leg, Notice
from bot.store.states import CaseKind, CaseState
from bot.store.tables import Case

_NOT_CORRECTABLE = frozenset({"legs", "source", "options", "other_proceeds"})
LEG_FIELDS = [field.name for field in fields(Leg) if field.name not in _NOT_CORRECTABLE]


def correctable(case: Case) -> list[str]:
    """The path of every field that a person may set on this case."""
    if case.kind in (CaseKind.UNREADABLE, CaseKind.BOOKS):
        return []
    if case.kind is CaseKind.PAPER:
        # The rest follows the event, and is corrected there.
        return ["coaf", *REPLY_FIELDS]
    # An event that an older release stored lacks the newer fields.
    names = plain(Notice()) | case.fields if case.kind is CaseKind.NOTICE else case.fields
    paths = [name for name in names if name not in _NOT_CORRECTABLE]
    if case.kind is CaseKind.DEPOSIT:
        return [path for path in paths if path != "choices"]
    if case.kind is CaseKind.NOTICE:
        legs = range(max(1, len(case.fields["legs"])))
        paths += [f"legs.{index}.{name}" for index in legs for name in LEG_FIELDS]
    return [*paths, *REPLY_FIELDS]


def correct(work: UnitOfWork, case: Case, field: str, text: str, *, then_refresh: bool = True) -> None:
    path = _path(case, field)
    value = plain(field_values.parse(path, text.strip(), work.settings.desk.language))
    if value is None and path == "currency" and case.kind is CaseKind.FAIL:
        raise Refused("not-a-currency", name=path, text=text)
    before = case.corrections.get(path, dict(stated(case.fields)).get(path))
    if value == before and not any(one["details"].get("field") == path for one in case.findings):
        return
    case.corrections = {**case.corrections, path: value}
    work.record(case, "corrected", field=path, old=before, new=value, documents=len(case.accepted))
    if path == "recipient":
        undelivered.reopen_for_a_new_recipient(work, case)
    if case.kind is CaseKind.RECLAIM and (path in PAYMENT_FIELDS or case.state is not CaseState.AGREED):
        # What was decided was decided on other facts.
        drafts.recall_agreement(work, case)
        case.state = CaseState.TO_REVIEW
        case.overruled = case.overruled if path in REPLY_FIELDS else []
    if case.kind is CaseKind.OUR_CLAIM and path in PAYMENT_FIELDS:
        case.state = CaseState.TO_REVIEW
    if then_refresh:
        refresh(work, case)


def _path(case: Case, field: str) -> str:
    """A share class is named by its position or its old ISIN, or not at all when there is only one."""
    known = correctable(case)
    if not known:
        raise Refused("nothing-to-correct", case=case.reference)
    path = field.strip().lower().replace("-", "_")
    if case.kind is CaseKind.NOTICE:
        isins = [(leg["old_isin"] or "").lower() for leg in case.fields["legs"]]
        prefix, _, name = path.rpartition(".")
        if name in LEG_FIELDS and not prefix and len(isins) > 1:
            raise Refused("which-class", name=name, isins=[isin.upper() for isin in isins])
        if name in LEG_FIELDS and (not prefix or prefix in isins):
            path = f"legs.{isins.index(prefix) if prefix else 0}.{name}"
        known.append(f"legs.{len(isins)}.old_isin")
    if path not in known:
        names = list(dict.fromkeys(one.rpartition(".")[2] for one in known))
        raise Refused("no-such-field", text=field, close=get_close_matches(path, names, n=1), known=names)
    return path
