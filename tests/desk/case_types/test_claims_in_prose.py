"""A claim in its sender's own words, from its arrival to the draft that answers it."""

from tests.support.samples import BOND, IBAN, mail, mt564, trades

REFERENCE = "2703987824979074"
PROSE = f"""Hello,

We sold you 100 bonds {BOND} on 4 March 2027 against EUR 300,005.00, trade ref {REFERENCE}.
It failed, and they matured on 10 March 2027 at EUR 3,000 per bond. Please pay EUR 5.00 to {IBAN}.

Regards,
Nordhavn Securities
"""


def test_a_wrong_sum_is_disputed_and_nothing_is_asked_for(office):
    office.receive(mail(PROSE.replace("EUR 5.00", "EUR 50.00")))
    assert (len(office.sent()), office.codes(severity="error")) == (1, ["amount-differs"])
    assert "missing" not in office.drafts()[0].get_content()


def test_a_claim_that_says_cancelled_opens_no_event(office):
    text = f"Suite au remboursement anticipé de {BOND}, notre achat de 100 titres (réf T2S {REFERENCE}) a été annulé."
    office.receive(mail(f"{text} Vous nous devez 1 250,00 EUR."))
    assert [case["kind"] for case in office.cases()] == ["reclaim"]


def test_the_books_tell_which_reference_is_the_trades(office):
    office.receive(mt564(), trades({}))
    office.receive(mail(PROSE.replace(REFERENCE, f"NH-88213 (your ref {REFERENCE})")))
    claim = office.cases()[-1]["id"]
    assert office.case(claim)["fields"]["trade_reference"] == REFERENCE
    assert "placed-by-books" in office.codes(claim)
    assert "unknown-trade" not in office.codes(claim)


def test_the_books_place_a_figure_that_the_mail_does_not_name(office):
    office.receive(mt564(), trades({}))
    office.receive(mail(PROSE.replace("on 4 March 2027 ", "").replace("Hello,", "As of 4 March 2027:")))
    assert office.case(office.cases()[-1]["id"])["fields"]["trade_date"] == "2027-03-04"


def test_the_books_give_no_value_that_the_mail_lacks(office):
    office.receive(mt564(), trades({}))
    office.receive(mail(PROSE.replace(f", trade ref {REFERENCE}", "")))
    claim = office.cases()[-1]["id"]
    assert office.case(claim)["fields"]["trade_reference"] is None
    assert {"missing-field", "likely-trade"} <= set(office.codes(claim))
