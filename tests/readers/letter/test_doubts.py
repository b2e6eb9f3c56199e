"""What a letter leaves open stays empty, and every ISIN and coming date is placed, explained or listed."""

from datetime import date
from pathlib import Path

import pytest

from bot.readers import read
from bot.readers.document import Kind
from bot.readers.proposals import Outcome
from bot.rules.findings import Severity
from tests.readers.letter.support import codes, notice, notices

LONG_LETTERS = Path(__file__).parents[2] / "fixtures/blind/letters-0"
MERGER = "Orne Bond (LU0095516430) will be merged into Eure World (LU0091576123)"


def left_over(document):
    return {str(ruling.value): ruling.reason for ruling in document.rulings if ruling.field is None}


def test_two_effective_dates_are_both_reported_and_neither_is_taken():
    document = notice(f"{MERGER}.\nEffective date: 4 June 2027\nMerger date: 11 June 2027")

    (finding,) = document.findings
    assert document.fields.payment_date is None
    assert (finding.code, finding.severity) == ("ambiguous-value", Severity.WARNING)
    assert sorted(finding.details["readings"]) == ["2027-06-04", "2027-06-11"]


def test_a_coming_date_that_nothing_explains_is_listed():
    document = notice(f"{MERGER} on 18 June 2027. A photograph is taken on 2 June 2027.")

    (finding,) = document.findings
    assert (finding.code, finding.details["values"]) == ("unplaced-dates", ["2027-06-02"])


@pytest.mark.parametrize(
    ("sentence", "value", "reason"),
    [
        ("Statements will be sent on 25 June 2027.", "2027-06-25", "paperwork"),
        ("Dealing resumes on 22 June 2027.", "2027-06-22", "dealing-resumes"),
        (
            "Orne Bond invests in its master fund, Sarthe Credit (LU0099516816).",
            "LU0099516816",
            "master-fund",
        ),
        ("Sarthe Credit (LU0099516816) is not affected.", "LU0099516816", "takes-no-part"),
    ],
)
def test_what_is_explained_troubles_nobody(sentence, value, reason):
    document = notice(f"{MERGER} on 18 June 2027. {sentence}")

    assert (left_over(document), codes(document)) == ({value: reason}, [])


def test_isins_whose_sides_are_not_shown_are_listed_and_make_no_leg():
    document = notice(
        "Notice to shareholders: the merger between Orne Bond (LU0095516430) and Eure World (LU0091576123) will "
        "take effect on 7 May 2027. Orders are accepted until 30 April 2027."
    )

    assert document.fields.legs == ()
    assert document.findings[0].details["isins"] == ["LU0095516430", "LU0091576123"]


def test_terms_without_an_isin_are_shown():
    document = notice(
        "Notice to shareholders: Orne Bond will be merged into Eure World on 18 June 2027. The final exchange ratio "
        "is 1.2345 new shares for each share held."
    )

    assert document.fields.legs == ()
    assert "1.2345" in document.findings[0].details["text"]


def test_a_master_funds_liquidation_is_not_silently_the_feeders():
    text = "Avis aux porteurs d'Aa Taux (FR0097685715)\n\nLe fonds maître sera liquidé le 18 juin 2027."

    (document,) = read(text.encode(), "notice.txt").documents

    assert (document.kind, codes(document)) == (Kind.OTHER, ["needs-a-look"])


@pytest.mark.parametrize("path", sorted(LONG_LETTERS.glob("[01]*")), ids=lambda path: path.stem)
def test_a_long_letter_that_is_rightly_read_draws_no_warning(path):
    documents = notices(path.read_bytes(), path.name)

    assert documents
    for document in documents:
        assert [finding for finding in document.findings if finding.severity is not Severity.INFO] == []
        assert any(ruling.outcome is Outcome.ACCEPTED for ruling in document.rulings)


def test_a_question_about_an_event_announces_nothing():
    text = f"I read that {MERGER} on 14 May 2027. Could you confirm that date? My client is worried."

    (document,) = read(text.encode(), "note.txt").documents

    assert (document.kind, codes(document)) == (Kind.OTHER, ["needs-a-look"])


def test_a_cancellation_leaves_alone_the_merger_that_goes_ahead():
    document = notice(
        "The merger of Orne Bond (LU0095516430) into Eure World (LU0091576123), planned for 21 May 2027, has been "
        "cancelled. The merger of Sarthe Credit (LU0099516816) into Eisch Quality (LU0092692648) will go ahead on "
        "30 April 2027 as announced."
    )

    assert (document.fields.status, [leg.old_isin for leg in document.fields.legs]) == (
        "cancelled",
        ["LU0095516430"],
    )
    assert "LU0099516816" in document.findings[-1].details["isins"]


def test_a_cut_off_on_an_unknown_clock_is_shown():
    document = notice(
        f"{MERGER} on 18 June 2027. Orders are accepted until 4 p.m. New York time on 11 June 2027."
    )

    assert [(finding.code, finding.field) for finding in document.findings] == [
        ("uncertain-value", "last_trading_time")
    ]


def test_the_effective_date_is_no_rival_to_the_day_of_the_vote():
    document = notice(
        f"{MERGER}. An extraordinary general meeting will be held on 6 April 2027. If the resolution is passed, the "
        "merger will take effect on 7 May 2027.",
        sent_on=date(2027, 3, 1),
    )

    assert (document.fields.conditional, document.fields.vote_date) == (True, date(2027, 4, 6))
