import subprocess
import sys
from datetime import date, time
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.files.content import BLOT, Cell, Part, Table
from bot.readers.context import Context
from bot.readers.letter import read_letter
from bot.readers.letter.event import wording
from bot.readers.proposals import Evidence, Proposal
from bot.rules.findings import info, warning
from bot.writers.texts import LANGUAGES, texts_in
from tests.readers.letter.support import codes, notice, notices, part

FIXTURES = Path(__file__).parents[2] / "fixtures"
MERGER = "Le FCP Adour Actions (FR0092495235) sera absorbé par le FCP Gave Europe (FR0096214293)"
ENGLISH = "Orne Bond (LU0095516430) will be merged into Eure World (LU0091576123)"
PIECES = [
    *MERGER.split(),
    *("fonds absorbé", "Receiving Fund", "part C", "VL", "parité", "millièmes", "split", "liquidation"),
    *("reportée au", "3 mai", "31/02/2027", "1 January 1900", "0", "1,250", "10.000", "1:0", "deux", "€"),
    *("pour", "jusqu'au", "sans frais", "(", ")", ":", ".", ",", "|", "\t", "-", "\n", "\n\n", "İ", "²", "٣"),
    *(
        "la veille",
        "le même jour",
        "Fusion 2",
        "obligations",
        "101 %",
        "12h30",
        "31 décembre 9999",
        "LU0095516430",
    ),
]
words = st.lists(st.sampled_from(PIECES), max_size=40).map(" ".join)


def long_letter(name):
    return notices((FIXTURES / "blind/letters-0" / name).read_bytes(), name)


def test_evidence_gives_the_sentence_and_the_line_where_it_starts():
    document = notice(f"{MERGER}.\n\nLa fusion prendra effet le 19\nmars 2027.")

    evidence = document.evidence["payment_date"]
    assert (evidence.text, evidence.where) == (
        "La fusion prendra effet le 19 mars 2027.",
        "notice.txt, line 3",
    )


def test_evidence_for_a_cell_gives_its_headings():
    (document,) = notices((FIXTURES / "notices/01-full-letter.pdf").read_bytes(), "letter.pdf")

    assert document.evidence["legs.1.old_nav"].text == "I | VL du fonds absorbé: 11 530,12 €"


@pytest.mark.parametrize(
    ("sentence", "field", "day"),
    [
        ("five business days after 18 June 2027.", "payment_date", date(2027, 6, 25)),
        ("on 18 June 2027. Books closure date: 17 June 2027.", "payment_date", date(2027, 6, 18)),
        ("on 18 June 2027, at the net asset values of the same day.", "nav_date", date(2027, 6, 18)),
        ("on 21 June 2027, at the net asset values of the previous Friday.", "nav_date", date(2027, 6, 18)),
        (
            "on 18 June 2027. Orders are accepted until 15 June 2027 exclusive.",
            "last_trading_date",
            date(2027, 6, 14),
        ),
        (
            'on 18 June 2027 (the "Effective Date"). Orders are accepted until five business days before the '
            "Effective Date.",
            "last_trading_date",
            date(2027, 6, 11),
        ),
    ],
)
def test_a_day_is_worked_out_from_the_one_that_it_refers_to(sentence, field, day):
    assert getattr(notice(f"{ENGLISH} {sentence}").fields, field) == day


def test_the_mails_own_date_gives_the_year():
    document = notice(f"{MERGER} le 14 janvier.", sent_on=date(2027, 11, 30))

    assert document.fields.payment_date == date(2028, 1, 14)


@pytest.mark.parametrize(
    ("cut_off", "clock"),
    [("10:30", time(10, 30)), ("12 noon (Irish time)", time(13)), ("4 p.m. New York time", None)],
)
def test_the_cut_off_is_given_on_the_paris_clock(cut_off, clock):
    fields = notice(f"{ENGLISH} on 18 June 2027. Orders are accepted until {cut_off} on 11 June 2027.").fields

    assert (fields.last_trading_date, fields.last_trading_time) == (date(2027, 6, 11), clock)


def test_a_merger_may_depend_on_a_vote():
    (document,) = long_letter("17-irish-egm-circular.pdf")

    assert (document.fields.conditional, document.fields.vote_date) == (True, date(2027, 10, 21))


def test_each_event_of_a_letter_has_its_own_notice_and_timetable():
    events = [document.fields for document in long_letter("15-lux-three-mergers-two-dates.pdf")]

    assert [(event.last_trading_date, event.payment_date, len(event.legs)) for event in events] == [
        (date(2027, 6, 4), date(2027, 6, 11), 3),
        (date(2027, 6, 25), date(2027, 7, 2), 2),
    ]
    assert [event.security_name for event in events] == ["Iberia Equity / Italy Equity", "Asia Local Bond"]


