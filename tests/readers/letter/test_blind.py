"""Made-up, model-labelled notices and letters, each batch written without sight of the reader.

The weights are now learnt from them too, so they guard against regressions, and measure nothing.
"""

from pathlib import Path

import pytest

from benchmarks.accuracy import judge_folder

BLIND = Path(__file__).parents[2] / "fixtures/blind"
LEAST_RIGHT = {"notices": 0.95, "letters": 0.85}
# Known faults: a neighbouring day is taken, or a firm ratio is called indicative.
STILL_MISREAD = {
    ("03-groupe-ardelys.docx", "last_trading_date"),
    ("04-tamarind.pdf", "payment_date"),
    ("06-comptoir-varenne.txt", "indicative"),
    ("08-vondelkade.docx", "last_trading_date"),
}


def is_known(verdict):
    return (verdict.file, verdict.detail.partition(":")[0].rpartition(".")[2]) in STILL_MISREAD


@pytest.mark.parametrize(
    "batch",
    [batch for kind in LEAST_RIGHT for batch in sorted(BLIND.glob(f"{kind}-*"))],
    ids=lambda batch: batch.name,
)
def test_most_values_are_read_and_no_new_one_is_wrong(batch):
    verdicts = list(judge_folder(batch))

    wrong = [verdict for verdict in verdicts if verdict.outcome not in ("right", "missed")]
    right = [verdict for verdict in verdicts if verdict.outcome == "right"]
    assert [verdict for verdict in wrong if not is_known(verdict)] == []
    assert len(right) >= LEAST_RIGHT[batch.name.partition("-")[0]] * len(verdicts)
