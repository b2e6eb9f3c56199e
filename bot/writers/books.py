"""Allocations and replacements of trades, as plain data and as workbooks."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING, Any

from bot.plain import plain
from bot.rules.allocation import Allocation
from bot.rules.event import DISTRIBUTIONS
from bot.rules.findings import Finding
from bot.rules.forms import Notice
from bot.rules.instructions import Drafted
from bot.rules.money import exact_sum, round_down
from bot.rules.replacement import Replacement
from bot.rules.solidarity import Gift
from bot.writers.texts import Texts

if TYPE_CHECKING:
    from bot.writers.workbook import Sheet

# A third has no decimal form: a workbook shows a fraction to the precision of a CA-Form's ratio.
_FRACTION_DECIMALS = 13
_POSITION_COLUMNS = (
    "account",
    "name",
    "nature",
    "isin",
    "quantity",
    "new_isin",
    "new_quantity",
    "fraction",
    "indemnity",
    "paid",
    "soulte",
)
_TRADE_COLUMNS = (
    "trade_reference",
    "isin",
    "quantity",
    "trade_amount",
    "decision",
    "reason",
    "claim",
    "payer",
)
_INSTRUCTION_COLUMNS = (
    "reference", "type", "movement", "isin", "quantity", "amount", "currency", "common_reference", "trade_date",
    "intended_settlement_date", "send_on", "code", "partial", "hold", "account", "counterparty_bic", "cto",
)  # fmt: skip


def positions_data(allocation: Allocation, texts: Texts) -> dict[str, Any]:
    estimated = {one.isin for one in allocation.totals if one.terms.is_estimate}
    reason = cache(lambda code: texts.term(code, "reason"))
    return {
        "positions": [
            {
                "account": position.account,
                "isin": leg.old_isin,
                "quantity": plain(position.quantity),
                **plain(owed),
                "estimate": leg.old_isin in estimated,
            }
            for position, leg, owed in allocation.rows
        ],
        "totals": plain(allocation.totals),
        "left_out": [
            {"account": one.account, "where": one.where, "reason": reason(why)}
            for one, why in allocation.left_out
        ],
    }


def trades_data(replacements: Iterable[Replacement], texts: Texts) -> list[dict[str, Any]]:
    reason = _reasons(texts)
    return [
        {
            "reference": one.trade.reference,
            "decision": one.verdict.decision.value,
            "reason_code": one.verdict.reason,
            "reason": reason(one),
            "instructions": plain(one.instructions),
            "claim": plain(one.claim),
        }
        for one in replacements
    ]


def position_sheets(allocation: Allocation, texts: Texts, caveats: Sequence[Finding] = ()) -> list["Sheet"]:
    """What each account receives, with the totals and any `caveats` as notes, and the rows left out."""
    from bot.writers.workbook import Sheet

    has_gift = any(one.given is not None for one in allocation.totals)
    columns = (*_POSITION_COLUMNS, "given") if has_gift else _POSITION_COLUMNS
    rows = (
        [
            position.account,
            position.name,
            position.nature,
            leg.old_isin,
            position.quantity,
            leg.new_isin,
            owed.new_quantity,
            round_down(owed.fraction, _FRACTION_DECIMALS).normalize(),
            *(owed.indemnity, owed.paid, owed.soulte),
            *([owed.given] if has_gift else []),
        ]
        for position, leg, owed in allocation.rows
    )
    totals = texts.say("totals.txt", totals=plain(allocation.totals))
    notes = [*map(texts.finding, caveats), *totals.splitlines()]
    sheets = [Sheet(texts.say("sheet.positions"), _headers(columns, texts), rows, notes)]
    if allocation.left_out:
        left_out = (
            [
                one.account,
                one.isin,
                one.quantity,
                texts.say("answer.place", where=one.where),
                texts.term(why, "reason"),
            ]
            for one, why in allocation.left_out
        )
        headers = _headers(("account", "isin", "quantity", "where", "reason"), texts)
        sheets.append(Sheet(texts.say("sheet.left-out"), headers, left_out))
    return sheets


def gift_sheet(gifts: Sequence[Gift], texts: Texts) -> "Sheet":
    from bot.writers.workbook import Sheet

    rows: list[list[Any]] = [
        [
            one.position.account,
            one.position.name,
            one.position.nature,
            one.position.quantity,
            one.gross,
            *one.shares.values(),
        ]
        for one in gifts
    ]
    totals = [texts.label("total"), None, None, *map(exact_sum, zip(*(row[3:] for row in rows), strict=True))]
    headers = [*_headers(("account", "name", "nature", "quantity", "gross"), texts), *gifts[0].shares]
    return Sheet(texts.say("sheet.gift"), headers, rows, totals=totals)


def trade_sheets(
    replacements: Sequence[Replacement], texts: Texts, caveats: Sequence[Finding] = ()
) -> list["Sheet"]:
    """The decision on each trade, and the instructions to send. `caveats` are noted on both."""
    from bot.writers.workbook import Sheet

    term, reason = cache(texts.term), _reasons(texts)
    trades = (
        [
            *(one.trade.reference, one.trade.isin, one.trade.quantity, one.trade.amount),
            term(one.verdict.decision, "decision"),
            reason(one),
            one.claim.amount if one.claim else None,
            term(one.claim.payer, "side") if one.claim and one.claim.payer else None,
        ]
        for one in replacements
    )
    instructions = (
        [
            term(_movement(leg), "movement") if name == "movement" else getattr(leg, name)
            for name in _INSTRUCTION_COLUMNS
        ]
        for one in replacements
        for leg in one.instructions
    )
    notes = [texts.finding(caveat) for caveat in caveats]
    return [
        Sheet(texts.say("sheet.trades"), _headers(_TRADE_COLUMNS, texts), trades, notes),
        Sheet(texts.say("sheet.instructions"), _headers(_INSTRUCTION_COLUMNS, texts), instructions, notes),
    ]


def advices(allocation: Allocation, notice: Notice, desk: str, texts: Texts) -> str:
    """A draft for each account, one to a page: no account may see another's."""
    terms = {one.isin: one.terms for one in allocation.totals}
    return "\n\f\n".join(
        texts.say(
            "mail/advice.txt",
            event=notice,
            is_distribution=notice.event_type in DISTRIBUTIONS,
            position=position,
            quantity=position.quantity,
            leg=leg,
            result=owed,
            terms=terms[leg.old_isin],
            desk=desk,
        )
        for position, leg, owed in allocation.rows
    )


def _movement(instruction: Drafted) -> str:
    if instruction.ours is None:
        return "unknown"
    if instruction.quantity is None:
        return "pay" if instruction.from_ is instruction.ours else "are-paid"
    return "deliver" if instruction.we_deliver else "receive"


def _reasons(texts: Texts) -> Callable[[Replacement], str]:
    """Most rows share a few sentences, which are rendered once."""
    term = cache(lambda code: texts.term(code, "reason"))

    def sentences(one: Replacement) -> Iterator[str]:
        yield term(one.verdict.reason)
        if one.awaits_price:
            yield term("awaits-price")
        if one.currencies:
            yield texts.say("answer.currencies", event=one.currencies[0], trade=one.currencies[1])
        if one.settled:
            yield texts.say("answer.settled-legs", references=[leg.reference for leg in one.settled])
        if one.outdated:
            yield texts.say("finding.exported-differs", references=one.outdated)

    return lambda one: " ".join(sentences(one))


def _headers(columns: Sequence[str], texts: Texts) -> list[str]:
    return [texts.label(column) for column in columns]
