"""Many ways to say one thing, each in an otherwise plain notice."""

import tomllib
from pathlib import Path

import pytest

from bot.plain import plain
from bot.readers.letter.dates.timetable import FIELDS
from tests.readers.letter.support import notices

GROUPS = tomllib.loads((Path(__file__).parent / "phrasings.toml").read_text(encoding="utf-8"))
TERMS = ("ratio", "indicative", "old_nav", "new_nav", "decimals", "price")


def phrasings(*, of_notices):
    groups = {name: group for name, group in GROUPS.items() if ("fields" in group) is of_notices}
    return [(name, phrasing) for name, group in groups.items() for phrasing in group["phrasings"]]


def read(name, phrasing):
    return notices(GROUPS[name]["frame"].format(phrasing))


@pytest.mark.parametrize(("name", "phrasing"), phrasings(of_notices=True))
def test_a_phrasing_gives_its_value_and_no_other(name, phrasing):
    group = GROUPS[name]
    fields = {**dict.fromkeys(FIELDS), "status": "active", **plain(group["fields"])}
    legs = [{**dict.fromkeys(TERMS), **leg} for leg in group.get("legs", [group.get("leg", {})])]

    (document,) = read(name, phrasing)

    notice = plain(document.fields)
    assert {key: notice[key] for key in fields} == fields
    assert [{key: leg[key] for key in legs[0]} for leg in notice["legs"]] == legs


@pytest.mark.parametrize(("name", "phrasing"), phrasings(of_notices=False))
def test_a_near_miss_is_no_notice(name, phrasing):
    assert read(name, phrasing) == []
