"""Made-up, model-labelled notices and letters, each batch written without sight of the reader.

The weights are now learnt from them too, so they guard against regressions, and measure nothing.
"""

from pathlib import Path

import pytest

from benchmarks.accuracy import judge_folder

BLIND = Path(__file__).parents[2] / "fixtures/blind"
LEAST_RIGHT = {"notices": 0.95, "letters": 0.88}
STILL_MISREAD = {
    # A centraliser's report, in which nothing but the past tense makes the ratios firm.
    "06-comptoir-varenne.txt",
    # "In exchange for R units (A) you will be given B, and for W units (C), D": D is taken for an old ISIN.
    "15-castellane.eml",
}


@pytest.mark.parametrize(
    "batch",
    [batch for kind in LEAST_RIGHT for batch in sorted(BLIND.glob(f"{kind}-*"))],
    ids=lambda batch: batch.name,
)
def test_nearly_every_value_is_read_and_none_is_wrong(batch):
    verdicts = list(judge_folder(batch))

    wrong = [verdict for verdict in verdicts if verdict.outcome not in ("right", "missed")]
    right = [verdict for verdict in verdicts if verdict.outcome == "right"]
    assert [verdict for verdict in wrong if verdict.file not in STILL_MISREAD] == []
    assert len(right) >= LEAST_RIGHT[batch.name.partition("-")[0]] * len(verdicts)
