"""Documents that have the figures of a claim or the words of a notice, and are neither."""

from email import message_from_bytes, policy

import pytest

from bot.readers import read
from bot.readers.cues import entry
from bot.readers.document import Kind
from tests.support.samples import BOND, IBAN, NEW_FUND, form, letter, mail

PAYMENT = f"Quantité : 100\nRéférence de la transaction : 8812\nDate valeur : 12/03/2027\nIBAN : {IBAN}\n"
LOOK_ALIKES = {
    "kid": (
        "Document d'informations clés\nIl ne s'agit pas d'un document à caractère commercial.\n"
        f"En quoi consiste ce produit ? {NEW_FUND} peut faire l'objet d'une fusion ou d'une liquidation.\n"
    ),
    "prospectus": (
        f"OPCVM relevant de la directive 2009/65/CE\nProspectus\nCaractéristiques générales\n{NEW_FUND}\n"
        "Ce fonds provient de l'absorption d'une SICAV le 19 mars 2008.\nSouscripteurs concernés : tous.\n"
    ),
    "report": f"Annual report for the year ended 31 December 2026\nStatement of net assets\n{NEW_FUND}\n",
    "factsheet": f"Factsheet, March 2027\n{NEW_FUND}\nPast performance is no guide. Dividend: 1.20 EUR\n",
    "invoice": f"Facture n° 114\nTotal HT 1 200,00\n{PAYMENT}Toute réclamation se fait sous huit jours.\n",
    "advice": f"Avis d'opéré\nISIN : {BOND}\nDate de négociation : 08/03/2027\nCourtage : 12,00\n{PAYMENT}",
    "statement": f"Relevé de compte\nAncien solde 4 000,00\nRemboursement {BOND}\n{PAYMENT}",
}


@pytest.mark.parametrize("kind", LOOK_ALIKES)
def test_a_look_alike_is_known_for_what_it_is_and_only_kept(kind):
    reading = read(
        mail("Bonjour.", subject="Envoi", attachment=("a.txt", LOOK_ALIKES[kind].encode())), "a.eml"
    )
    assert [(document.kind, document.findings) for document in reading.documents] == [(Kind.OTHER, [])]
    assert reading.weighings["a.txt"][0].kind == kind


@pytest.mark.parametrize("heading", ["Invoice no 114. Total due, VAT 0 %", "Debit advice. Net amount below"])
def test_a_claim_is_one_whatever_its_heading(heading):
    (document,) = read(f"{heading}\n\n{form()}".encode(), "a.txt").documents
    assert document.kind is Kind.RECLAIM


def test_a_statement_of_penalties_is_no_claim_and_goes_to_a_person():
    statement = (
        f"CSDR cash penalties for February\nPenalty type: SEFP\nISIN: {BOND}\nTransaction reference: 27020977\n"
        f"Trade date: 09/02/2027\nQuantity: 12,000\nValue date: 23/03/2027\nIBAN: {IBAN}\n"
    )
    (document,) = read(mail(statement, subject="February"), "a.eml").documents
    assert (document.kind, [finding.code for finding in document.findings]) == (Kind.OTHER, ["needs-a-look"])


def test_a_letter_with_its_kid_and_prospectus_is_one_event_whatever_the_subject_lists():
    subject = "Lettre aux porteurs, document d'informations clés et prospectus"
    message = message_from_bytes(mail("Bonjour, voir ci-joint.", subject=subject), policy=policy.SMTP)
    for name, text in {
        "lettre": letter(),
        "kid": LOOK_ALIKES["kid"],
        "pro": LOOK_ALIKES["prospectus"],
    }.items():
        message.add_attachment(text, filename=f"{name}.txt")
    documents = read(message.as_bytes(), "a.eml").documents
    assert [(document.kind, document.part) for document in documents] == [(Kind.NOTICE, "lettre.txt")]


def test_no_kind_is_described_twice():
    kinds = [kind for file in ("kinds", "claim_kinds", "look_kinds") for kind in entry(file)]
    assert len(kinds) == len(set(kinds))


def test_a_letter_that_speaks_of_fees_is_no_invoice():
    fees = "Aucuns frais ne vous seront facturés. Les frais de gestion restent de 1 % TTC.\n"
    assert [document.kind for document in read((letter() + fees).encode(), "a.txt").documents] == [
        Kind.NOTICE
    ]
