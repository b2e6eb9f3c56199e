"""Cross-validation: `python -m training.validation [-v]` reads each labelled letter with weights learnt without it.

It shows in minutes what a new clue or threshold is worth. It flatters the reader, whose vocabulary was written
with these letters in sight: the published figures come from `benchmarks/unseen/`.
"""

import argparse
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple
from unittest.mock import patch

from bot.plain import plain
from bot.readers.document import Kind
from bot.readers.letter import scoring
from bot.readers.letter.dates.timetable import FIELDS
from bot.readers.letter.terms.statements import Term
from bot.readers.parts import read_part
from training.__main__ import questions_of
from training.examples import Example, Json, examples
from training.fitting import fit

_FOLDS = 4


class Verdict(NamedTuple):
    outcome: str
    field: str
    expected: object
    given: object


def held_out(labelled: list[Example]) -> Iterator[tuple[Example, list[Verdict]]]:
    """Each example, judged under the weights of the folds that it is not in."""
    questions = questions_of(labelled)
    for fold in range(_FOLDS):
        weights = {
            scorer: fit([question for question in own if _fold(question.letter) != fold])
            for scorer, own in questions.items()
        }
        with patch.object(scoring, "_load", weights.get):
            yield from ((example, judge(example)) for example in labelled if _fold(example.source) == fold)


def judge(example: Example) -> list[Verdict]:
    choice = read_part(example.part, example.context, {})
    notices = [plain(document.fields) for document in choice.documents if document.kind is Kind.NOTICE]
    if not (notices and example.notices):
        outcome = "missed" if choice.unsure else "wrong" if notices or example.notices else "right"
        return [Verdict(outcome, "kind", bool(example.notices), bool(notices))]
    pairs = list(_values(example, notices))
    return [
        Verdict(_outcome(expected, given), field, expected, given)
        for field, expected, given in pairs
        if (expected, given) != (None, None) and field not in example.unsure
    ]


def _values(example: Example, notices: list[Json]) -> Iterator[tuple[str, object, object]]:
    legs = {leg["old_isin"]: (leg, notice) for notice in notices for leg in notice["legs"]}
    for expected in example.notices:
        first = next((leg.get("old_isin") for leg in expected.get("legs", ())), None)
        notice = legs[first][1] if first in legs else notices[0]
        yield from ((field, expected.get(field), notice[field]) for field in ("event_type", *FIELDS))
        yield "status", expected.get("status", "active"), notice["status"]
    for leg in example.legs if "isins" not in example.unsure else ():
        given: Json = legs.pop(leg.get("old_isin"), ({},))[0]
        yield from ((field, leg.get(field), given.get(field)) for field in ("old_isin", "new_isin", *Term))
        if "indicative" in leg:
            yield "indicative", leg["indicative"], given.get("indicative")
    yield from (("old_isin", None, isin or "none") for isin in legs if "isins" not in example.unsure)


def _outcome(expected: object, given: object) -> str:
    if given is None:
        return "missed"
    try:
        return "right" if expected == given or Fraction(str(expected)) == Fraction(str(given)) else "wrong"
    except ValueError:
        return "wrong"


def _fold(source: str) -> int:
    return zlib.crc32(source.encode()) % _FOLDS


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-v", "--verbose", action="store_true", help="list each value that is not right")
    verbose = parser.parse_args().verbose
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for example, verdicts in held_out(list(examples())):
        for verdict in verdicts:
            for heading in (f"field {verdict.field}", f"group {example.group.partition('-')[0]}", "total"):
                counts[heading][verdict.outcome] += 1
            if verbose and verdict.outcome != "right":
                print(" ", example.group, example.name, *verdict, sep=" | ")
    for heading, count in sorted(counts.items()):
        print(f"{heading:26}", *(f"{count[outcome]:6} {outcome}" for outcome in ("right", "missed", "wrong")))


if __name__ == "__main__":
    main()
