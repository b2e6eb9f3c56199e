"""Which mail that gives no document needs a look, and why."""

import pytest

from bot.readers import read
from bot.readers.cues import entry
from bot.writers.texts import LANGUAGES, texts_in
from tests.support.samples import BOND, OLD_FUND, form, letter, mail

LEFT = {"needs-a-look", "secure-message", "linked-file"}
LIST = {"List_Id": "<news.press.example>"}
INVOICE = "FACTURE n° 2027-114\nDroits de garde et dividendes encaissés\nTotal HT 1 200,00\nTVA 240,00\n"
KID = (
    "Key Information Document\nThis document provides you with key information. It is not marketing material.\n"
    f"What is this product? {BOND} pays no dividend.\n"
)
OFFER = f"Offre publique d'achat sur Brisants ({BOND}) à 12 EUR : vos instructions avant le 24 mars."


def reasons(body, subject="Hello", **more):
    documents = read(mail(body, subject=subject, **more), "mail.eml").documents
    findings = [finding for document in documents for finding in document.findings]
    return [finding.details.get("reason", finding.code) for finding in findings if finding.code in LEFT]


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ("Bonjour, pouvez-vous nous confirmer la date de règlement avant ce soir ?", "question"),
        ("Please find our invoice attached. Could you tell us who signs it?", "question"),
        ("Qui suit le compte 4410 chez vous ?", "request"),
        ("Merci de nous rappeler dans la matinée.", "request"),
        (OFFER, "tender-offer"),
        ("Viaduc has launched an exchange offer for its notes.", "tender-offer"),
        ("The rights issue closes on Friday.", "election"),
        ("Viaduc has begun a consent solicitation.", "meeting"),
        ("We will raise a market claim on the March coupon.", "other-claim"),
        ("We are recalling 5,000 shares on loan.", "recall"),
        ("The trade is still unmatched.", "fail"),
        ("Our bank details have changed, as the attached invoice shows.", "bank-details"),
        ("Le dividende de Brisants est relevé à 1,20 EUR.", "corporate-action"),
        ("Vous avez reçu un message sécurisé. Il expire dans 10 jours.", "secure-message"),
        ("tableau.xlsx <https://partage.glenan.example/g/Zk27>", "linked-file"),
        ("The EUR 4,000 has not hit us. Need it today.", "business"),
        ("Ne pas tenir compte de mon précédent message.", "business"),
        ("Tried to reach you twice this morning. Give me a ring.", "personal"),
        (f"Nous détenons 400 {BOND} depuis hier.", "securities"),
    ],
)
def test_a_person_who_asks_or_speaks_of_a_security_needs_a_look(body, reason):
    assert reasons(body) == [reason]


@pytest.mark.parametrize(
    ("body", "more"),
    [
        ("Thanks, all good. Let me know if you have any questions.", {}),
        (
            f"Bien reçu, merci.\n\nLe 9 mars, OST a écrit :\n> {OFFER}\n> Pouvez-vous confirmer ?",
            {"subject": "RE: OPA Brisants"},
        ),
        ("I am out of the office until Monday. If urgent, please call Operations.", {}),
        (OFFER, {"Auto_Submitted": "auto-replied"}),
        (
            "Ci-joint notre facture. Merci de régler sous 30 jours.",
            {"attachment": ("f.txt", INVOICE.encode())},
        ),
        (f"Please find the KID of {BOND}.", {"attachment": ("kid.txt", KID.encode())}),
        (f"A tender offer lifts {BOND}. Can you afford to miss it?", {"subject": "March newsletter"}),
        ("Takeover bids and dividends are back. Would you join us?", LIST),
        ("CSDR: what the buy-in regime means for you. Unsubscribe", LIST),
        ("Closed on Monday.\n\nThis e-mail is confidential. It is no secure message. Please advise us.", {}),
        ("Toute l'équipe de Glycine Gestion vous souhaite de belles fêtes.", {}),
        (
            "Vous trouverez en pièce jointe le document dont nous parlions hier.",
            {"attachment": ("a.txt", KID.encode())},
        ),
        ("See https://lutece.example/map?floor=2 for the way.", {}),
    ],
)
def test_routine_mail_needs_none(body, more):
    assert reasons(body, **more) == []


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        (f"Orion is offering EUR 12 per Brisants share ({BOND}).", "tender-offer"),
        ("We will purchase the securities in the market at your expense.", "buy-in"),
        ("Un nouveau document a été déposé dans votre espace client.", "secure-message"),
        ("Nordhavn sent you 1 file. Download link: https://files.example/t", "linked-file"),
    ],
)
def test_a_robot_is_heard_when_something_may_expire(body, reason):
    assert reasons(body, sender="noreply@robot.example") == [reason]


def test_a_reply_that_says_more_than_thanks_needs_a_look():
    assert reasons("Thanks, but we disagree.\n\nOn Monday, OST wrote:\n> No.", "RE: Hello") == ["business"]


@pytest.mark.parametrize(
    ("enclosure", "expected"),
    [
        (KID, []),
        (f"Annexe 2\nFrais courants de {OLD_FUND} : 1,2 %. Assemblée générale : néant.", []),
        (f"Annexe 2\nFrais courants de {BOND} : 1,2 %.", ["securities"]),
        (f"Annexe 2\nNouveau RIB pour les souscriptions de {OLD_FUND}.", ["bank-details"]),
    ],
)
def test_a_letter_s_annexes_bother_nobody_unless_they_say_more(enclosure, expected):
    assert reasons(letter(), attachment=("annexe.txt", enclosure.encode())) == expected


def test_a_notice_sent_to_a_list_is_no_newsletter():
    assert reasons(f"{OFFER}\nLire la suite. Se désabonner.", **LIST) == ["tender-offer"]


def test_a_forward_is_weighed_with_what_it_quotes_and_a_reply_with_its_subject():
    assert reasons(f"Merci.\n\n> {OFFER}", "TR: pour info") == ["tender-offer"]
    assert reasons("Ce sera 500 titres.", "RE: OPA Brisants") == ["tender-offer"]


def test_a_subject_alone_can_need_a_look():
    assert reasons("", "Buy-in notice") == ["buy-in"]


def test_beside_a_claim_an_attachment_counts_and_the_note_does_not():
    assert reasons("Can you confirm?", attachment=("claim.txt", form().encode())) == []
    assert reasons(form(), attachment=("offer.txt", OFFER.encode())) == ["tender-offer"]


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_kind_that_may_matter_has_its_words(language):
    kinds = [kind for kind, described in entry("look_kinds").items() if described["family"] == "may-matter"]
    assert len({texts_in(language).say(f"look.{kind}") for kind in kinds}) == len(kinds)
