import pytest

from tests.support.samples import CLAIMANT, IBAN, claim, form, mail


def test_a_right_claim_is_acknowledged_and_agreed_only_by_a_person(office):
    office.receive(mail(form(), Message_ID="<first@nordhavn.example>"))
    (acknowledgement,) = office.sent()
    (copy,) = office.drafts()
    assert "5.00" not in acknowledgement.get_content()
    assert "We agree with your request for 5.00\xa0EUR" in copy.get_content()

    assert office.do("approve", "1", "--yes")["state"] == "agreed"
    agreement = office.sent()[1]
    assert (agreement["To"], agreement["In-Reply-To"]) == (CLAIMANT, "<first@nordhavn.example>")
    assert agreement["Auto-Submitted"] is None
    assert agreement.get_content() == copy.get_content()
    assert IBAN in agreement.get_content()
    assert office.drafts() == []


def test_approving_twice_sends_once(office):
    office.receive(claim())
    office.do("approve", "OST-1", "--yes")
    assert office.refusal("approve", "OST-1", "--yes") == "nothing-to-approve"
    assert len(office.sent()) == 2


def test_each_warning_is_confirmed_and_the_history_says_so(office):
    office.receive(claim(trade_amount="", direction="Receipt", claimed_amount="300000.00"))
    assert office.refusal("approve", "1") == "unconfirmed"
    assert office.type("approve", "1", stdin="y\nn\n").exit_code == 2
    assert office.type("approve", "1", stdin="y\ny\n").exit_code == 0
    (entry,) = [one for one in office.case()["history"] if one["action"] == "approved"]
    assert entry["actor"].startswith("os:")
    assert entry["details"]["confirmed"] == ["free-of-payment", "books-not-checked"]
    assert "alone" in entry["text"]


def test_a_wrong_amount_is_disputed_with_our_working(office):
    office.receive(claim(claimed_amount="50.00"))
    assert office.refusal("approve", "1", "--yes") == "has-errors"
    assert office.do("dispute", "1")["state"] == "disputed"
    assert "300,005.00\xa0EUR − 300,000.00\xa0EUR = 5.00\xa0EUR" in office.sent()[1].get_content()


def test_an_incomplete_form_draws_a_request_in_its_own_language(office):
    office.receive(mail(form("fr", iban="")))
    assert office.do("dispute", "1")["state"] == "awaiting-reply"
    acknowledgement, request = office.sent()
    assert "Nous avons bien reçu" in acknowledgement.get_content()
    assert "IBAN : information manquante" in request.get_content()


def test_disputing_a_right_claim_takes_a_reason(office):
    office.receive(claim())
    assert office.refusal("dispute", "1") == "reason-needed"
    office.do("dispute", "1", "--reason", "This trade settled on 8 March.")
    assert "- This trade settled on 8 March." in office.sent()[1].get_content()
    assert office.drafts() == []


def test_errors_can_be_overruled_with_a_reason_but_not_a_bad_account(office):
    office.receive(
        claim(claimed_amount="5.01"), claim(trade_reference="2700000000000002", iban=IBAN[:-1] + "0")
    )
    agreed = office.do("approve", "1", "--yes", "--overrule", "rounding, agreed by phone")
    assert "5.01" in agreed["sent"]["body"]
    assert any("agreed by phone" in entry["text"] for entry in agreed["history"])
    assert office.refusal("approve", "2", "--yes", "--overrule", "urgent") == "cannot-overrule"


def test_an_approval_of_a_draft_that_has_changed_is_refused(office):
    office.receive(claim())
    seal = office.case()["draft"]["seal"]
    office.do("set", "1", "value_date", "16/03/2027")
    assert office.refusal("approve", "1", "--yes", "--seal", seal) == "draft-changed"


def test_a_form_that_came_without_a_mail_needs_a_recipient(office):
    office.receive(form())
    assert office.refusal("approve", "1", "--yes") == "no-recipient"
    office.do("set", "1", "recipient", CLAIMANT)
    office.do("approve", "1", "--yes")
    assert [one["To"] for one in office.sent()] == [CLAIMANT]


@pytest.mark.parametrize("first_is", ["to-review", "agreed", "paid"])
def test_the_same_trade_claimed_again_is_a_duplicate(office, first_is):
    office.receive(claim())
    if first_is != "to-review":
        office.do("approve", "1", "--yes")
    if first_is == "paid":
        office.do("paid", "1")
    office.receive(claim(trade_reference="2703 9878 2497 9074"))
    assert office.codes("2", "error") == ["duplicate-claim"]
    assert office.codes("1", "error") == []
    assert "OST-1" not in office.case("2")["draft"]["body"]


def test_a_corrected_form_may_be_agreed_and_then_the_first_may_not(office):
    office.receive(claim(claimed_amount="50.00"))
    office.do("dispute", "1")
    office.receive(claim())
    assert "duplicate-claim" in office.codes("2", "warning")
    office.do("approve", "2", "--yes")
    office.do("set", "1", "claimed_amount", "5")
    assert office.codes("1", "error") == ["duplicate-claim"]


