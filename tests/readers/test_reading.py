"""How many documents a mail holds, and in what language."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.files.faults import Cause
from bot.readers import read, reading
from bot.readers.document import Document, Evidence, Kind
from bot.readers.form import load_vocabulary
from bot.readers.merging import merge_repeats
from bot.rules.findings import error, warning
from bot.rules.forms import Leg, Notice, Source, Status
from bot.writers.texts import LANGUAGES, texts_in
from tests.support.raw_mails import mail, with_headers
from tests.support.reclaim_forms import CLAIM, SHORT, only_document, typed

NOTE = "Requestor: Armorique\nISIN: FR0015195011\nTrade ref: 2703987824979074\nAmount claimed: {}\n"
SECOND = {"Trade ref": "2700000000000002", "Quantity": "100"}


def documents(message):
    return read(message.as_bytes(), "mail.eml").documents


def test_a_note_and_its_attachment_are_one_claim():
    [document] = documents(mail(NOTE.format("300000"), files={"claim.txt": typed({"ISIN": None}).encode()}))
    assert (document.fields, document.part, document.findings) == (CLAIM, "claim.txt", [])
    assert document.evidence["isin"].where == "body, line 2"


def test_a_note_that_contradicts_its_attachment_empties_the_value():
    [document] = documents(mail(NOTE.format("310000"), files={"claim.txt": typed().encode()}))
    assert document.fields == replace(CLAIM, claimed_amount=None)
    assert [finding.code for finding in document.findings] == ["ambiguous-value"]


@pytest.mark.parametrize(
    "message",
    [
        mail(f"{typed()}\n{typed(SECOND)}"),
        mail(files={"one.txt": typed().encode(), "two.txt": typed(SECOND).encode()}),
        mail("\n".join(map("\t".join, [SHORT, SHORT.values(), (SHORT | SECOND).values()]))),
    ],
    ids=["one after the other", "a file each", "a row each"],
)
def test_two_claims_in_one_mail(message):
    second = replace(CLAIM, trade_reference="2700000000000002", quantity=100)
    assert [document.fields for document in documents(message)] == [CLAIM, second]


def notice(part, **fields):
    return Document(Kind.NOTICE, part, Notice(event_type="MRGR", **fields))


def test_a_firm_ratio_in_the_note_replaces_the_letters_illustration():
    firm = Leg(old_isin="A", ratio=Fraction(3), indicative=False)
    shown = Leg(old_isin="A", new_isin="B", ratio=Fraction(2), indicative=True)
    [document] = merge_repeats([notice("body", legs=(firm,)), notice("lap.pdf", legs=(shown,))])
    assert (document.fields.legs, document.findings) == ((replace(firm, new_isin="B"),), [])


def test_a_replaced_illustration_leaves_no_doubt_or_evidence_behind():
    firm = Leg(old_isin="A", ratio=Fraction(3), indicative=False)
    shown = Leg(old_isin="A", ratio=Fraction(2), indicative=True, old_nav=Decimal(50))
    letter = replace(
        notice("lap.pdf", legs=(shown,)),
        evidence={"legs.0.old_nav": Evidence("50 EUR", "page 1")},
        findings=[warning("weak-reading", field="legs.0.ratio", text="2 for 1")],
    )
    [document] = merge_repeats([notice("body", legs=(firm,)), letter])
    assert (document.fields.legs, document.evidence, document.findings) == ((firm,), {}, [])


def test_a_value_taken_from_the_note_keeps_its_warning():
    note = replace(
        notice("body", legs=(Leg(old_isin="B", new_isin="C"),)),
        findings=[
            warning("weak-reading", field=f"legs.0.{name}", text="B, C") for name in ("old_isin", "new_isin")
        ],
    )
    [document] = merge_repeats([note, notice("lap.pdf", legs=(Leg(old_isin="A"), Leg(old_isin="B")))])
    assert document.fields.legs[1].new_isin == "C"
    assert document.findings == [warning("weak-reading", field="legs.1.new_isin", text="B, C")]


def test_a_note_adds_nothing_to_a_ca_form():
    form = notice("form.pdf", source=Source.CA_FORM, legs=(Leg(old_isin="A"),))
    assert merge_repeats([notice("body", currency="EUR"), form]) == [form]


@pytest.mark.parametrize("other", [{"status": Status.CANCELLED}, {"legs": (Leg(old_isin="C"),)}])
def test_a_note_that_says_something_else_stands(other):
    both = [notice("body", **other), notice("lap.pdf", legs=(Leg(old_isin="A"),))]
    assert merge_repeats(both) == both


def test_an_unreadable_attachment_costs_only_itself():
    claim, broken = documents(mail(typed(), files={"broken.pdf": b"%PDF-1.4 and no more"}))
    assert (claim.fields, broken.kind) == (CLAIM, Kind.UNREADABLE)
    assert broken.findings == [error("damaged-file", name="broken.pdf", detail="PDF")]


def test_unrelated_mail_is_other():
    assert [document.kind for document in documents(mail("Lunch at noon?"))] == [Kind.OTHER]


def test_a_bounce_is_not_read():
    assert only_document(with_headers("From: MAILER-DAEMON", body=typed().encode())).kind is Kind.OTHER


def test_a_fault_in_a_reader_is_a_finding(monkeypatch):
    monkeypatch.setattr(reading, "read_part", lambda *_: 1 / 0)
    assert reading.read_file(b"Bonjour", "note", {}).documents[0].findings[0].code == "reading-failed"


@pytest.mark.parametrize(("note", "language"), [("Bonjour, ci-joint notre demande.", "fr"), ("FYI", "en")])
def test_the_language_is_the_notes_and_else_the_forms(note, language):
    [document] = documents(mail(note, files={"claim.txt": typed().encode()}))
    assert document.language == language


@pytest.mark.parametrize("form", ["reclaim", "ca_form"])
def test_no_two_fields_share_a_label(form):
    vocabulary = load_vocabulary(form)
    assert [phrase for phrase, label in vocabulary.phrases if vocabulary.label(phrase) != label] == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_finding_is_worded(language):
    findings = [error(code, name="17.pdf", detail="PDF") for code in [*Cause, "reading-failed"]]
    findings += [error("ambiguous-value", field="isin", readings=[17, 18])]
    findings += [error("illegible-value", field="isin", text="17")]
    assert all("17" in texts_in(language).finding(finding) for finding in findings)


SCRAPS = [
    *SHORT,
    *SHORT.values(),
    "ISO CAEV",
    "Withdrawal",
    "Ratio",
    "Closure",
    "Creation/Update",
    *":\t|\n\n ;(☒=-0",
]


@settings(deadline=None)
@given(st.lists(st.sampled_from(SCRAPS) | st.text(max_size=3), max_size=80), st.sampled_from(["", typed()]))
def test_no_jumble_of_labels_and_values_breaks_a_reader(scraps, form):
    found = read(f"{form}{''.join(scraps)}".encode(), "jumble").documents
    assert found
    assert "reading-failed" not in [finding.code for one in found for finding in one.findings]
