"""A claim put together: every proposer is heard, and the fields are settled in the order in which they help."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from bot.readers.document import Document, Kind
from bot.readers.reclaim.arithmetic import adds_up, settle_figures, side_owed
from bot.readers.reclaim.hearing import DECISIVE, MARGIN, Hearing, report_on
from bot.readers.reclaim.labels import Filled
from bot.readers.reclaim.names import telling_words
from bot.readers.reclaim.pointers import EVEN, LABELLED, PLAIN, Pointer, pointer_of
from bot.readers.reclaim.prose import event
from bot.readers.reclaim.prose.mentions import Shape
from bot.readers.reclaim.prose.parties import Parties
from bot.readers.reclaim.prose.roles import Weighed
from bot.readers.reclaim.prose.side import sides
from bot.readers.reclaim.timetable import settle_dates
from bot.readers.reclaim.voices import Voice
from bot.readers.verifier import Sighting, Verifier
from bot.rules.findings import Finding, info, warning
from bot.rules.forms import Reclaim

_IDENTIFIERS = {"isin": Shape.ISIN, "trade_reference": Shape.CODE}
_BY_THEMSELVES = (
    *(
        "requestor_account",
        "counterparty",
        "counterparty_account",
        "event_type",
        "security_name",
        "coaf",
        "opt_out",
    ),
    *("intermediary_bank", "beneficiary_bank"),
)
_MONEY = ("event_price", "trade_amount", "claimed_amount")
_IN_COMPANY = 3


def hear_claim(voices: Sequence[Voice], part: str) -> Document:
    """The claim that these messages make between them."""
    hearing, parties = Hearing(voices), Parties(voices)
    for voice in voices:
        hearing.hear(voice.form.proposals(voice.age) if voice.form else ())
        hearing.hear(voice.by_their_roles())
        for propose in (event.event_types, event.security_names, event.opt_outs):
            hearing.hear(propose(voice))
    _settle_parties(hearing, parties)
    _settle_banks(hearing)
    _hear_sides(hearing, parties)
    settle_figures(hearing)
    _settle_identifiers(hearing)
    settle_dates(hearing)
    _settle_side(hearing)
    _settle_currency(hearing)
    for field in _BY_THEMSELVES:
        hearing.settle(field)
    verifier = hearing.verifier
    verifier.account_for(_sightings(hearing), "unplaced-identifiers")
    price = hearing.chosen.get("event_price")
    claim = Reclaim(**verifier.values, price_in_percent=bool(price and pointer_of(price).is_percent))
    findings = [*_findings_on_labels(hearing), *verifier.findings, *_remarks(hearing)]
    return Document(Kind.RECLAIM, part, claim, verifier.evidence, findings, rulings=verifier.rulings)


def hear_form(filled: Filled, part: str, requestors: Iterable[Pointer]) -> Document:
    """A form by itself: it is whole, or it is one of several and no sentence can be told to be about it."""
    verifier = Verifier("", lambda *_: ())
    verifier.hear(filled.proposals(age=0))
    if "requestor" not in filled.decided:
        verifier.hear(pointer for pointer in requestors if pointer.weight > EVEN)
    for field in dict.fromkeys([*filled.form.evidence, "requestor"]):
        verifier.settle(field, margin=MARGIN, report=report_on(field))
    claim, findings = replace(filled.claim, **verifier.values), filled.findings + verifier.findings
    return Document(Kind.RECLAIM, part, claim, verifier.evidence, findings, rulings=verifier.rulings)


def _settle_identifiers(hearing: Hearing) -> None:
    """Of several, the claim's own is the one that stands with its trade, and is nowhere called something else."""
    aside = {
        weighed.mention.readings[0]
        for voice in hearing.voices
        for weighed in voice.weighed
        if weighed.is_set_aside
    }
    for field, shape in _IDENTIFIERS.items():
        for voice in hearing.voices:
            alike = (
                weighed
                for weighed in voice.weighed
                if weighed.mention.shape is shape and not weighed.behind(field)
            )
            for weighed in alike:
                if "trade" in hearing.company(voice, weighed.mention):
                    pointer = voice.point_at(weighed, field)
                    hearing.hear(
                        [replace(pointer, rule="with-the-trade", weight=weighed.weights[field] + _IN_COMPANY)]
                    )
        hearing.verifier.reject(
            field, "set-aside", lambda candidate: candidate.value in aside and candidate.weight < PLAIN
        )
        hearing.settle(field)
    hearing.settle("iban")
    isin = hearing.verifier.values.get("isin")
    for field in ("requestor_account", "counterparty_account"):
        hearing.verifier.reject(field, "set-aside", lambda candidate: candidate.value == isin)


def _settle_parties(hearing: Hearing, parties: Parties) -> None:
    hearing.hear(
        replace(pointer, weight=min(pointer.weight, LABELLED - MARGIN)) for pointer in parties.requestors()
    )
    hearing.settle("requestor")
    if not hearing.forms and "requestor" in hearing.chosen:
        hearing.hear(parties.addressees(hearing.chosen["requestor"].value))