def test_only_an_agreed_claim_is_paid_and_a_debt_is_not_closed_in_silence(office):
    office.receive(claim())
    assert office.refusal("paid", "1") == "not-agreed"
    office.do("approve", "1", "--yes")
    assert office.refusal("close", "1") == "agreed-not-paid"
    assert office.do("paid", "1")["reminders"] == []
    assert office.refusal("set", "1", "quantity", "1") == "case-is-over"
    assert office.do("cases")["cases"] == []


def test_an_overrule_that_is_not_confirmed_leaves_no_trace(office):
    office.receive(claim(claimed_amount="50.00"))
    before = office.case()
    assert office.refusal("approve", "1", "--overrule", "by phone") == "unconfirmed"
    assert office.case() == before


def test_an_agreement_once_sent_still_counts_after_a_correction(office):
    office.receive(claim())
    office.do("approve", "1", "--yes")
    office.do("set", "1", "beneficiary_bic", "ARMOFRPPXXX")
    assert office.refusal("close", "1") == "agreed-not-paid"
    office.do("close", "1", "--reason", "paid by hand")
    office.receive(claim())
    assert office.codes("2", "error") == ["duplicate-claim"]


def test_the_same_dispute_is_not_sent_twice(office):
    office.receive(claim())
    office.do("dispute", "1", "--reason", "Not our trade.")
    assert office.refusal("dispute", "1", "--reason", "Not our trade.") == "already-sent"


def test_a_reply_is_shown_to_the_team_and_again_in_the_reminder_to_pay(office):
    office.receive(claim())
    office.do("approve", "1", "--yes")
    withdrawal = mail("We withdraw it. Do not pay.", In_Reply_To=office.sent()[1]["Message-ID"])
    assert "Do not pay." in office.receive(withdrawal)
    assert "Do not pay." in office.run("2027-03-15T09:00")


def test_a_bounce_of_our_agreement_reopens_the_case(office):
    office.receive(claim())
    office.do("approve", "1", "--yes")
    quoted = f"550 no such user\n\nMessage-ID: {office.sent()[1]['Message-ID']}\n"
    bounce = mail(
        quoted, sender="MAILER-DAEMON@nordhavn.example", subject="Undelivered Mail Returned to Sender"
    )
    assert "could not be delivered" in office.receive(b"Return-Path: <>\r\n" + bounce)
    assert office.case()["state"] == "to-review"
    assert [one["state"] for one in office.do("outbox")["outbox"]] == ["sent", "bounced"]


@pytest.mark.parametrize(
    ("subject", "report", "state"),
    [
        ("Report", "Action: delayed\nStatus: 4.4.1", "agreed"),
        ("Report", "Action: delivered\nStatus: 2.0.0", "agreed"),
        ("Read: Our claim", "Content-Type: message/disposition-notification", "agreed"),
        ("Warning: message 1tZ delayed 24 hours", "We are still trying.", "agreed"),
        ("Delayed Mail", "Action: delayed\n\nAction: failed\nStatus: 5.1.1", "to-review"),
    ],
)
def test_only_a_report_of_failure_reopens_the_case(office, subject, report, state):
    office.receive(claim())
    office.do("approve", "1", "--yes")
    quoted = f"{report}\n\nMessage-ID: {office.sent()[1]['Message-ID']}\n"
    office.receive(mail(quoted, sender="MAILER-DAEMON@nordhavn.example", subject=subject))
    assert office.case()["state"] == state


def odd_bounce(ours):
    text = f"550 no such user\n\nMessage-ID: {ours['Message-ID']}\n\n{form()}"
    return b"Return-Path: <>\r\n" + mail(text, sender="gateway@nordhavn.example", subject="Notification")


def test_a_bounce_with_no_sign_but_its_return_path_and_our_id_is_no_claim(office):
    office.receive(claim())
    office.do("approve", "1", "--yes")
    office.receive(odd_bounce(office.sent()[1]))
    assert [case["state"] for case in office.cases()] == ["to-review"]


def test_a_second_report_of_an_old_bounce_undoes_no_later_mail(office):
    office.receive(claim())
    office.do("approve", "1", "--yes")
    first = office.sent()[1]
    office.receive(odd_bounce(first))
    office.do("outbox", "--dismiss", office.do("outbox")["outbox"][1]["id"])
    office.do("set", "1", "recipient", "ops@nordhavn.example")
    office.do("approve", "1", "--yes")
    office.receive(odd_bounce(first))
    assert office.case()["state"] == "agreed"


def test_a_debt_whose_value_date_has_passed_is_reminded_once_it_is_agreed(office):
    office.receive(claim(value_date="10/03/2027"))
    office.now = "2027-03-12T10:00"
    office.receive(claim(trade_reference="2700000000000002", value_date="11/03/2027"))
    assert "date-passed" in office.codes("2")
    office.do("approve", "2", "--yes")
    assert "OST-2: value date was" in office.run()


def test_a_completed_form_takes_over_the_reminder_of_the_incomplete_one(office):
    office.receive(claim(iban=""))
    office.do("dispute", "1")
    office.receive(claim())
    assert [one["case"] for one in office.do("reminders")["reminders"]] == ["OST-2"]
