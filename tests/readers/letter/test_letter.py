import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.files import unpack
from bot.files.content import BLOT, Cell, Line, Part, Table
from bot.readers.letter import event, read_letter
from bot.rules.findings import info, warning
from bot.writers.texts import LANGUAGES, texts_in

FIXTURES = Path(__file__).parents[2] / "fixtures/notices"
MERGER = "Le FCP Adour Actions (FR0092495235) sera absorbé par le FCP Gave Europe (FR0096214293)"
PIECES = [
    *MERGER.split(),
    *("fonds absorbé", "Receiving Fund", "part C", "VL", "parité", "millièmes", "split", "liquidation"),
    *("reportée au", "3 mai", "31/02/2027", "1 January 1900", "0", "1,250", "10.000", "1:0", "deux", "€"),
    *("pour", "jusqu'au", "sans frais", "(", ")", ":", ".", ",", "|", "\t", "-", "\n", "\n\n", "İ", "²", "٣"),
]
words = st.lists(st.sampled_from(PIECES), max_size=40).map(" ".join)


def part(text):
    return Part("letter", [Line(line, f"line {number}") for number, line in enumerate(text.split("\n"), 1)])


def test_evidence_gives_the_sentence_and_the_line_where_it_starts():
    (document,) = read_letter(part(f"{MERGER}.\n\nLa fusion prendra effet le 19\nmars 2027."))

    evidence = document.evidence["payment_date"]
    assert (evidence.text, evidence.where) == ("La fusion prendra effet le 19 mars 2027.", "line 3")


def test_evidence_for_a_cell_gives_its_headings():
    (letter,) = unpack((FIXTURES / "01-full-letter.pdf").read_bytes(), "letter.pdf").parts

    (document,) = read_letter(letter)

    assert document.evidence["legs.1.old_nav"].text == "I | VL du fonds absorbé: 11 530,12 €"


def test_two_readings_are_both_reported():
    (document,) = read_letter(part(f"{MERGER}.\nDate d'effet : 04/06/2027\nDate de fusion : 11/06/2027"))

    assert document.findings == [
        warning("ambiguous-value", field="payment_date", readings=["2027-06-04", "2027-06-11"])
    ]


def test_a_subject_alone_makes_no_notice_of_a_reply():
    assert read_letter(part("Bien noté, merci."), f"RE: {MERGER} le 19 mars 2027") == []


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize(
    ("finding", "detail"),
    [
        (info("event-postponed"), "date"),
        (info("orders-suspended", field="last_trading_date", on="2027-06-14"), "2027"),
        (warning("incomplete-date", field="payment_date", text="4 juin"), "4 juin"),
        (warning("ratio-against-navs", field="legs.0.ratio", ratio="2", old_nav="11", new_nav="5"), "11 / 5"),
        (warning("weak-reading", field="payment_date", text="Fusion, le 4 juin"), "le 4 juin"),
        (warning("unplaced-isins", field="legs", isins=["FR0092495235"]), "FR0092495235"),
    ],
)
def test_findings_are_worded(language, finding, detail):
    assert detail in texts_in(language).finding(finding)


@settings(deadline=None, max_examples=200)
@given(words, st.lists(st.lists(words, max_size=4), max_size=4), words)
def test_any_jumble_gives_at_most_one_notice(text, rows, subject):
    table = Table([[Cell(cell, "cell") for cell in row] for row in rows])

    assert len(read_letter(Part("letter", [*part(text).blocks, table]), subject)) <= 1


def test_a_split_does_not_keep_its_isin_when_another_is_illegible():
    lines = "La VL du FCP sera divisée par 10.\nAncien ISIN : " + BLOT * 12 + "\nNouvel ISIN : LU0091576123"

    (document,) = read_letter(part(lines))

    assert [(leg.old_isin, leg.new_isin) for leg in document.fields.legs] == [(None, "LU0091576123")]


def test_no_vocabulary_is_loaded_before_a_letter_is_read():
    script = "import bot.readers.reading; print(bot.readers.cues._load.cache_info().currsize)"

    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "0\n"


def test_an_endless_sentence_is_not_searched_again_for_each_of_its_events(monkeypatch):
    searched = []
    scan = event.TYPES.scan
    monkeypatch.setattr(event.TYPES, "scan", lambda words: searched.append(words) or scan(words))

    read_letter(part("fusion FR0092495235 par 1,5 le 3 mai 2027 " * 30))

    assert 0 < len(searched) < 10