def _hear_sides(hearing: Hearing, parties: Parties) -> None:
    requestor, bic = (hearing.verifier.values.get(field, "") for field in ("requestor", "beneficiary_bic"))
    ours, theirs = [*telling_words(requestor)[:1], bic.lower()], parties.words_for_the_other_side(requestor)
    for voice in hearing.voices:
        hearing.hear(sides(voice, ours, theirs))


def _settle_side(hearing: Hearing) -> None:
    """The sum shows which side is owed. That decides between votes, but overrules no plain statement."""
    verifier = hearing.verifier
    if side := side_owed(hearing.chosen):
        votes = verifier.candidates("direction")
        enough = LABELLED if any(vote.value == side and vote.weight >= PLAIN for vote in votes) else PLAIN
        verifier.reject(
            "direction", "not-the-side-owed", lambda vote: vote.value != side and vote.weight < enough
        )
        if not votes and not hearing.forms and adds_up(hearing.chosen):
            claimed = pointer_of(hearing.chosen["claimed_amount"])
            inferred = replace(
                claimed, proposer="arithmetic", rule="side-owed", weight=PLAIN, readings=(side,)
            )
            hearing.hear([replace(inferred, field="direction")])
    hearing.settle("direction")


def _settle_currency(hearing: Hearing) -> None:
    """That of the figures that were taken, or else the only one in the text."""
    figures = [pointer_of(hearing.chosen[field]) for field in _MONEY if field in hearing.chosen]
    pointers = [replace(pointer, readings=(pointer.currency,)) for pointer in figures if pointer.currency]
    pointers = pointers or [pointer for voice in hearing.voices for pointer in event.currencies(voice)]
    hearing.hear(replace(pointer, field="currency", rule="unit", weight=PLAIN) for pointer in pointers)
    hearing.settle("currency")


def _settle_banks(hearing: Hearing) -> None:
    """In "pay A for the account of B", A is the intermediary, though no word says so."""
    hearing.settle("beneficiary_bic")
    if (final := hearing.chosen.get("beneficiary_bic")) and final.proposal.rule == "beneficiary":
        for candidate in hearing.verifier.candidates("beneficiary_bic"):
            pointer, last = pointer_of(candidate), pointer_of(final)
            is_on_the_way = pointer.age == last.age and (pointer.start or 0) < (last.start or 0)
            if is_on_the_way and "beside_iban" in pointer.traits and candidate.value[:4] != final.value[:4]:
                hearing.hear([replace(pointer, field="intermediary_bic", rule="on-the-way", weight=EVEN + 1)])
    if final:
        hearing.verifier.reject(
            "intermediary_bic",
            "set-aside",
            lambda candidate: candidate.proposal.proposer != "form" and candidate.value == final.value,
        )
    hearing.settle("intermediary_bic")


def _sightings(hearing: Hearing) -> Iterator[Sighting]:
    """A second ISIN or IBAN may be a second claim, or a new account. The books may know the other values."""
    for voice in (voice for voice in hearing.voices if voice.age not in hearing.forms):
        for weighed in voice.weighed:
            mention = weighed.mention
            reason = _why_unplaced(voice, weighed)
            words, where = voice.passage.text[mention.start : mention.end], voice.passage.where(mention.start)
            yield from (Sighting(reading, words, where, reason) for reading in mention.readings)


def _why_unplaced(voice: Voice, weighed: Weighed) -> str | None:
    if not voice.is_claimants:
        return "another-author"
    if weighed.is_set_aside:
        return "superseded" if weighed.clue == "former" else "set-aside"
    return None if weighed.mention.shape in (Shape.ISIN, Shape.IBAN) and not voice.age else "no-role"


def _findings_on_labels(hearing: Hearing) -> Iterator[Finding]:
    """Those of the newest form, unless something else has since given the field its value.

    In a loose list only an illegible value counts: it is not missing, and must not be asked for as if it were.
    """
    if hearing.forms:
        age = min(hearing.forms)
        for finding in hearing.forms[age].findings:
            chosen = hearing.chosen.get(finding.field or "")
            if chosen is None or (chosen.proposal.proposer == "form" and pointer_of(chosen).age == age):
                yield finding
    elif filled := hearing.voices[0].form:
        explained = {*hearing.chosen, *(finding.field for finding in hearing.verifier.findings)}
        yield from (finding for finding in filled.illegible() if finding.field in DECISIVE - explained)


def _remarks(hearing: Hearing) -> Iterator[Finding]:
    """What a person should know about a value that took more than its own words."""
    pointers = {field: pointer_of(candidate) for field, candidate in hearing.chosen.items()}
    if any("month_first" in pointer.traits for pointer in pointers.values()):
        yield warning("month-first")
    for field, pointer in pointers.items():
        if pointer.rule == "side-owed":
            yield warning("side-from-sum", field=field)
        elif "derived" in pointer.traits:
            yield info(
                "settled-by-arithmetic", field=field, text=pointer.words, value=hearing.chosen[field].value
            )
