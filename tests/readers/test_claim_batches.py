"""Model-labelled claims in their senders' own words, written without sight of the reader."""

from pathlib import Path

import pytest

from benchmarks.accuracy import judge_folder

BATCHES = sorted((Path(__file__).parents[1] / "fixtures" / "blind").glob("claims-*"))


@pytest.mark.parametrize("batch", BATCHES, ids=lambda batch: batch.name)
def test_every_value_is_read_right(batch):
    assert [verdict for verdict in judge_folder(batch) if verdict.outcome != "right"] == []
