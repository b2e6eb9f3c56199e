"""Model-labelled claims in their senders' own words, written without sight of the reader."""

from pathlib import Path

import pytest

from benchmarks.accuracy import judge_folder

BATCHES = sorted((Path(__file__).parents[1] / "fixtures" / "blind").glob("claims-*"))
# Left empty: a day that is counted from a defined term, and a maturity that is only called a "due date".
MISSED = {
    "claims-4": [
        ("12-brembano.pdf", "missed", ".fields.record_date"),
        ("15-trollvik.fin", "missed", ".fields.event_type"),
        ("15-trollvik.fin", "missed", ".fields.payment_date"),
    ]
}


@pytest.mark.parametrize("batch", BATCHES, ids=lambda batch: batch.name)
def test_every_value_is_read_right_but_those_known_to_be_missed(batch):
    faults = [
        (verdict.file, verdict.outcome, verdict.detail.partition(":")[0])
        for verdict in judge_folder(batch)
        if verdict.outcome != "right"
    ]
    assert faults == MISSED.get(batch.name, [])
