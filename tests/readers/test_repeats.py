from dataclasses import replace
from decimal import Decimal

import pytest

from bot.readers import repeats
from bot.readers.document import Document, Kind
from bot.readers.merging import merge_repeats
from bot.rules.forms import Leg, Notice
from tests.support.reclaim_forms import CLAIM
from tests.support.samples import BOND, NEW_FUND, OLD_FUND

COUNT = 300


def listed(part, **changes):
    claims = (replace(CLAIM, trade_reference=f"T{row}", quantity=Decimal(row + 1)) for row in range(COUNT))
    return [Document(Kind.RECLAIM, part, replace(claim, **changes)) for claim in claims]


@pytest.mark.parametrize(
    "documents",
    [
        listed("sheet"),
        listed("sheet", trade_reference=None),
        listed("sheet") + listed("body"),
        listed("sheet") + listed("body", trade_reference=None),
        listed("body", trade_reference=None) + listed("sheet", isin=None),
    ],
    ids=["once", "no references", "twice", "twice, once without references", "each fills the other"],
)
def test_a_long_list_takes_a_few_comparisons_a_claim(documents, monkeypatch):
    compared = []
    is_repeat = repeats._is_repeat
    monkeypatch.setattr(repeats, "_is_repeat", lambda *pair: compared.append(pair) or is_repeat(*pair))
    assert len(merge_repeats(documents)) == COUNT
    assert len(compared) <= 4 * COUNT


@pytest.mark.parametrize(("listed_too", "count"), [((), 2), ((NEW_FUND,), 3)])
def test_a_note_that_sums_up_a_letter_s_events_is_no_event_of_its_own(listed_too, count):
    def merger(part, *isins):
        return Document(
            Kind.NOTICE, part, Notice(event_type="MRGR", legs=tuple(Leg(old_isin=isin) for isin in isins))
        )

    note = merger("body", OLD_FUND, BOND, *listed_too)
    assert len(merge_repeats([note, merger("letter.pdf", OLD_FUND), merger("letter.pdf", BOND)])) == count