def test_a_bond_call_has_its_price_in_percent():
    fields = notice(
        "La société Écluse informe les porteurs des obligations ÉCLUSE 4,25 % 2031 (ISIN FR0097700357) qu'elle "
        "procédera le 30 mars 2027 au remboursement anticipé de la totalité des obligations, au prix de 101,50 % du "
        "nominal. La record date est fixée au 25 mars 2027."
    ).fields

    assert (fields.event_type, fields.record_date) == ("MCAL", date(2027, 3, 25))
    assert [(str(leg.price), leg.price_in_percent) for leg in fields.legs] == [("101.50", True)]


def test_a_factor_in_words_keeps_its_half():
    text = (
        "Avis aux porteurs du FCP Adour (FR0092495235). Le 18 juin 2027, la VL sera divisée par deux et demi."
    )

    assert notice(text).fields.legs[0].ratio == Fraction(5, 2)


@pytest.mark.parametrize(
    ("letter", "name"),
    [
        ("01-fcp-fusion-modele-amf.pdf", "Valmorin Actions France"),
        ("03-fcpe-fusion.pdf", "Tessandier Équilibre"),
    ],
)
def test_the_fund_is_named_after_neither_its_manager_nor_the_receiving_fund(letter, name):
    (document,) = long_letter(letter)

    assert document.fields.security_name == name


def test_a_subject_alone_makes_no_notice_of_a_reply():
    assert notices("Bien noté, merci.", subject=f"RE: {MERGER} le 19 mars 2027") == []


@pytest.mark.parametrize(
    ("quoted", "day", "reason"),
    [("le 16 juin 2027", date(2027, 6, 16), None), ("le 17 juin 2027", None, "not-in-the-text")],
)
def test_another_proposer_is_verified_like_the_rest(quoted, day, reason):
    letter = part(f"{MERGER} le 18 juin 2027. La photographie est prise le 16 juin 2027.")
    evidence = Evidence(quoted, "line 1")
    proposal = Proposal(
        field="record_date", words=quoted, evidence=evidence, proposer="model", rule="", weight=400
    )

    (document,), _ = read_letter(letter, Context(), [proposal])

    assert document.fields.record_date == day
    assert [ruling.reason for ruling in document.rulings if ruling.proposer == "model"] == [reason]


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize(
    ("finding", "detail"),
    [
        (info("event-postponed"), "date"),
        (info("orders-suspended", field="last_trading_date", on="2027-06-14"), "2027"),
        (
            info("unplaced-dates", values=["2027-06-14", "2027-07-01"], places=["page 1", "page 2"]),
            "(page 2).",
        ),
        (warning("incomplete-date", field="payment_date", text="4 juin"), "4 juin"),
        (warning("ratio-against-navs", field="legs.0.ratio", ratio="2", old_nav="11", new_nav="5"), "11 / 5"),
        (warning("weak-reading", field="payment_date", text="Fusion, le 4 juin"), "le 4 juin"),
        (warning("uncertain-value", field="payment_date", value="2027-06-04", text="le 4 juin"), "le 4 juin"),
        (warning("unplaced-isins", field="legs", isins=["FR0092495235"]), "FR0092495235"),
        (warning("terms-without-isin", field="legs", text="Parité : 1,5"), "1,5"),
    ],
)
def test_findings_are_worded(language, finding, detail):
    assert detail in texts_in(language).finding(finding)


@settings(deadline=None, max_examples=200)
@given(words, st.lists(st.lists(words, max_size=4), max_size=4), words)
def test_in_any_jumble_each_value_has_its_evidence(text, rows, subject):
    table = Table([[Cell(cell, "cell") for cell in row] for row in rows])

    documents, _ = read_letter(Part("letter", [*part(text).blocks, table]), Context(subject=subject))

    for document in documents:
        assert all(
            f"legs.{index}.old_isin" in document.evidence for index in range(len(document.fields.legs))
        )
        assert (document.fields.payment_date is None) == ("payment_date" not in document.evidence)


def test_a_split_does_not_keep_its_isin_when_another_is_illegible():
    lines = "La VL du FCP sera divisée par 10.\nAncien ISIN : " + BLOT * 12 + "\nNouvel ISIN : LU0091576123"

    (document,), _ = read_letter(part(lines), Context())

    assert document.fields.legs == ()
    assert codes(document) == ["terms-without-isin", "unplaced-isins"]


def test_the_reader_is_not_loaded_before_a_letter_is_read():
    script = "import sys, bot.readers.reading; print('bot.readers.letter.notice' in sys.modules)"

    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"


def test_an_endless_sentence_is_not_searched_again_for_each_of_its_events(monkeypatch):
    searched = []
    scan = wording.TYPES.scan
    monkeypatch.setattr(wording.TYPES, "scan", lambda words: searched.append(words) or scan(words))

    read_letter(part("fusion FR0092495235 par 1,5 le 3 mai 2027 " * 30), Context())

    assert 0 < len(searched) < 15
