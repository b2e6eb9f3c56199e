"""What a reading shows for and against a claim: that it asks us to pay a sum, for a named trade, after an event."""

import re
from collections.abc import Iterator, Sequence

from bot.readers.cues import Cues
from bot.readers.document import Document
from bot.readers.reclaim.labels import TRADE_MARKS, Filled
from bot.readers.reclaim.prose.event import EVENTS
from bot.readers.reclaim.prose.passage import Passage
from bot.readers.reclaim.voices import Voice
from bot.readers.signs import Sign
from bot.rules.forms import Reclaim
from bot.rules.reclaim import recompute

_LABELS = {
    "demand": {"title", "requestor"},
    "sum": {"claimed_amount", "iban"},
    "trade": TRADE_MARKS,
    "event": {"title", "event_type", "event_price", "coaf", "record_date", "opt_out"},
}
_OF_A_TRADE = {"trade", "traded", "sell", "buy", "deliver", "due_to_settle", "failed"}
_NAME_A_TRADE = {"isin", "trade_reference", "quantity", "trade_amount"}
# What a claim needs is not enough to be sure of one: something must support it.
_NEEDED = 2
_SUPPORTING = 2
_ADDS_UP = 8
_ANSWER = -30
_DEMANDS = ({"ask", "pay"}, {"ask", "payment"}, {"ask", "account"}, {"pay", "account"}, {"pay", "value"})
_OWN_DEMAND = Cues("claims.demands.own")
_IBAN = re.compile(r"[A-Z]{2}\d\d ?[A-Z\d]{4} ?\d{4} ?\d{3}")
_LONGEST_QUOTE = 80


def speaks_of_a_claim(voice: Voice) -> bool:
    """Whether a reading is worth its time: the message has a form, an account to pay into, or a word of a debt."""
    if voice.form:
        return True
    concepts = {hit.label for hit in voice.passage.concepts}
    return bool(
        concepts & {"owed", "claim", "bic"} or demand_in(voice.passage) or _IBAN.search(voice.passage.text)
    )


def signs_of_a_form(filled: Filled) -> Iterator[Sign]:
    """The more of the form's fields a text labels, the less it can be anything else."""
    labelled = filled.form.labelled
    yield from (Sign(name, _NEEDED) for name, fields in _LABELS.items() if fields & labelled)
    if filled.claim.requestor:
        yield Sign("requestor", _SUPPORTING, filled.claim.requestor)
    if filled.is_a_form:
        yield Sign("form", len(labelled) // 2 + _SUPPORTING)
        if "claimed_amount" in labelled:
            yield Sign("demand", _NEEDED)


def signs_of_figures(claim: Reclaim) -> Iterator[Sign]:
    """No other document sets a trade's amount against an event's proceeds."""
    if claim.trade_amount and (owed := recompute(claim)):
        yield (
            Sign("adds-up", _ADDS_UP)
            if owed.amount == claim.claimed_amount
            else Sign("figures", _ADDS_UP // 2)
        )


def signs_of_prose(voices: Sequence[Voice], document: Document) -> Iterator[Sign]:
    """From the claimant's own words, and from the values that they gave."""
    read = document.evidence.keys()
    doubted = {finding.field for finding in document.findings}
    passages = [voice.passage for voice in voices if voice.is_claimants]
    concepts = {hit.label for passage in passages for hit in passage.concepts}
    if words := next(filter(None, map(demand_in, passages)), None):
        yield Sign("demand", _NEEDED, words)
    elif read >= {"claimed_amount", "iban"} and concepts & {"claim", "ask", "pay", "difference"}:
        yield Sign("demand", _NEEDED, document.evidence["iban"].text)
    if "claimed_amount" in read or ("claimed_amount" in doubted and "iban" in read):
        yield Sign("sum", _NEEDED)
    if concepts & _OF_A_TRADE and read & {"isin", "trade_reference"} and len(read & _NAME_A_TRADE) > 1:
        yield Sign("trade", _NEEDED)
    for voice in voices:
        for hit in EVENTS.scan(voice.passage.folded)[:1]:
            yield Sign("event", _NEEDED, voice.passage.text[hit.start : hit.end])
    supporting = {
        "failed": concepts & {"failed", "cancelled"},
        "account": "iban" in read,
        "reference": "trade_reference" in read,
    }
    yield from (Sign(name, _SUPPORTING) for name, is_shown in supporting.items() if is_shown)


def sign_of_an_answer(newest: Voice, is_by_another_firm: bool) -> Iterator[Sign]:
    """Whoever answers a claim repeats its figures, or quotes it whole, and claims nothing of their own."""
    passage = newest.passage
    said = {hit.label: passage.text[hit.start : hit.end] for hit in passage.concepts}
    words = said.get("their_claim") or (None if demand_in(passage) else said.get("promise"))
    claims = _OWN_DEMAND.in_(passage.folded) or (newest.form and newest.form.is_a_form)
    if is_by_another_firm or (words and not claims):
        yield Sign("answer", _ANSWER, words or "")


def demand_in(passage: Passage) -> str | None:
    """The first words that say that we owe, or ask us to pay."""
    for start, end in passage.sentences():
        concepts = {hit.label for hit in passage.concepts_in(start, end)}
        is_a_demand = "owed" in concepts or any(pair <= concepts for pair in _DEMANDS)
        if is_a_demand and not concepts & {"promise", "their_claim"}:
            return " ".join(passage.text[start:end].split())[:_LONGEST_QUOTE]
    return None
