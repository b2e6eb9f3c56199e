"""Settlement instructions, as sese.023.001.11.

A message is put together from the blocks of `settlement`, so that each practice reads as its list of fields.
"""

from bot.rules.instructions import Drafted
from bot.rules.transfer import Transfer
from bot.rules.transformation import Settlement
from bot.writers.iso import settlement, values
from bot.writers.iso.tree import Node, document, node
from bot.writers.transfer import EUROCLEAR_FRANCE, sese023_fields


def instruction(drafted: Drafted, *, our_bic: str | None) -> bytes:
    """One leg of a bilateral transformation, which bears no TRAN condition and no link to the others."""
    values.required(drafted.ours, "side")
    ours = _our_party(our_bic)
    theirs = settlement.party(EUROCLEAR_FRANCE, values.bic11(drafted.counterparty_bic, "counterparty_bic"))
    common_id = values.exact(drafted.common_reference, "common_reference")
    return _message(
        drafted.reference,
        settlement.movement(
            we_deliver=drafted.we_deliver,
            free=drafted.type is Settlement.FOP,
            common_id=values.required(common_id, "common_reference"),
        ),
        settlement.trade(values.required(drafted.trade_date, "trade_date"), drafted.intended_settlement_date),
        settlement.security(drafted.isin),
        settlement.holding(_quantity(drafted), drafted.account),
        settlement.parameters(drafted.code, hold=drafted.hold, partial=drafted.partial, cto=drafted.cto),
        node("DlvrgSttlmPties", *(ours if drafted.we_deliver else theirs)),
        node("RcvgSttlmPties", *(theirs if drafted.we_deliver else ours)),
        _cash(drafted),
    )


def transfer(ours: Transfer, reference: str, *, our_bic: str | None) -> bytes:
    """A portfolio transfer: free, already matched, neither held nor partial, and traded on the day it settles."""
    fields = sese023_fields(ours)
    day = values.required(ours.settlement_date, "settlement_date")
    receiver = settlement.party(
        EUROCLEAR_FRANCE,
        values.bic11(ours.counterparty_bic, "counterparty_bic"),
        account=fields["RcvgSttlmPties/Pty1/SfkpgAcct/Id"],
        contact=fields.get("RcvgSttlmPties/Pty1/AddtlInf/PtyCtctDtls"),
    )
    return _message(
        reference,
        settlement.movement(we_deliver=True, free=True),
        settlement.trade(
            day, day, already_matched=True, processing_details=fields["TradDtls/SttlmInstrPrcgAddtlDtls"]
        ),
        settlement.security(ours.isin),
        settlement.holding(
            settlement.quantity(ours.quantity, in_face_amount=False), fields["QtyAndAcctDtls/SfkpgAcct/Id"]
        ),
        settlement.parameters("OWNE", hold=False, partial=False),
        node("DlvrgSttlmPties", *_our_party(our_bic)),
        node("RcvgSttlmPties", *receiver),
    )


def _message(reference: str, *blocks: Node) -> bytes:
    return document(
        "sese.023.001.11", "SctiesSttlmTxInstr", node("TxId", values.identifier(reference)), *blocks
    )


def _our_party(bic: str | None) -> tuple[Node, Node]:
    return settlement.party(EUROCLEAR_FRANCE, values.bic11(bic, "our_bic") if bic else None)


def _quantity(drafted: Drafted) -> Node:
    if drafted.type is Settlement.PFOD:
        return settlement.no_quantity(in_face_amount=drafted.in_face_amount)
    return settlement.quantity(drafted.quantity, in_face_amount=drafted.in_face_amount)


def _cash(drafted: Drafted) -> Node:
    if drafted.type is Settlement.FOP:
        return None
    return settlement.cash(drafted.amount, drafted.currency, we_are_paid=drafted.we_deliver)
