"""The desk's books as a proposer: a known trade tells which of a mail's loose values are the claim's.

They only point at what the mail states. A value that it does not state stays empty, or the claim would be
checked against itself.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace

from bot.readers.document import Document
from bot.readers.proposals import Evidence, Outcome, Proposal, Ruling
from bot.readers.verifier import Verifier
from bot.rules.books import Trade
from bot.rules.findings import info
from bot.rules.forms import Reclaim
from bot.rules.replacement import remaining

_NOT_THE_CLAIMS = {"superseded", "another-author"}
_MOST_LOOKED_UP = 20


def with_the_books(
    document: Document,
    by_reference: Callable[[str], Trade | None],
    on_security: Callable[[str], Iterable[Trade]],
) -> Document:
    """The claim, with any blank that its trade shows the mail to fill."""
    claim, loose = document.fields, _loose_values(document.rulings)
    if not isinstance(claim, Reclaim) or (claim.trade_reference and not loose):
        return document
    known = _referred_to(claim, loose, by_reference)
    trade = known[1] if known else _alike(claim, loose, on_security)
    if trade is None:
        return document
    verifier = Verifier("", lambda *_: ())
    verifier.hear(_proposals(claim, trade, known[0] if known else None, loose))
    for field in vars(claim):
        verifier.settle(field)
    findings = [finding for finding in document.findings if finding.field not in verifier.values]
    findings += [info("placed-by-books", field=field, trade=trade.reference) for field in verifier.values]
    if not known and claim.trade_reference is None:
        findings.append(info("likely-trade", field="trade_reference", trade=trade.reference))
    return replace(
        document,
        fields=replace(claim, **verifier.values),
        evidence=document.evidence | verifier.evidence,
        findings=findings,
        rulings=document.rulings + verifier.rulings,
    )


def _loose_values(rulings: list[Ruling]) -> dict[Hashable, Ruling]:
    """What the claimant states, has not taken back, and no field took."""
    taken = {
        ruling.value
        for ruling in rulings
        if ruling.outcome is Outcome.ACCEPTED or ruling.reason in _NOT_THE_CLAIMS
    }
    return {ruling.value: ruling for ruling in rulings if ruling.value not in taken}


def _referred_to(
    claim: Reclaim, loose: dict[Hashable, Ruling], by_reference: Callable[[str], Trade | None]
) -> tuple[str, Trade] | None:
    """By the claim's own reference or, as when it gives both firms', by the one other code that the books know."""
    if claim.trade_reference and (trade := by_reference(claim.trade_reference)):
        return claim.trade_reference, trade
    codes = [value for value in loose if isinstance(value, str)][:_MOST_LOOKED_UP]
    found = {
        trade.reference: (code, trade)
        for code in codes
        if (trade := by_reference(code)) and claim.isin in (None, trade.isin)
    }
    return next(iter(found.values())) if len(found) == 1 else None


def _alike(
    claim: Reclaim, loose: dict[Hashable, Ruling], on_security: Callable[[str], Iterable[Trade]]
) -> Trade | None:
    """The one trade on the claim's security that is for its quantity."""
    if claim.isin is None or claim.trade_reference:
        return None
    quantities = {claim.quantity} if claim.quantity else loose.keys()
    trades = [trade for trade in on_security(claim.isin) if remaining(trade)[0] in quantities]
    return trades[0] if len(trades) == 1 else None


def _proposals(
    claim: Reclaim, trade: Trade, reference: str | None, loose: dict[Hashable, Ruling]
) -> Iterator[Proposal]:
    quantity, amount = remaining(trade)
    held = {
        "trade_reference": reference,
        "isin": trade.isin,
        "quantity": quantity,
        "trade_amount": amount,
        "trade_date": trade.trade_date,
        "intended_settlement_date": trade.intended_settlement_date,
    }
    for field, value in held.items():
        if (stated := loose.get(value)) and (field == "trade_reference" or getattr(claim, field) is None):
            evidence = Evidence(stated.words, stated.where)
            yield Proposal(
                field=field,
                words=stated.words,
                evidence=evidence,
                proposer="books",
                rule="known-trade",
                readings=(stated.value,),
            )
