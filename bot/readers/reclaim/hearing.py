"""One claim before the verifier: who has a say on which field, and how a field is settled."""

from collections.abc import Iterable, Sequence

from bot.readers.reclaim.joint import Group, choose_together
from bot.readers.reclaim.pointers import EVEN, PLAIN, Pointer, pointer_of
from bot.readers.reclaim.prose.mentions import Mention
from bot.readers.reclaim.prose.roles import TOPIC_OF
from bot.readers.reclaim.voices import Voice
from bot.readers.verifier import Candidate, Report, Verifier
from bot.rules.findings import error, warning
from bot.rules.reclaim import REQUIRED

# A doubt about one of these stops the claim.
DECISIVE = {*REQUIRED, "trade_amount", "currency", "opt_out"}
MARGIN = 2

# Nobody but the claimant says who it is, on which side, and where and when to pay.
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
_TOPIC_OF_FIELD = {
    "quantity": "trade",
    "trade_amount": "trade",
    "trade_reference": "trade",
    "event_price": "event",
    "claimed_amount": "demand",
    "iban": "demand",
}
_ANY_MARGIN = 100
# A line of a list, or a cell, keeps company with those that are this near.
_IN_A_LIST = 120


class Hearing:
    """`chosen` has the candidate that won each settled field. `outdated` has the age at which one was corrected."""

    def __init__(self, voices: Sequence[Voice]) -> None:
        self.voices = voices
        # A claim's proposers give their readings, so there is no text to search or parse.
        self.verifier = Verifier("", lambda *_: ())
        self.forms = {voice.age: voice.form for voice in voices if voice.form and voice.form.is_a_form}
        self.chosen: dict[str, Candidate] = {}
        self.outdated: dict[str, int] = {}

    def hear(self, pointers: Iterable[Pointer]) -> None:
        """Pass on to the verifier those that have a say."""
        self.verifier.hear(pointer for pointer in pointers if self._has_a_say(pointer))

    def settle(self, field: str) -> None:
        """A field that bears on no other."""
        self.verifier.reject(field, "too-weak", lambda candidate: candidate.weight <= EVEN)
        self.put_newest_first(field)
        self._keep(field, MARGIN)

    def settle_together(self, group: Group) -> None:
        """Fields whose values must fit one another."""
        contested = choose_together(self.verifier, group)
        for field in group.fields:
            self._keep(field, _ANY_MARGIN)
            if field in contested and field in self.chosen:
                self.leave_empty(field, "unclear-value")

    def leave_empty(self, field: str, code: str, **details: object) -> None:
        """Take back a settled value, with a finding that quotes it."""
        words = self.chosen.pop(field).proposal.words
        self.verifier.leave_empty(field, report_on(field)(code, field=field, text=words, **details))

    def put_newest_first(self, field: str, enough: int = EVEN + 2) -> None:
        """What a message states with `enough` weight outranks what an older one does. So does what it takes back."""
        self.verifier.reject(field, "superseded", self._is_taken_back)
        candidates = self.verifier.candidates(field)
        firm = [candidate for candidate in candidates if candidate.weight >= enough or _is_proved(candidate)]
        newest = min((pointer_of(candidate).age for candidate in firm), default=len(self.voices))
        current = {candidate.value for candidate in candidates if pointer_of(candidate).age <= newest}
        if any(candidate.value not in current for candidate in firm):
            self.outdated[field] = newest
        self.verifier.reject(field, "superseded", lambda candidate: candidate.value not in current)

    def company(self, voice: Voice, mention: Mention) -> set[str]:
        """The topics of a mention's sentence, by its concepts and by the values already settled that it holds."""
        start, end = voice.passage.sentence(mention.start)
        reach = _IN_A_LIST if end - start < _IN_A_LIST // 2 else 0
        beside = {
            reading
            for other in voice.mentions
            if start - reach <= other.start < end + reach
            for reading in other.readings
        }
        settled = {
            topic for field, topic in _TOPIC_OF_FIELD.items() if self.verifier.values.get(field) in beside
        }
        return settled | {
            TOPIC_OF[hit.label] for hit in voice.passage.concepts_in(start, end) if hit.label in TOPIC_OF
        }

    def _keep(self, field: str, margin: int) -> None:
        if self.verifier.settle(field, margin=margin, report=report_on(field)) is not None:
            self.chosen[field] = self.verifier.leaders(field)[0]

    def _has_a_say(self, pointer: Pointer) -> bool:
        """A form's label has the last word on its field, over the sentences around it and all that is older."""
        if pointer.field in _CLAIMANTS_OWN and not self.voices[pointer.age].is_claimants:
            return False
        deciding = [age for age, filled in self.forms.items() if pointer.field in filled.decided]
        if pointer.proposer == "form":
            return all(age >= pointer.age for age in deciding)
        if pointer.field in _NAMES:
            return not deciding
        return all(age > pointer.age for age in deciding) and (
            pointer.age not in self.forms or pointer.weight >= PLAIN
        )

    def _is_taken_back(self, candidate: Candidate) -> bool:
        """As "1,485" is by a newer message that says "instead of 1,485"."""
        pointer = pointer_of(candidate)
        newer = [voice for voice in self.voices[: pointer.age] if candidate.value in voice.taken_back]
        if newer:
            self.outdated[pointer.field] = newer[0].age
        return bool(newer)


def _is_proved(candidate: Candidate) -> bool:
    """By the sum, which cannot tell a quantity from a price: for those, the words must not be against it."""
    is_a_factor = candidate.proposal.field in ("quantity", "event_price")
    return candidate.proposal.rule == "adds-up" and (candidate.weight > 1 or not is_a_factor)


def report_on(field: str) -> Report:
    """How grave a doubt about the field is."""
    return error if field in DECISIVE else warning
