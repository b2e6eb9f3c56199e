"""The one place where a proposal becomes a value.

It parses the words that proposers point at, lets a kind's cross-checks strike some out, settles the rivals that
remain, and accounts for what no field took. So a miss is visible, whoever proposed.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from bot.readers.proposals import Evidence, Outcome, Proposal, Ruling
from bot.rules.findings import Finding, warning

Parser = Callable[[str, str], Sequence[Hashable]]
"""Every value that some words can have in a field: none if they do not fit it, two if they are ambiguous."""

Report = Callable[..., Finding]

_MOST_LISTED = 10
_LONGEST_QUOTE = 200


@dataclass(eq=False)
class Candidate:
    """One reading of one proposal. It is in the running until it has an `outcome`."""

    value: Any
    proposal: Proposal
    outcome: Outcome | None = None
    reason: str | None = None

    @property
    def weight(self) -> int:
        return self.proposal.weight


@dataclass(frozen=True)
class Sighting:
    """An ISIN or a date in the document. `reason` says why it needs no field, if that is known."""

    value: Hashable
    words: str
    where: str
    reason: str | None = None


class Verifier:
    """Judges the proposals for one document, and keeps the values, their evidence and the findings."""

    def __init__(self, text: str, parse: Parser) -> None:
        self.values: dict[str, Any] = {}
        self.evidence: dict[str, Evidence] = {}
        self.findings: list[Finding] = []
        self._text = text
        self._parse = parse
        self._candidates: defaultdict[str, list[Candidate]] = defaultdict(list)
        self._accounts: list[Ruling] = []

    def hear(self, proposals: Iterable[Proposal]) -> None:
        """Parse the proposals. Words that the document lacks, or that give no value, are rejected at once."""
        for proposal in proposals:
            self._candidates[proposal.field] += self._read(proposal)

    def candidates(self, field: str) -> list[Candidate]:
        """Those that nothing has struck out."""
        return [
            candidate for candidate in self._candidates[field] if candidate.outcome is not Outcome.REJECTED
        ]

    def leaders(self, field: str, margin: int = 1) -> list[Candidate]:
        """The best candidate for each value that is less than `margin` behind the heaviest."""
        ranked = sorted(self.candidates(field), key=lambda candidate: -candidate.weight)
        best: dict[Hashable, Candidate] = {}
        for candidate in ranked:
            if candidate.weight > ranked[0].weight - margin:
                best.setdefault(candidate.value, candidate)
        return list(best.values())

    def reject(self, field: str, reason: str, fails: Callable[[Candidate], object]) -> None:
        """A cross-check: strike out the field's candidates that fail it."""
        for candidate in list(filter(fails, self.candidates(field))):
            candidate.outcome, candidate.reason = Outcome.REJECTED, reason

    def prefer(self, field: str, reason: str, fails: Callable[[Candidate], object]) -> None:
        """A cross-check that only chooses between leaders: it is set aside if they all fail it."""
        if not all(map(fails, self.leaders(field))):
            self.reject(field, reason, fails)

    def settle(
        self, field: str, *, margin: int = 1, floor: int | None = None, report: Report = warning
    ) -> Any:
        """The value that leads by `margin` and weighs `floor`. Short of that, `report` says why there is none."""
        leaders = self.leaders(field, margin)
        if len(leaders) == 1 and floor is not None and leaders[0].weight < floor:
            quote = leaders[0].proposal.evidence.text[:_LONGEST_QUOTE]
            self.leave_empty(
                field, report("uncertain-value", field=field, value=leaders[0].value, text=quote)
            )
        elif len(leaders) > 1:
            readings = [candidate.value for candidate in leaders[:_MOST_LISTED]]
            self.leave_empty(field, report("ambiguous-value", field=field, readings=readings))
        elif leaders:
            self.values[field], self.evidence[field] = leaders[0].value, leaders[0].proposal.evidence
            for candidate in self.candidates(field):
                agrees = candidate.value == leaders[0].value
                candidate.outcome = Outcome.ACCEPTED if agrees else Outcome.OUTWEIGHED
        return self.values.get(field)

    def leave_empty(self, field: str, finding: Finding) -> None:
        """Give the field no value, settled or not: the finding says what stood in the way."""
        self.values.pop(field, None)
        self.evidence.pop(field, None)
        self.findings.append(finding)
        for candidate in self.candidates(field):
            candidate.outcome, candidate.reason = Outcome.IN_DOUBT, finding.code

    def account_for(self, sightings: Iterable[Sighting], code: str, report: Report = warning) -> None:
        """List for a person, under `code`, what is neither in a field, nor in doubt there, nor explained."""
        shown = {
            *self.values.values(),
            *(one.value for one in self._all() if one.outcome is Outcome.IN_DOUBT),
        }
        left: dict[Hashable, Sighting] = {}
        for sighting in sightings:
            known = left.get(sighting.value)
            if sighting.value not in shown and not (known and (known.reason or not sighting.reason)):
                left[sighting.value] = sighting
        for sighting in left.values():
            outcome = Outcome.EXPLAINED if sighting.reason else Outcome.UNPLACED
            self._accounts.append(Ruling(outcome=outcome, **vars(sighting)))
        if unplaced := [sighting for sighting in left.values() if not sighting.reason][:_MOST_LISTED]:
            values, places = [one.value for one in unplaced], [one.where for one in unplaced]
            self.findings.append(report(code, values=values, places=places))

    @property
    def rulings(self) -> list[Ruling]:
        """What became of every proposal, and of every sighting that no field took."""
        return [*dict.fromkeys(map(_ruling, self._all())), *self._accounts]

    def _all(self) -> Iterator[Candidate]:
        return (candidate for candidates in self._candidates.values() for candidate in candidates)

    def _read(self, proposal: Proposal) -> list[Candidate]:
        readings: Sequence[Hashable] | None = proposal.readings
        if readings is None:
            if _squeezed(proposal.words) not in self._squeezed_text:
                return [Candidate(None, proposal, Outcome.REJECTED, "not-in-the-text")]
            readings = self._parse(proposal.field, proposal.words)
        candidates = [Candidate(value, proposal) for value in dict.fromkeys(readings)]
        return candidates or [Candidate(None, proposal, Outcome.REJECTED, "not-a-value")]

    @cached_property
    def _squeezed_text(self) -> str:
        return _squeezed(self._text)


def _squeezed(text: str) -> str:
    """Lines are wrapped and cells parted in many ways, so spacing does not count."""
    return "".join(text.split())


def _ruling(candidate: Candidate) -> Ruling:
    proposal = candidate.proposal
    return Ruling(
        outcome=candidate.outcome or Outcome.OUTWEIGHED,
        words=proposal.words,
        where=proposal.evidence.where,
        field=proposal.field,
        value=candidate.value,
        proposer=proposal.proposer,
        rule=proposal.rule,
        weight=proposal.weight,
        reason=candidate.reason,
    )
