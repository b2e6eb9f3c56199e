"""One claim before the verifier: every proposer is heard, the cross-checks are made, and each field is settled."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from bot.readers.document import Document, Kind
from bot.readers.reclaim import date_order
from bot.readers.reclaim.arithmetic import Arithmetic, adds_up, gap
from bot.readers.reclaim.figures import FIGURES
from bot.readers.reclaim.joint import Assignment, choose_together
from bot.readers.reclaim.labels import Filled
from bot.readers.reclaim.names import telling_words
from bot.readers.reclaim.pointers import EVEN, LABELLED, PLAIN, Pointer, pointer_of
from bot.readers.reclaim.prose import event
from bot.readers.reclaim.prose.mentions import Shape
from bot.readers.reclaim.prose.parties import Parties
from bot.readers.reclaim.prose.side import sides
from bot.readers.reclaim.voices import Voice
from bot.readers.verifier import Candidate, Report, Sighting, Verifier
from bot.rules.findings import Finding, error, info, warning
from bot.rules.forms import Direction, Reclaim
from bot.rules.reclaim import REQUIRED

_FIELDS = tuple(field for field in vars(Reclaim()) if field != "price_in_percent")
# A doubt about one of these stops the claim.
_DECISIVE = {*REQUIRED, "trade_amount", "currency", "opt_out"}
# Nobody but the claimant says who it is, on which side, and where to pay.
_CLAIMANTS_OWN = {
    "requestor",
    "counterparty",
    "direction",
    "iban",
    "beneficiary_bic",
    "intermediary_bic",
    "value_date",
}
_NAMES = {"requestor", "counterparty", "security_name"}
_MARGIN = 2
_ANY_MARGIN = 100
_OUT_OF_ORDER = -5


def hear_claim(voices: Sequence[Voice], part: str) -> Document:
    """The claim that these messages make between them."""
    return _Hearing(voices).document(part)


def hear_form(filled: Filled, part: str, requestors: Iterable[Pointer]) -> Document:
    """One of several claims in a message, whose sentences cannot be told to be about it."""
    verifier = Verifier("", lambda *_: ())
    verifier.hear(filled.proposals(age=0))
    if "requestor" not in filled.form.labelled:
        verifier.hear(pointer for pointer in requestors if pointer.weight > EVEN)
    for field in _FIELDS:
        verifier.settle(field, margin=_MARGIN, report=_report(field))
    claim = replace(filled.claim, **verifier.values)
    return Document(
        Kind.RECLAIM,
        part,
        claim,
        verifier.evidence,
        filled.findings + verifier.findings,
        rulings=verifier.rulings,
    )


class _Hearing:
    def __init__(self, voices: Sequence[Voice]) -> None:
        self._voices = voices
        self._verifier = Verifier("", lambda *_: ())
        self._forms = {voice.age: voice.form for voice in voices if voice.form and voice.form.is_a_form}
        self._parties = Parties(voices)
        self._arithmetic = Arithmetic(voices)
        self._outdated: dict[str, int] = {}
        self._chosen: dict[str, Candidate] = {}

    def document(self, part: str) -> Document:
        for voice in self._voices:
            self._hear(voice.form.proposals(voice.age) if voice.form else ())
            self._hear(voice.by_their_roles())
            for propose in (event.event_types, event.security_names, event.opt_outs):
                self._hear(propose(voice))
        self._settle_figures()
        self._settle_dates()
        self._settle_parties()
        self._settle_side()
        self._settle_currency()
        for field in _FIELDS:
            if field not in (*FIGURES, *date_order.IN_ORDER, "requestor", "direction", "currency"):
                self._settle_alone(field)
        self._account_for_the_rest()
        price = self._chosen.get("event_price")
        claim = Reclaim(
            **self._verifier.values, price_in_percent=bool(price and pointer_of(price).is_percent)
        )
        findings = [
            *self._findings_on_forms(),
            *self._findings_on_a_list(),
            *self._verifier.findings,
            *self._remarks(),
        ]
        return Document(
            Kind.RECLAIM, part, claim, self._verifier.evidence, findings, rulings=self._verifier.rulings
        )

    def _hear(self, pointers: Iterable[Pointer]) -> None:
        self._verifier.hear(pointer for pointer in pointers if self._has_a_say(pointer))

    def _has_a_say(self, pointer: Pointer) -> bool:
        """A form's label has the last word on its field, over the sentences around it and all that is older."""
        if pointer.field in _CLAIMANTS_OWN and not self._voices[pointer.age].is_claimants:
            return False
        is_prose = pointer.proposer != "form"
        for age, filled in self._forms.items():
            if pointer.field in filled.decided and (
                age < pointer.age or (is_prose and (age == pointer.age or pointer.field in _NAMES))
            ):
                return False
        return (
            not (is_prose and pointer.age in self._forms)
            or pointer.weight >= PLAIN
            or pointer.field in _NAMES
        )

    def _put_newest_first(self, field: str) -> None:
        """What a message plainly states outranks whatever an older one does, and so does what it takes back."""
        self._verifier.reject(field, "superseded", self._is_taken_back)
        candidates = self._verifier.candidates(field)
        firm = [
            candidate
            for candidate in candidates
            if candidate.weight >= PLAIN or candidate.proposal.proposer == "arithmetic"
        ]
        newest = min((pointer_of(candidate).age for candidate in firm), default=len(self._voices))
        current = {candidate.value for candidate in candidates if pointer_of(candidate).age <= newest}
        if any(candidate.value not in current for candidate in firm):
            self._outdated[field] = newest
        self._verifier.reject(field, "superseded", lambda candidate: candidate.value not in current)

    def _is_taken_back(self, candidate: Candidate) -> bool:
        """As "1,485" is by a newer message that says "instead of 1,485"."""
        pointer = pointer_of(candidate)
        newer = [voice for voice in self._voices[: pointer.age] if candidate.value in voice.taken_back]
        if newer:
            self._outdated[pointer.field] = newer[0].age
        return bool(newer)

    def _settle(self, field: str, margin: int) -> None:
        if self._verifier.settle(field, margin=margin, report=_report(field)) is not None:
            self._chosen[field] = self._verifier.leaders(field)[0]

    def _settle_alone(self, field: str) -> None:
        self._verifier.reject(field, "too-weak", lambda candidate: candidate.weight <= EVEN)
        self._put_newest_first(field)
        self._settle(field, _MARGIN)

    def _settle_together(self, fields: Sequence[str], contested: set[str]) -> None:
        for field in fields:
            self._settle(field, _ANY_MARGIN)
            if field in contested and field in self._chosen:
                self._leave_empty(field, "unclear-value")

    def _leave_empty(self, field: str, code: str) -> None:
        words = self._chosen.pop(field).proposal.words
        self._verifier.leave_empty(field, _report(field)(code, field=field, text=words))

    def _settle_figures(self) -> None:
        self._hear(self._arithmetic.proposals())
        for field in FIGURES:
            self._put_newest_first(field)
        demands = self._verifier.leaders("claimed_amount")
        contested = choose_together(self._verifier, FIGURES, self._arithmetic.harmony, "does-not-add-up")
        self._settle_together(FIGURES, contested)
        self._doubt_a_sum_that_is_not_the_one_asked(demands)
        if not adds_up(self._chosen):
            self._drop_stale_figures()

    def _doubt_a_sum_that_is_not_the_one_asked(self, demands: list[Candidate]) -> None:
        """The figure that adds up must not hide a different one that the sender asks for more plainly."""
        claimed = self._chosen.get("claimed_amount")
        taken = {candidate.value for candidate in self._chosen.values()}
        for rival in demands:
            is_plainer = claimed and rival.weight > max(claimed.weight, PLAIN) and rival.value not in taken
            if claimed and is_plainer and pointer_of(rival).age <= pointer_of(claimed).age:
                readings = [self._chosen.pop("claimed_amount").value, rival.value]
                doubt = error("ambiguous-value", field="claimed_amount", readings=readings)
                self._verifier.leave_empty("claimed_amount", doubt)
                return

    def _drop_stale_figures(self) -> None:
        """A quoted amount does not outlive a correction of the figures that it came from."""
        for field, sources in (("trade_amount", ["quantity"]), ("claimed_amount", FIGURES[:3])):
            corrected = [self._outdated[source] for source in sources if source in self._outdated]
            ages = [pointer_of(candidate).age for candidate in self._verifier.candidates(field)]
            if field in self._chosen and corrected and min(ages) > min(corrected):
                self._leave_empty(field, "outdated-value")

    def _settle_dates(self) -> None:
        def harmony(days: Assignment) -> int:
            return _OUT_OF_ORDER * date_order.pairs_out_of_order({field: days[field].value for field in days})

        for field in date_order.IN_ORDER:
            self._put_newest_first(field)
        contested = choose_together(self._verifier, date_order.IN_ORDER, harmony, "out-of-order")
        self._settle_together(date_order.IN_ORDER, contested)

    def _settle_parties(self) -> None:
        self._hear(
            replace(pointer, weight=min(pointer.weight, LABELLED - _MARGIN))
            for pointer in self._parties.requestors()
        )
        self._settle_alone("requestor")
        if not self._forms and (requestor := self._verifier.values.get("requestor")):
            self._hear(self._parties.addressees(requestor))

    def _settle_side(self) -> None:
        """The sum shows which side is owed. That decides between votes, but overrules no plain statement."""
        requestor = self._verifier.values.get("requestor", "")
        ours, theirs = telling_words(requestor)[:1], self._parties.words_for_the_other_side(requestor)
        for voice in self._voices:
            self._hear(sides(voice, ours, theirs))
        if "trade_amount" in self._chosen and (owed := gap(self._chosen)):
            claimant = Direction.DELIVERY if owed > 0 else Direction.RECEIPT
            is_said = any(
                vote.value == claimant and vote.weight >= PLAIN
                for vote in self._verifier.candidates("direction")
            )
            plain = LABELLED if is_said else PLAIN
            self._verifier.reject(
                "direction", "not-the-side-owed", lambda vote: vote.value != claimant and vote.weight < plain
            )
        self._settle_alone("direction")

    def _settle_currency(self) -> None:
        """That of the figures that were taken, or else the only one in the text."""
        figures = [pointer_of(self._chosen[field]) for field in FIGURES[1:] if field in self._chosen]
        pointers = [replace(pointer, readings=(pointer.currency,)) for pointer in figures if pointer.currency]
        pointers = pointers or [pointer for voice in self._voices for pointer in event.currencies(voice)]
        self._hear(replace(pointer, field="currency", rule="unit", weight=PLAIN) for pointer in pointers)
        self._settle_alone("currency")

    def _account_for_the_rest(self) -> None:
        """A second ISIN or IBAN may be a second claim, or a new account. The books may know the other values."""
        newest_form = min(self._forms, default=None)
        sightings = [
            Sighting(
                reading,
                voice.passage.text[mention.start : mention.end],
                voice.passage.evidence(mention.start, mention.end).where,
                None
                if mention.shape in (Shape.ISIN, Shape.IBAN) and not voice.age and newest_form != 0
                else "no-role",
            )
            for voice in self._voices
            for mention in voice.mentions
            for reading in mention.readings
            if mention.shape is not Shape.BOND and voice.age not in self._forms
        ]
        self._verifier.account_for(sightings, "unplaced-identifiers")

    def _findings_on_forms(self) -> Iterator[Finding]:
        """Those of the newest form, unless something else has since given the field its value."""
        for age in sorted(self._forms)[:1]:
            for finding in self._forms[age].findings:
                chosen = self._chosen.get(finding.field or "")
                if chosen is None or (chosen.proposal.proposer == "form" and pointer_of(chosen).age == age):
                    yield finding

    def _findings_on_a_list(self) -> Iterator[Finding]:
        """A value that is there and cannot be read is not missing, and must not be asked for as if it were."""
        explained = {*self._chosen, *(finding.field for finding in self._verifier.findings)}
        if not self._forms and (filled := self._voices[0].form):
            yield from (finding for finding in filled.illegible() if finding.field in _DECISIVE - explained)

    def _remarks(self) -> Iterator[Finding]:
        pointers = {field: pointer_of(candidate) for field, candidate in self._chosen.items()}
        if any("month_first" in pointer.traits for pointer in pointers.values()):
            yield warning("month-first")
        for field, pointer in pointers.items():
            if "derived" in pointer.traits:
                yield info(
                    "settled-by-arithmetic", field=field, text=pointer.words, value=self._chosen[field].value
                )


def _report(field: str) -> Report:
    return error if field in _DECISIVE else warning
