"""The labelled letters that the weights are learnt from: `examples/`, and those of the tests."""

import json
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bot.files import unpack
from bot.files.content import Part
from bot.plain import plain
from bot.readers.context import Context

_HERE = Path(__file__).parent
_FIXTURES = _HERE.parent / "tests/fixtures"
_LETTER_TESTS = _HERE.parent / "tests/readers/letter"
# In a full letter, a label that is left out is one on which clerks could disagree.
_DEBATABLE = (
    "payment_date",
    "nav_date",
    "last_trading_date",
    "free_exit_until",
    "decimals",
    "old_nav",
    "new_nav",
    "record_date",
    "ex_date",
)
# A test that expects one of these leaves out a value that its letter does give, and would teach to ignore it.
_LEFT_EMPTY = frozenset({"ambiguous-value", "unplaced-isins", "incomplete-date"})
_EVERY_VALUE = frozenset({*_DEBATABLE, "isins", "ratio", "price", "indicative"})
_IMPORTANCE = {"cases": 4, "phrasings": 4, "plain": 4, "letters": 2}

Json = dict[str, Any]


@dataclass(frozen=True)
class Example:
    """`notices` is empty for a text that announces no event. A field is not stated, unless labelled or `unsure`."""

    group: str
    name: str
    part: Part
    context: Context
    notices: list[Json]
    unsure: frozenset[str] = frozenset()

    @property
    def source(self) -> str:
        """The phrasings of one group share a frame, and count as one letter."""
        return f"{self.group}/{self.name.partition(' ')[0]}"

    @property
    def importance(self) -> int:
        """The tests' own cases say one thing plainly, and letters at their real length are few."""
        return _IMPORTANCE.get(self.group.partition("-")[0], 1)

    @property
    def legs(self) -> list[Json]:
        return [leg for notice in self.notices for leg in notice.get("legs", ())]


def examples() -> Iterator[Example]:
    for path in sorted(_HERE.glob("examples/*.toml")):
        yield from _abridged(path)
    for pattern in ("blind/letters-*", "blind/notices-*", "blind/claims-*"):
        for folder in sorted(_FIXTURES.glob(pattern)):
            yield from _in_a_folder(folder)
    for path in sorted(_LETTER_TESTS.glob("notices/*.toml")):
        yield from _test_cases(path)
    yield from _phrasings(_LETTER_TESTS / "phrasings.toml")


def _abridged(path: Path) -> Iterator[Example]:
    for number, letter in enumerate(_toml(path)["letter"], 1):
        notices = [_completed(notice) for notice in plain(letter.get("notice", []))]
        unsure = frozenset(field for notice in notices for field in notice.get("unsure", ()))
        unsure |= (
            {"isins"}
            if any(notice["status"] == "cancelled" and not notice.get("legs") for notice in notices)
            else set()
        )
        context = Context(subject=letter.get("subject", ""), sent_on=letter.get("sent_on"))
        yield Example(path.stem, str(number), _typed(letter["text"]), context, notices, unsure)


def _in_a_folder(folder: Path) -> Iterator[Example]:
    for label in map(json.loads, (folder / "labels.jsonl").read_text(encoding="utf-8").splitlines()):
        notices = [_completed(label["expect"]["fields"])] if label["expect"]["kind"] == "notice" else []
        labelled = {field for notice in notices for one in (notice, *notice.get("legs", ())) for field in one}
        unsure = frozenset(_DEBATABLE) - labelled if folder.name.startswith("letters") else frozenset()
        unsure |= {"isins"} if notices and "legs" not in label["expect"]["fields"] else set()
        yield Example(folder.name, label["file"], *_opened(folder / label["file"]), notices, unsure)


def _test_cases(path: Path) -> Iterator[Example]:
    for name, case in _toml(path).items():
        unsure = frozenset() if _LEFT_EMPTY.isdisjoint(case.get("findings", ())) else _EVERY_VALUE
        notices = [plain({**case["fields"], "legs": case.get("legs", [])})] if "fields" in case else []
        if "file" in case:
            part, _ = _opened(_FIXTURES / "notices" / case["file"])
        else:
            part = _typed(case["text"])
        yield Example("cases", name, part, Context(subject=case.get("subject", "")), notices, unsure)


def _phrasings(path: Path) -> Iterator[Example]:
    for name, group in _toml(path).items():
        legs = group.get("legs", [group.get("leg", {})])
        notices = (
            [
                plain(
                    {
                        "event_type": "SPLF" if "split" in group["frame"] else "MRGR",
                        **group["fields"],
                        "legs": legs,
                    }
                )
            ]
            if "fields" in group
            else []
        )
        unsure = frozenset() if "old_isin" in legs[0] else frozenset({"isins"})
        for number, phrasing in enumerate(group["phrasings"], 1):
            part = _typed(group["frame"].format(phrasing))
            yield Example("phrasings", f"{name} {number}", part, Context(), notices, unsure)


def _completed(notice: Json) -> Json:
    """A split that names no new ISIN keeps its own."""
    if notice["event_type"] in ("SPLF", "SPLR"):
        return notice | {"legs": [{"new_isin": leg.get("old_isin"), **leg} for leg in notice.get("legs", ())]}
    return notice


def _opened(path: Path) -> tuple[Part, Context]:
    """Of a mail, the longest part is the letter."""
    contents = unpack(path.read_bytes(), path.name)
    parts = (part for part in contents.parts if isinstance(part, Part))
    return max(parts, key=lambda part: len(part.text)), Context.of(contents.envelope)


def _typed(text: str) -> Part:
    (part,) = unpack(text.encode(), "letter.txt").parts
    assert isinstance(part, Part)
    return part


def _toml(path: Path) -> Json:
    return tomllib.loads(path.read_text(encoding="utf-8"))
