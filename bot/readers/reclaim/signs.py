"""What a reading shows for and against a claim: that it asks us to pay a sum, for a named trade, after an event."""

import re
from collections.abc import Iterator, Sequence

from bot.readers.cues import Cues
from bot.readers.document import Document
from bot.readers.reclaim.labels import TRADE_MARKS, Filled
from bot.readers.reclaim.prose.event import EVENTS
from bot.readers.reclaim.prose.mentions import Shape
from bot.readers.reclaim.prose.passage import Passage
from bot.readers.reclaim.voices import Voice
from bot.readers.signs import Sign
from bot.rules.forms import Reclaim
from bot.rules.reclaim import recompute, side_of

_LABELS = {
    "demand": {"title", "requestor"},
    "sum": {"claimed_amount", "iban"},
    "trade": TRADE_MARKS,
    "event": {"title", "event_type", "event_price", "coaf", "record_date", "opt_out"},
}
_OF_A_TRADE = {"trade", "traded", "sell", "buy", "deliver", "due_to_settle", "failed"}
_NAME_A_TRADE = {"isin", "trade_reference", "quantity", "trade_amount"}
_OWN_DEMAND = Cues("claims.demands.own")
_IBAN = re.compile(r"[A-Z]{2}\d\d\s?[A-Z\d]{4}\s?[A-Z\d]{4}\s?\d{3}")
_LONGEST_QUOTE = 80
_GAPS_IN_A_TRADE = 5
_A_SLIP = 11

# What a claim needs is not enough to be sure of one: something must support it.
_NEEDED = 2
_SUPPORTING = 2
_ADDS_UP = 8
_AGAINST = -8
_ANSWER = -60


def speaks_of_a_claim(voice: Voice) -> bool:
    """Whether a reading is worth its time: the message has a form, an account to pay into, or a word of a debt."""
    if voice.form:
        return True
    concepts = {hit.label for hit in voice.passage.concepts}
    return bool(concepts & {"owed", "claim"} or _demand_in(voice.passage) or _IBAN.search(voice.passage.text))


def signs_of_labels(filled: Filled) -> Iterator[Sign]:
    """The more of the form's fields a text labels, the less it can be anything else."""
    labelled = filled.form.labelled
    yield from (Sign(name, _NEEDED) for name, fields in _LABELS.items() if fields & labelled)
    if filled.claim.requestor:
        yield Sign("requestor", _SUPPORTING, filled.claim.requestor)
    if filled.is_a_form:
        yield Sign("form", len(labelled))
        if "claimed_amount" in labelled:
            yield Sign("demand", _NEEDED)


def signs_of_figures(claim: Reclaim, *, is_free: bool = False) -> list[Sign]:
    """No other document sets a trade's amount against an event's proceeds."""
    owed = recompute(claim)
    if not (owed and owed.amount and (claim.trade_amount or (is_free and claim.event_type))):
        return []
    # Among the many figures of an invoice, some four add up by chance. They are seldom this close.
    if claim.trade_amount and owed.amount * _GAPS_IN_A_TRADE > claim.trade_amount:
        return []
    if owed.amount == claim.claimed_amount:
        return [Sign("adds-up", _ADDS_UP)]
    is_near = owed.amount / _A_SLIP <= (claim.claimed_amount or owed.amount) <= owed.amount * _A_SLIP
    return [Sign("figures", _SUPPORTING)] if is_near else []


