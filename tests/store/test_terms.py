"""A query finds a text however either writes a figure, a date or an identifier."""

import pytest

from bot.store.terms import readings_of, terms_of

IBAN = "FR7699999997406635505885163"
SPACED_IBAN = "FR76 9999 9997 4066 3550 5885 163"
ALIKE = [
    ["Cévennes", "CEVENNES", "ce\u0301vennes", "céven\u00adnes"],
    ["Œuvres", "oeuvres"],
    ["1 250,00", "1250.00", "1,250.00", "1.250,00", "1\u202f250", "1'250.00", "1250"],
    ["12 345 678,9", "12,345,678.90", "12345678,90"],
    ["1 250,50 EUR", "EUR1250.5", "1250,50EUR"],
    [IBAN, SPACED_IBAN, SPACED_IBAN.lower(), SPACED_IBAN.replace(" ", "-")],
    ["GB29NWBK60161331926819", "GB29 NWBK 6016 1331 9268 19"],
    ["FR0092495235", "FR 0092 4952 35", "fr0092495235"],
    ["19/03/2027", "2027-03-19", "19 mars 2027", "19th March 2027", "19.03.27"],
    ["+33 1 23 45 67 89", "01.23.45.67.89", "0123456789"],
    ["CLM-2027/0042", "clm20270042"],
]


def finds(query, text):
    terms = terms_of(f"Voir ({text}), merci.")
    return all(spellings & terms for spellings in readings_of(query)[0])


@pytest.mark.parametrize("spellings", ALIKE, ids=lambda spellings: spellings[0])
def test_each_spelling_finds_every_other(spellings):
    assert [(query, text) for query in spellings for text in spellings if not finds(query, text)] == []


@pytest.mark.parametrize(
    ("query", "text"),
    [
        ("ost@cevennes.example", "<OST@cevennes.example>"),
        ("cevennes.example", "ost@cevennes.example"),
        ("écluse", "l’Écluse"),
        (f"{SPACED_IBAN} chez nous", f"{IBAN} chez nous"),
        (IBAN, f"{SPACED_IBAN} pour 100 titres"),
        ("300005", "100 300 005,00"),
        ("0042", "CLM-2027/0042"),
        ("1,250", "1.25"),
        ("FR0092495235", "avis_FR0092495235.pdf"),
    ],
)
def test_a_text_is_found_by_a_piece_of_it(query, text):
    assert finds(query, text)


@pytest.mark.parametrize(
    ("query", "text"),
    [
        ("1250,00", "1250,50"),
        ("250,00", "1 250,00"),
        ("1 250,00", "1 lot de 250 titres"),
        ("125", "1250"),
        ("19/03/2027", "03/19/2027"),
        ("ost@cevennes.example", "ost@armorique.example, cevennes"),
    ],
)
def test_and_not_by_something_else(query, text):
    assert not finds(query, text)
