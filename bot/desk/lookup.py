"""Finding cases by their keys."""

from collections.abc import Collection, Sequence
from itertools import product

from sqlalchemy import bindparam, select

from bot.desk.desk import Work
from bot.store.states import CaseKind
from bot.store.tables import Case, Key

# These run several times for each mail, and building a statement costs more than running it.
_MATCHES = Key.key.in_(bindparam("keys")) & Key.kind.in_(bindparam("kinds"))
_ANY = select(Key.case_id).where(_MATCHES)
_KEYED = select(Case).join(Key).where(_MATCHES).order_by(Case.id).execution_options(autoflush=False)


def cases_by_key(
    work: Work, keys: Collection[str], kinds: Collection[CaseKind] = tuple(CaseKind)
) -> Sequence[Case]:
    """The cases of these kinds that have one of these keys, oldest first.

    What the work has changed so far is written first only if it bears on the answer. A backlog's rows
    then go to the database together, which takes a fraction of the time.
    """
    if not keys:
        return ()
    if not work.unsaved_keys.isdisjoint(product(keys, kinds)):
        work.session.flush()
        work.unsaved_keys.clear()
    asked = {"keys": list(keys), "kinds": list(kinds)}
    if work.session.connection().scalar(_ANY, asked) is None:
        return ()
    return work.session.scalars(_KEYED, asked).unique().all()


def set_keys(work: Work, case: Case, keys: set[str]) -> None:
    rows = {row.key: row for row in case.keys}
    if changed := keys ^ rows.keys():
        case.keys = [rows.get(key) or Key(key=key, kind=case.kind) for key in sorted(keys)]
        work.unsaved_keys.update(product(changed, [case.kind]))