def signs_of_a_reading(voices: Sequence[Voice], document: Document, claim: Reclaim) -> Iterator[Sign]:
    """From the claimant's own words, and from the values that they gave."""
    own = [voice for voice in voices if voice.is_claimants]
    concepts = {hit.label for voice in own for hit in voice.passage.concepts}
    figures = signs_of_figures(claim, is_free="free" in concepts)
    yield from _needed(own, document, concepts, has_figures=bool(figures))
    supporting = {
        "failed": concepts & {"failed", "cancelled"},
        "account": claim.iban,
        "reference": claim.trade_reference,
    }
    yield from (Sign(name, _SUPPORTING) for name, is_shown in supporting.items() if is_shown)
    yield from figures
    if any(voice.form and voice.form.is_a_form for voice in voices):
        return
    if not figures and "charge" in concepts:
        # A coupon, a penalty or interest is claimed on a failed trade too.
        yield Sign("other-sum", _AGAINST)
    asks = any(
        _OWN_DEMAND.in_(voice.passage.folded) or (claim.iban and _demand_in(voice.passage)) for voice in own
    )
    if not asks and _owes(own[0], claim):
        yield Sign("answer", _ANSWER)
    if (
        not claim.iban
        and claim.payment_date
        and (own[0].written_on or claim.payment_date) < claim.payment_date
    ):
        yield Sign("event-to-come", _AGAINST, document.evidence["payment_date"].text)


def signs_of_an_answer(newest: Voice, subject: Voice, *, is_by_another_firm: bool) -> Iterator[Sign]:
    """Whoever answers a claim repeats its figures, or quotes it whole, and claims nothing of their own."""
    passage = newest.passage
    said = {
        hit.label: text.text[hit.start : hit.end]
        for text in (subject.passage, passage)
        for hit in text.concepts
    }
    words = said.get("their_claim") or (
        None if _demand_in(passage) or _gives_an_account(newest) else said.get("promise")
    )
    claims = _OWN_DEMAND.in_(passage.folded) or (newest.form and newest.form.is_a_form)
    if is_by_another_firm or (words and not claims):
        yield Sign("answer", _ANSWER, words or "")


def _needed(own: list[Voice], document: Document, concepts: set[str], *, has_figures: bool) -> Iterator[Sign]:
    read = document.evidence.keys()
    has_sum = "claimed_amount" in read or (
        "iban" in read and "claimed_amount" in (finding.field for finding in document.findings)
    )
    if words := next(filter(None, (_demand_in(voice.passage) for voice in own)), None):
        yield Sign("demand", _NEEDED, words)
    elif has_sum and "iban" in read and (has_figures or concepts & {"claim", "ask", "pay"}):
        yield Sign("demand", _NEEDED, document.evidence["iban"].text)
    if has_sum:
        yield Sign("sum", _NEEDED)
    is_named = read & {"isin", "trade_reference"} and len(read & _NAME_A_TRADE) > 1
    if is_named and (has_figures or concepts & _OF_A_TRADE):
        yield Sign("trade", _NEEDED)
    events = (
        voice.passage.text[hit.start : hit.end] for voice in own for hit in EVENTS.scan(voice.passage.folded)
    )
    if (words := next(events, "")) or has_figures:
        yield Sign("event", _NEEDED, words)


def _owes(writer: Voice, claim: Reclaim) -> bool:
    """Whether the writer is the one who pays: by its side of the trade, or since the account named is ours."""
    owed = recompute(claim)
    names_our_account = any(
        weighed.mention.shape is Shape.IBAN and weighed.is_set_aside for weighed in writer.weighed
    )
    return (names_our_account and not claim.iban) or bool(
        owed and claim.direction and owed.payer is side_of(claim.direction)
    )


def _gives_an_account(voice: Voice) -> bool:
    return any(weighed.mention.shape is Shape.IBAN and not weighed.is_set_aside for weighed in voice.weighed)


def _demand_in(passage: Passage) -> str | None:
    """The first words that say that we owe, or ask us to pay."""
    for start, end in passage.sentences():
        concepts = {hit.label for hit in passage.concepts_in(start, end)}
        is_a_demand = "owed" in concepts or concepts >= {"ask", "pay"}
        if is_a_demand and not concepts & {"promise", "their_claim", "supposing"}:
            return " ".join(passage.text[start:end].split())[:_LONGEST_QUOTE]
    return None
