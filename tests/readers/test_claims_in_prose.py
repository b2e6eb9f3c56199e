"""Claims that are no form: one claim in many wordings, and what must not be guessed."""

import textwrap
import tomllib
from pathlib import Path

import pytest

from bot.plain import plain
from bot.readers import read
from bot.readers.document import Kind
from bot.rules.reclaim import check
from bot.writers.texts import LANGUAGES, texts_in
from tests.support.reclaim_forms import CLAIM as FORM
from tests.support.reclaim_forms import SHORT, only_document, typed

FIXTURES = Path(__file__).parents[1] / "fixtures"
WORDINGS = tomllib.loads((FIXTURES / "claims-in-prose.toml").read_text())
CLAIM = {
    "requestor": "Nordhavn Securities",
    "event_type": "REDM",
    "isin": "FR0019712845",
    "record_date": "2027-03-09",
    "payment_date": "2027-03-10",
    "event_price": "1000",
    "trade_date": "2027-03-03",
    "intended_settlement_date": "2027-03-05",
    "trade_amount": "451237.5",
    "direction": "delivery",
    "quantity": "450",
    "trade_reference": "2703051184420931",
    "currency": "EUR",
    "claimed_amount": "1237.5",
    "value_date": "2027-03-15",
    "beneficiary_bic": "NORHDEFFXXX",
    "iban": "DE39999999990048120733",
}


def received(text, subject="FR0019712845", sender="claims@nordhavn.example"):
    headers = f"From: {sender}\nSubject: {subject}\nDate: Sun, 14 Mar 2027 09:00:00 +0100\n"
    return read(f"{headers}Content-Type: text/plain; charset=utf-8\n\n{text}".encode(), "mail.eml").documents


def stated(fields):
    """Without the names of the security and of the desk, and without zeros after a decimal point."""
    return {
        field: value.rstrip("0").rstrip(".") if "." in str(value) and value[0].isdigit() else value
        for field, value in plain(fields).items()
        if value and field not in ("security_name", "counterparty", "beneficiary_bank")
    }


@pytest.mark.parametrize("name", WORDINGS)
def test_a_claim_is_read_whole_in_any_wording(name):
    wording = WORDINGS[name]
    [document] = received(wording["text"])
    expected = CLAIM | wording.get("with", {}) | dict.fromkeys(wording.get("without", ()))
    assert document.kind is Kind.RECLAIM
    assert stated(document.fields) == stated(expected)
    assert [finding.code for finding in document.findings] == wording.get("findings", [])


NEAR_MISSES = tomllib.loads((FIXTURES / "not-claims.toml").read_text())


@pytest.mark.parametrize("name", NEAR_MISSES)
def test_what_only_looks_like_a_claim_is_none(name):
    documents = received(NEAR_MISSES[name]["text"], NEAR_MISSES[name]["subject"])
    assert Kind.RECLAIM not in [document.kind for document in documents]


TRADE = (
    "We sold you 450 bonds FR0019712845 on 3 March for settlement on 5 March against EUR 451,237.50, trade ref "
    "2703051184420931. It failed, and they matured on 10 March at EUR 1,000 per bond.\n\n"
)
DEMAND = "Please pay EUR 1,237.50 to DE39 9999 9999 0048 1207 33.\n\n"
SIGNATURE = "Regards,\nNordhavn Securities\n"
PROSE = TRADE + DEMAND + SIGNATURE


def faults(document):
    for language in LANGUAGES:
        assert all(texts_in(language).finding(finding) for finding in document.findings)
    return [(finding.code, finding.field) for finding in document.findings]


def above(words, quoted, author="claims@nordhavn.example"):
    return f"{words}\n\nOn 12/03/2027 09:10, {author} wrote:\n" + textwrap.indent(quoted, "> ")


def test_each_value_has_its_words_and_their_place():
    [document] = received(PROSE)
    assert document.evidence["claimed_amount"].where == "body, line 3"
    assert "Please pay EUR 1,237.50" in document.evidence["claimed_amount"].text
    assert set(document.evidence) == set(stated(document.fields))


def test_a_sum_that_does_not_add_up_is_read_as_asked():
    [document] = received(PROSE.replace("1,237.50 to", "1,327.50 to"))
    assert stated(document.fields)["claimed_amount"] == "1327.5"
    assert [finding.code for finding in check(document.fields)] == ["amount-differs"]


def test_a_figure_that_adds_up_does_not_hide_the_one_asked_for():
    [document] = received(f"{TRADE}That makes 1,237.50.\n\n{DEMAND.replace('1,237', '2,137')}{SIGNATURE}")
    assert (document.fields.claimed_amount, faults(document)) == (
        None,
        [("ambiguous-value", "claimed_amount")],
    )


def test_a_claim_from_the_side_that_owes_keeps_its_side():
    [document] = received(PROSE.replace("We sold you", "We bought from you"))
    assert [finding.code for finding in check(document.fields)] == ["wrong-claimant"]


def test_bonds_at_a_price_in_percent_count_by_their_nominal():
    text = PROSE.replace("450 bonds", "450 bonds of EUR 1,000").replace("EUR 1,000 per bond", "100.1%")
    [document] = received(text.replace("EUR 1,237.50", "EUR 787.50"))
    assert (document.fields.quantity, check(document.fields)) == (450_000, [])
    assert faults(document) == [("settled-by-arithmetic", "quantity")]


