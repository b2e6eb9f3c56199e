"""A leg's ratio and net asset values, checked against each other. The values never stand in for the ratio."""

from dataclasses import replace
from itertools import product

from bot.readers.letter.settling import proposal
from bot.readers.letter.terms.arithmetic import agree, values_giving
from bot.readers.letter.terms.figures import Figure
from bot.readers.verifier import Verifier
from bot.rules.findings import warning

_AT_ODDS = "does-not-give-the-ratio"
_MOST_READINGS = 8


def keep_those_that_agree(verifier: Verifier, leg: str) -> None:
    """Where some ratio is the quotient of two of the values, the other figures are not this class's."""
    fields = _fields(leg)
    readings = product(*(verifier.candidates(field)[:_MOST_READINGS] for field in fields))
    trios = (trio for trio in readings if agree(*(candidate.value for candidate in trio)))
    if agreeing := {candidate for trio in trios for candidate in trio}:
        for field in fields:
            verifier.reject(field, _AT_ODDS, lambda candidate: candidate not in agreeing)


def find_the_values(verifier: Verifier, leg: str, figures: list[Figure]) -> None:
    """The only two figures of the letter that give the ratio are the values, whatever it calls them."""
    ratio, *navs = _fields(leg)
    for field, figure in zip(navs, values_giving(verifier.values[ratio], figures) or (), strict=False):
        _impose(verifier, field, figure)


def check_the_ratio(verifier: Verifier, leg: str) -> None:
    """Report a ratio that does not follow from its values. One that is upside down is left empty, with them."""
    fields = _fields(leg)
    ratio, old_nav, new_nav = map(verifier.values.get, fields)
    if not (ratio and old_nav and new_nav):
        return
    if agree(ratio, old_nav - verifier.values.get(f"{leg}.price", 0), new_nav):
        return
    if not agree(1 / ratio, old_nav, new_nav):
        figures = {"ratio": ratio, "old_nav": old_nav, "new_nav": new_nav}
        verifier.findings.append(warning("ratio-against-navs", field=fields[0], **figures))
        return
    # It may as well be that each value went to the other fund.
    for field, readings in zip(
        fields, ([ratio, 1 / ratio], [old_nav, new_nav], [new_nav, old_nav]), strict=True
    ):
        verifier.leave_empty(field, warning("ambiguous-value", field=field, readings=readings))
    verifier.values.pop(f"{leg}.indicative", None)
    verifier.evidence.pop(f"{leg}.indicative", None)


def _impose(verifier: Verifier, field: str, figure: Figure) -> None:
    (value,) = figure.values
    verifier.reject(field, _AT_ODDS, lambda rival: rival.value != value)
    found = proposal(field, value, figure.words, figure.passage, "gives the ratio")
    verifier.hear([replace(found, proposer="arithmetic")])


def _fields(leg: str) -> list[str]:
    return [f"{leg}.{term}" for term in ("ratio", "old_nav", "new_nav")]
