"""The keys that a case is found by: ISINs, COAFs, trade references and mail threads."""

import re
from collections.abc import Collection, Sequence
from hashlib import sha256

from sqlalchemy import bindparam, select

from bot.desk.stored import envelope_of
from bot.desk.unit_of_work import UnitOfWork
from bot.store.states import CaseKind
from bot.store.tables import Case, CaseKey

_TRADE = "TRADE:"
_SHORTEST_UNIQUE_REFERENCE = 12
# This runs several times for each mail, and building a statement costs more than running it.
_KEYED = (
    select(Case)
    .join(CaseKey)
    .where(CaseKey.key.in_(bindparam("keys")), CaseKey.kind.in_(bindparam("kinds")))
    .order_by(Case.id)
)


def cases_by_key(
    work: UnitOfWork, keys: Collection[str], kinds: Collection[CaseKind] = tuple(CaseKind)
) -> Sequence[Case]:
    """Find the cases of these kinds that have one of these keys, oldest first."""
    return (
        work.session.scalars(_KEYED, {"keys": list(keys), "kinds": list(kinds)}).unique().all()
        if keys
        else ()
    )


def set_keys(work: UnitOfWork, case: Case, keys: set[str]) -> None:
    """Have the case found by these keys, and by no others."""
    rows = {row.key: row for row in case.keys}
    if keys != rows.keys():
        case.keys = [rows.get(key) or CaseKey(key=key, kind=case.kind) for key in sorted(keys)]


def search_keys(*identifiers: str | None) -> set[str]:
    """Make keys of the identifiers that are there."""
    return {identifier.upper()[:100] for identifier in identifiers if identifier}


def thread_key(message_id: str) -> str:
    """Make the key of a mail's thread from its Message-ID."""
    return "THREAD:" + sha256(message_id.encode(errors="replace")).hexdigest()[:32].upper()


def thread_keys(case: Case) -> list[str]:
    """List the thread keys of the case's mails: a follow-up often answers its sender's own mail, and not ours."""
    ids = (envelope_of(document.message).message_id for document in case.accepted)
    return [thread_key(message_id) for message_id in ids if message_id]


def others_on_the_trade(work: UnitOfWork, case: Case, keys: set[str]) -> Sequence[Case]:
    """Find the other claims that have one of the trade keys among these."""
    trades = [key for key in keys if key.startswith(_TRADE)]
    return [other for other in cases_by_key(work, trades) if other is not case]


def trade_key(reference: str | None, isin: str | None) -> str | None:
    """Make the key that claims on the same trade share.

    A T2S reference names one trade in the whole market; a firm's own short one needs the ISIN too.
    """
    reference = re.sub(r"\W", "", reference or "").upper()[:60]
    if len(reference) >= _SHORTEST_UNIQUE_REFERENCE:
        return _TRADE + reference
    return f"{_TRADE}{reference}:{isin or ''}"[:100].upper() if reference else None