def test_a_holding_stated_both_in_bonds_and_in_nominal_is_no_doubt():
    text = PROSE.replace("450 bonds", "450 bonds (450,000 nominal)").replace(
        "EUR 1,000 per bond", "100%, EUR 1,000 each"
    )
    [document] = received(text)
    assert (check(document.fields), document.findings) == ([], [])


def test_dates_that_only_make_sense_month_first_are_read_so_and_flagged():
    text = (
        PROSE.replace("3 March", "03/03/2027")
        .replace("5 March", "03/05/2027")
        .replace("10 March", "03/10/2027")
    )
    [document] = received(text)
    assert (str(document.fields.payment_date), faults(document)) == ("2027-03-10", [("month-first", None)])


@pytest.mark.parametrize(
    ("more", "fault"),
    [
        ("Or to GB82 WEST 1234 5698 7654 32.", ("ambiguous-value", "iban")),
        ("The same goes for FR0015195011.", ("unplaced-identifiers", None)),
        ("The trade was matched with NOMC.", ("ambiguous-value", "opt_out")),
    ],
)
def test_what_could_change_the_payment_is_reported(more, fault):
    [document] = received(f"{TRADE}{DEMAND}{more}\n\n{SIGNATURE}")
    assert faults(document) == [fault]


@pytest.mark.parametrize(
    ("signature", "sender", "requestor"),
    [
        (
            "Thanks,\nClaims Desk\n",
            "Nordhavn Securities OST <claims@nordhavn.example>",
            "Nordhavn Securities",
        ),
        ("Thanks,\nClaims Desk\n", "Nordhavn Claims <claims@nordhavn.example>", None),
        ("Thanks,\nSome Body\nHead of Settlements\n", "claims@nordhavn.example", None),
        (
            "Thanks,\nSome Body\nOperations | Nordhavn Bank A/S\n",
            "claims@nordhavn.example",
            "Nordhavn Bank A/S",
        ),
    ],
)
def test_the_requestor_is_a_firm_or_nobody(signature, sender, requestor):
    [document] = received(f"Dear Banque Lutèce,\n\n{TRADE}{DEMAND}{signature}", sender=sender)
    assert document.fields.requestor == requestor


def test_a_quoted_amount_does_not_outlive_the_quantity_that_it_came_from():
    [document] = received(above("Sorry, the quantity is 400. Please pay EUR 1,100.00.", PROSE), "RE: Claim")
    assert (document.fields.quantity, document.fields.claimed_amount) == (400, 1100)
    assert (document.fields.trade_amount, faults(document)) == (None, [("outdated-value", "trade_amount")])


def test_a_colleagues_forward_is_the_claim_of_its_author():
    forward = above("For you, I think.\n\nRegards,\nBanque Lutèce", PROSE)
    [document] = received(forward, "TR: Claim", "accueil@lutece.example")
    assert document.fields == received(PROSE)[0].fields


def test_a_claim_quoted_under_another_firms_reply_is_not_theirs():
    documents = received(above("Noted, thanks.", typed(), "ost@lutece.example"), "RE: Transfer request")
    assert [document.kind for document in documents] == [Kind.OTHER]


@pytest.mark.parametrize(
    "change", [{"Trade ref": "2703987824979047"}, {"Quantity": "15,000", "Amount claimed": "9.00"}]
)
def test_a_corrected_form_stands_alone_above_the_one_that_it_quotes(change):
    [document] = received(above(typed(), typed(change)), "RE: Claim")
    assert (document.fields, document.findings) == (FORM, [])


def test_a_quoted_form_for_another_trade_is_another_claim():
    other = typed({"Trade ref": "2700000000000002", "Quantity": "100", "Trade amount": "300,005.00"})
    assert [document.fields.quantity for document in received(above(typed(), other))] == [12_500, 100]


def test_two_short_lists_in_one_mail_are_two_claims():
    kept = ("ISIN", "CA price", "Trade amount", "Quantity", "Trade ref", "Amount claimed", "IBAN")
    short = {label: None for label in SHORT if label not in kept}
    second = {"Trade ref": "2700000000000002", "Quantity": "100", "Trade amount": "300,005.00"}
    documents = received(f"{typed(short)}\n{typed(short | second)}\n{SIGNATURE}", "Two claims")
    claims = [(document.fields.quantity, document.fields.requestor) for document in documents]
    assert claims == [(12_500, "Nordhavn Securities"), (100, "Nordhavn Securities")]


def test_two_trades_in_one_paragraph_leave_the_sum_to_a_person():
    more = "We also sold you 200 against EUR 200,400.00, on which we claim EUR 400.00.\n\n"
    [document] = received(TRADE + more + DEMAND + SIGNATURE)
    assert document.fields.claimed_amount is None
    assert ("ambiguous-value", "claimed_amount") in faults(document)


def test_a_line_above_a_quoted_form_corrects_it():
    quoted = typed({"Trade ref": "2703987824979047"})
    [document] = received(above("Sorry, the trade reference is 2703987824979074.", quoted), "RE: Claim")
    assert document.fields == FORM


def test_too_little_of_a_claim_goes_to_a_person():
    [document] = received(
        "Our claim on the redemption of FR0019712845, trade 2703051184420931, is unpaid. Please pay."
    )
    assert (document.kind, document.findings[0].details) == (Kind.OTHER, {"reason": "unsure-claim"})


def test_a_form_whose_dates_are_month_first_says_so():
    dates = {"Pay date": "3/10/2027", "Record date": "3/9/2027", "ISD": "3/8/2027", "Value date": "3/11/2027"}
    document = only_document(typed(dates))
    assert (document.fields, faults(document)) == (FORM, [("month-first", None)])
