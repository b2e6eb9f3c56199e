"""How well folders of labelled documents are read: `python -m benchmarks.accuracy [-v] FOLDER...`.

Each folder has a labels.jsonl, a line a file: {"file", "expect": {"kind", "fields", "result"}, "errors"}.
A value is right, missed (left empty) or wrong. A wrong one is `flagged` if a finding names its field, or the
document has an error, and is wrong all the same. An empty answer to an empty label earns nothing. A document is
whole when all its values are right. The share classes of a letter's several events are scored together.
"""

import argparse
import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import zip_longest
from pathlib import Path
from typing import Any

from bot.plain import plain
from bot.readers import read
from bot.readers.document import Document, Kind
from bot.rules.business_days import TARGET
from bot.rules.findings import Severity
from bot.rules.forms import Notice
from bot.rules.review import review

_COMPARED_AS_TEXT = ("account", "reference", "coaf")


@dataclass(frozen=True)
class Verdict:
    file: str
    outcome: str
    detail: str


def judge_folder(folder: Path) -> Iterator[Verdict]:
    for line in (folder / "labels.jsonl").read_text().splitlines():
        label = json.loads(line)
        documents = read((folder / label["file"]).read_bytes(), label["file"]).documents
        found = [one for one in documents if one.fields] or documents[-1:]
        if isinstance(label["expect"], dict):
            found = _as_one_notice(found)
        wanted = label["expect"] if isinstance(label["expect"], list) else [label["expect"]]
        for expected, document in zip_longest(wanted, found):
            for outcome, detail in _judge(expected, document, label.get("errors")):
                yield Verdict(label["file"], outcome, detail)


def _as_one_notice(documents: list[Document]) -> list[Document]:
    notices = [document.fields for document in documents if isinstance(document.fields, Notice)]
    if len(notices) < len(documents):
        return documents
    legs = tuple(leg for notice in notices for leg in notice.legs)
    return [replace(documents[0], fields=replace(notices[0], legs=legs))]


def _judge(expected: Any, document: Document | None, errors: list[str] | None) -> Iterator[tuple[str, str]]:
    if expected is None:
        yield "silent", "one document too many"
        return
    document = document or Document(Kind.OTHER, "")
    reviewed = review(document.fields, document.findings, TARGET)
    raised = {one.code for one in reviewed.findings if one.severity is Severity.ERROR}
    doubted = {
        (one.field or "").rpartition(".")[2] for one in reviewed.findings if one.severity is not Severity.INFO
    }
    answer = {"kind": document.kind.value, "fields": plain(document.fields), "result": reviewed.result}
    if document.fields is None and expected["kind"] != document.kind:
        answer["kind"] = None
    for path, want, got in _pairs(expected, answer, ""):
        if want is None and got is None:
            continue
        is_flagged = raised or path.rpartition(".")[2] in doubted
        outcome = (
            "right"
            if _same(path, want, got)
            else "missed"
            if got is None
            else "flagged"
            if is_flagged
            else "silent"
        )
        yield outcome, f"{path}: expected {want!r}, got {got!r}"
    if errors is not None:
        holds = raised >= set(errors) if errors else not raised
        yield (
            "right" if holds else "flagged" if raised else "silent",
            f"errors: expected {errors}, got {sorted(raised)}",
        )


def _pairs(want: Any, got: Any, path: str) -> Iterator[tuple[str, Any, Any]]:
    if isinstance(want, dict):
        for name, value in want.items():
            yield from _pairs(value, (got or {}).get(name), f"{path}.{name}")
    elif isinstance(want, list):
        legs = {leg["old_isin"]: leg for leg in got or ()}
        for leg in want:
            yield from _pairs(leg, legs.pop(leg.get("old_isin"), None), f"{path}.{leg.get('old_isin')}")
        yield from ((f"{path}.{isin}.old_isin", None, isin) for isin in legs)
    else:
        yield path, want, got


def _same(path: str, want: Any, got: Any) -> bool:
    if want == got or path.endswith(_COMPARED_AS_TEXT):
        return bool(want == got)
    try:
        return Fraction(str(want)) == Fraction(str(got))
    except (ValueError, ZeroDivisionError):
        return False


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("-v", "--verbose", action="store_true", help="list each value that is not right")
    options = parser.parse_args()
    for folder in options.folders:
        verdicts = list(judge_folder(folder))
        for verdict in verdicts:
            if options.verbose and verdict.outcome != "right":
                print(f"  {verdict.outcome}: {verdict.file} {verdict.detail}")
        counts = Counter(verdict.outcome for verdict in verdicts)
        files = {verdict.file for verdict in verdicts}
        whole = files - {verdict.file for verdict in verdicts if verdict.outcome != "right"}
        print(
            f"{folder.name}: {len(whole)} of {len(files)} documents whole; {len(verdicts)} values: "
            f"{counts['right']} right ({counts['right'] / len(verdicts):.0%}), {counts['missed']} missed, "
            f"{counts['flagged'] + counts['silent']} wrong ({counts['silent']} in silence)"
        )


if __name__ == "__main__":
    main()
