"""A mixed morning's mail, delivered through Dovecot to the service in its own process."""

from email import message_from_bytes, policy
from pathlib import Path

from reportlab.platypus import PageBreak

from tests.support import pdfs
from tests.support.faults import TEAM
from tests.support.samples import IBAN, mail
from tests.support.waiting import eventually

FIXTURES = Path(__file__).parent.parent / "fixtures/morning"
ABSORBED, ABSORBING = "FR0090090038", "FR0099295463"
MANAGER = "porteurs@gestion.example"
KID = (
    "Document d'informations clés",
    "Objectif : le présent document contient des informations essentielles sur le produit d'investissement. "
    "Il ne s'agit pas d'un document à caractère commercial.",
    f"En quoi consiste ce produit ? La part C ({ABSORBING}) est un FCP, qui peut faire l'objet d'une fusion ou d'une "
    "liquidation. Les demandes de rachat sont reçues chaque jour avant 12h00.",
    "Scénario de tensions : ce que vous pourriez obtenir, pour 10 000 EUR investis, est de 6 420 EUR.",
    "Comment puis-je formuler une réclamation ? Toute réclamation est à adresser à la société de gestion.",
)
INVOICE = (
    "Facture n° 2027-114",
    "Date de facture : 10/03/2027. Référence : PO445. Date d'échéance : 09/04/2027.",
    "Abonnement aux avis d'OST. Quantité : 12. Prix unitaire : 100,00 EUR.",
    "Total HT 1 200,00 EUR. TVA 20 % 240,00 EUR. Total TTC 1 440,00 EUR.",
    f"À régler par virement. IBAN : {IBAN}. BIC : NORHDEFFXXX.",
)
REPORT_COVER = ("Annual report and audited financial statements", "For the year ended 31 December 2026")
REPORT_PAGE = (
    "Notes to the financial statements",
    f"The sub-fund ({ABSORBING}) absorbed Ouessant Rendement on 12 June 2026, at a ratio of 1.25 new shares for one.",
    "Proceeds of the final redemption of bonds came to EUR 450,000.00, and tax reclaims to EUR 1,237.50.",
)


def pdf(*pages):
    return pdfs.pdf_of(
        *(flowable for page in pages for flowable in (*map(pdfs.paragraph, page), PageBreak()))
    )


def letter_with_its_kid():
    note = "Bonjour,\n\nVeuillez trouver ci-joint une lettre aux porteurs, et le DIC du fonds absorbant."
    letter = ("lettre.pdf", (FIXTURES / "letter.pdf").read_bytes())
    message = message_from_bytes(mail(note, MANAGER, "Lettre aux porteurs", letter), policy=policy.SMTP)
    message.add_attachment(pdf(KID), maintype="application", subtype="pdf", filename="dic.pdf")
    return message.as_bytes()


def morning():
    report = ("report.pdf", pdf(REPORT_COVER, *[REPORT_PAGE] * 120))
    news = "Mergers are back, and so are dividends. Will the ECB follow? Read more.\n\nUnsubscribe"
    question = "Bonjour,\n\nPouvez-vous nous dire avant ce soir qui suit notre compte chez vous ?"
    return [
        mail("Please find our annual report attached.", "reports@fund.example", "Annual report", report),
        letter_with_its_kid(),
        (FIXTURES / "claim.eml").read_bytes(),
        mail("Ci-joint notre facture.", "compta@avis.example", "Facture", ("facture.pdf", pdf(INVOICE))),
        mail(news, "news@press.example", "This week", List_Id="<news.press.example>"),
        mail(question, "ost@cevennes.example", "Notre compte"),
    ]


def test_the_right_cases_acknowledgements_and_inbox_and_nothing_else(office, connected, mailbox, smtp):
    with office.service():
        mailbox.deliver(*morning())
        eventually(
            lambda: len(office.do("inbox")["inbox"]) + len(office.cases()) >= 6 and len(smtp.mails) >= 3, 60
        )
        office.settle()

    cases = {case["kind"]: office.case(case["id"]) for case in office.cases()}
    assert sorted(case["kind"] for case in office.cases()) == ["notice", "reclaim"]
    event, claim = cases["notice"], cases["reclaim"]
    assert (event["event_type"], event["fields"]["payment_date"]) == ("MRGR", "2027-03-18")
    assert [(leg["old_isin"], leg["new_isin"]) for leg in event["fields"]["legs"]] == [(ABSORBED, ABSORBING)]
    assert (claim["party"], claim["amount"], claim["errors"]) == ("Nordhavn Securities", "1237.50", [])
    assert (claim["result"]["amount"], claim["draft"]["purpose"]) == ("1237.50", "agreement")

    assert {item["subject"]: item["state"] for item in office.do("inbox")["inbox"]} == {
        "Notre compte": "needs-a-look",
        "Annual report": "kept",
        "Facture": "kept",
        "This week": "kept",
    }
    assert [item["subject"] for item in office.do("due")["queue"]["needs_a_look"]["items"]] == [
        "Notre compte"
    ]
    assert [found["subject"] for found in office.do("search", "ouessant")["mail"]] == ["Annual report"]

    # The service keeps the real time, at which a deadline of these cases may be due.
    reminders = {
        sent["subject"] for sent in office.do("outbox", "--all")["outbox"] if sent["purpose"] == "reminder"
    }
    mails = [sent for sent in smtp.mails if sent["Subject"].strip() not in reminders]
    assert sorted((sent["To"], sent["Subject"].strip()) for sent in mails) == [
        ("claims@nordhavn.example", "Re: Claim - FR0019712845 - final redemption - our ref 2703051184420931"),
        (MANAGER, "Re: Lettre aux porteurs"),
        (TEAM, "MAIL-6 needs a look: Notre compte"),
    ]
    assert "Traceback" not in office.log.read_text()
