"""How likely a value must be before a letter is taken to state it. The figures are scores, as in `scoring`."""

from collections.abc import Hashable
from typing import Any

from bot.readers.letter.scoring import PROPOSER
from bot.readers.letter.text.passage import Passage
from bot.readers.proposals import Proposal
from bot.readers.verifier import Verifier
from bot.rules.findings import info, warning

WORTH_SHOWING = -300
"""Less likely proposals would only clutter an explanation."""
PLAUSIBLE = -70
"""From here a value that is not taken is reported."""
LIKELY = 100
"""From here a value is taken, if it leads every rival by `LEAD`."""
LEAD = 150
STATED = 500
"""The weight of what a rule reads with no rival in sight."""

# A doubt on another field holds nothing up, and a warning there would teach people to ignore warnings.
_MAIN_FIELDS = frozenset(
    {"event_type", "payment_date", "last_trading_date", "old_isin", "new_isin", "ratio", "price"}
)


def proposal(
    field: str, value: Hashable, words: str, passage: Passage, rule: str, weight: int = STATED
) -> Proposal:
    """What the letter's wording proposes. Its value may rest on more than its own words."""
    return Proposal(
        field=field,
        words=words,
        evidence=passage.evidence,
        proposer=PROPOSER,
        rule=rule,
        weight=weight,
        readings=(value,),
    )


def settle(verifier: Verifier, field: str, lead: int = LEAD) -> Any:
    """The field's value, if one is likely and well ahead. Otherwise None, with a finding if any was plausible."""
    if all(candidate.weight < PLAUSIBLE for candidate in verifier.candidates(field)):
        verifier.reject(field, "unlikely", lambda _: True)
    is_probable = any(candidate.weight >= 0 for candidate in verifier.candidates(field))
    report = warning if is_probable and field.rpartition(".")[2] in _MAIN_FIELDS else info
    return verifier.settle(field, margin=lead, floor=LIKELY, report=report)
