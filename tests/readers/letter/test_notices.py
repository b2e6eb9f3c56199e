"""Made-up, model-labelled notices. A value that a case does not list must be left empty."""

import textwrap
import tomllib
from pathlib import Path

import pytest

from bot.plain import plain
from tests.readers.letter.support import notices

HERE = Path(__file__).parent
CHECKED_ONLY_IF_LISTED = {
    "source",
    "security_name",
    "issued_on",
    "currency",
    "last_trading_time",
    "vote_date",
    "conditional",
}
NOTES = {"event-postponed", "orders-suspended"}
CASES = {
    f"{path.stem}/{name}": case
    for path in sorted(HERE.glob("notices/*.toml"))
    for name, case in tomllib.loads(path.read_text(encoding="utf-8")).items()
}


def read(case):
    if "file" in case:
        name, data = case["file"], (HERE.parents[1] / "fixtures/notices" / case["file"]).read_bytes()
    else:
        name, data = "notice.txt", case["text"].encode()
    return notices(data, name, subject=case.get("subject", ""))


def stated(values):
    return {name: value for name, value in values.items() if value not in (None, [])}


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if "fields" in case])
def test_a_notice_is_read_whole_and_with_evidence(name):
    case = CASES[name]
    expected = {"status": "active", **plain(case["fields"])}

    (document,) = read(case)

    fields = stated(plain(document.fields))
    legs = [stated(leg) for leg in fields.pop("legs", [])]
    unlisted = CHECKED_ONLY_IF_LISTED - expected.keys()
    assert {name: value for name, value in fields.items() if name not in unlisted} == expected
    assert legs == case.get("legs", [])
    # A note on a date that was left over troubles nobody.
    found = [finding for finding in document.findings if finding.severity != "info" or finding.code in NOTES]
    assert sorted(finding.code for finding in found) == case.get("findings", [])
    values = {*fields, *(f"legs.{index}.{name}" for index, leg in enumerate(legs) for name in leg)}
    assert values - {"source", "status", "conditional"} <= document.evidence.keys()


@pytest.mark.parametrize("width", [60, 76])
@pytest.mark.parametrize("name", [name for name, case in CASES.items() if "text" in case])
def test_wrapping_its_paragraphs_changes_no_value(name, width):
    case = CASES[name]
    lines = (
        textwrap.fill(line, width, break_on_hyphens=False) if len(line) > 100 else line
        for line in case["text"].split("\n")
    )

    wrapped = read({**case, "text": "\n".join(lines)})

    assert [one.fields for one in wrapped] == [one.fields for one in read(case)]


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if "fields" not in case])
def test_a_near_miss_is_no_notice(name):
    assert read(CASES[name]) == []
