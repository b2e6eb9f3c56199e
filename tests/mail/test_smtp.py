import pytest

from bot.desk.intake.processing import handle_pending
from bot.desk.intake.receiving import Arrival, receive
from bot.desk.outbox.posting import post_mail
from bot.store.origin import Origin
from bot.store.states import Delivery
from bot.store.tables import OutboxItem
from bot.writers.mail import Mail
from tests.support.samples import CLAIMANT, OTHER_IBAN, claim, form, letter, mail, numbered_claim


@pytest.fixture(autouse=True)
def _through_the_server(office, smtp):
    office.configure(smtp=smtp.settings)


def states(office):
    return [one["state"] for one in office.do("outbox")["outbox"]]


def test_mail_waits_for_a_server_that_is_down(office, smtp):
    smtp.stop()
    assert "check smtp.host" in office.receive(claim(), status=1)
    smtp.start()
    office.run()
    assert smtp.recipients == [[CLAIMANT]]


def test_an_untrusted_certificate_is_refused(office, smtp):
    office.configure(smtp={"host": "localhost"})
    assert "set smtp.ca_file" in office.receive(claim(), status=1)
    assert smtp.mails == []


def test_a_wrong_password_is_named_and_not_shown(office, monkeypatch):
    monkeypatch.setenv("SMTP_PASSWORD", "hunter2")
    console = office.receive(claim(), status=1)
    assert "$SMTP_PASSWORD" in console
    assert "hunter2" not in console


def test_a_deferred_mail_goes_later_and_holds_up_no_other(office, smtp):
    smtp.answers = ["451 try later"]
    office.receive(numbered_claim(1), numbered_claim(2), status=1)
    assert states(office) == ["waiting", "sent"]
    office.run("2027-03-10T09:31")
    assert states(office) == ["sent", "sent"]
    assert len(smtp.mails) == 2


def test_a_refused_mail_is_shown_to_a_person(office, smtp):
    smtp.refusals[CLAIMANT] = "550 no such user"
    assert "550 no such user" in office.receive(claim(), status=1)
    assert states(office) == ["failed"]


def test_a_refused_alert_starts_no_loop(office, smtp):
    office.configure(desk={"team": ["team@lutece.example"]}, reminders={"digest": False})
    smtp.refusals = dict.fromkeys([CLAIMANT, "team@lutece.example"], "550 no")
    assert "delivery failed" in office.receive(claim(), status=1)
    assert states(office) == ["failed", "failed"]


def test_a_link_dropped_after_data_is_never_retried_unless_a_person_asks(office, smtp):
    smtp.answers = [smtp.DROP]
    assert "may or may not have left" in office.receive(claim(), status=1)
    office.run("2027-03-11T09:00")
    (item,) = office.do("outbox")["outbox"]
    assert (item["state"], len(smtp.mails)) == ("in-doubt", 1)
    office.do("outbox", "--resend", item["id"])
    assert smtp.mails[0]["Message-ID"] == smtp.mails[1]["Message-ID"]
    assert office.refusal("outbox", "--resend", item["id"]) == "not-in-trouble"


def test_a_send_cut_short_by_a_dead_process_is_in_doubt(office, smtp):
    desk = office.desk()
    with desk.work() as work:
        receive(work, Arrival(claim(), "claim.eml", Origin()))
    handle_pending(desk)
    with desk.work() as work:
        item = work.session.query(OutboxItem).filter_by(purpose="acknowledgement").one()
        item.state, item.attempted_at = Delivery.SENDING, work.now
    assert "delivery in doubt" in office.run()
    assert smtp.mails == []


def test_mail_over_the_rate_waits(office, smtp):
    office.configure(smtp={"per_minute": 2})
    office.receive(*map(numbered_claim, range(3)))
    assert len(smtp.mails) == 2
    office.run("2027-03-10T09:31")
    assert len(smtp.mails) == 3


def test_one_client_s_bad_address_stops_no_other_and_doubles_no_other(office, smtp):
    office.configure(desk={"clients": ["a@client.example", "b@client.example"]})
    smtp.refusals["a@client.example"] = "550 gone"
    office.receive(letter())
    office.do("approve", "1", status=1)
    smtp.refusals.clear()
    office.do("outbox", "--resend", office.do("outbox")["outbox"][0]["id"])
    assert smtp.recipients == [["b@client.example"], ["a@client.example"]]


def test_an_agreement_undone_while_it_waits_never_leaves(office, smtp):
    office.receive(claim())
    smtp.stop()
    office.do("approve", "1", "--yes", status=1)
    office.do("set", "1", "iban", OTHER_IBAN)
    smtp.start()
    office.run()
    assert states(office) == ["sent", "dismissed"]


def test_a_recipient_for_whom_the_server_is_always_busy_holds_up_no_other(office, smtp):
    smtp.refusals[CLAIMANT] = "451 4.7.0 Temporary server error"
    office.receive(numbered_claim(1), mail(form(), sender="ops@else.example"), status=1)
    assert smtp.recipients == [["ops@else.example"]]
    for hour in range(10, 21):
        office.run(f"2027-03-10T{hour}:00", status=1)
    assert states(office) == ["failed", "sent"]


def test_a_reminder_passes_before_a_backlog_of_acknowledgements(office, smtp):
    office.configure(
        smtp={"per_minute": 1}, desk={"team": ["team@lutece.example"]}, reminders={"digest": False}
    )
    office.receive(*map(numbered_claim, range(3)))
    office.do("remind", "1", "2027-03-10T09:32", "call them")
    office.run("2027-03-10T09:32")
    assert smtp.recipients == [[CLAIMANT], ["team@lutece.example"]]


def test_a_refused_agreement_is_drafted_again_for_a_corrected_address(office, smtp):
    office.receive(claim())
    smtp.refusals[CLAIMANT] = "550 no such user"
    office.do("approve", "1", "--yes", status=1)
    assert office.do("set", "1", "recipient", "ops@nordhavn.example")["state"] == "to-review"
    office.do("approve", "1", "--yes")
    assert smtp.recipients == [[CLAIMANT], ["ops@nordhavn.example"]]
    assert states(office) == ["sent", "dismissed", "sent"]


def test_a_password_may_have_accents(office, smtp, monkeypatch):
    monkeypatch.setenv("SMTP_PASSWORD", "Sécurité")
    assert "$SMTP_PASSWORD" in office.receive(claim(), status=1)
    monkeypatch.setattr(smtp, "PASSWORD", "Sécurité")
    office.run()
    assert states(office) == ["sent"]


def test_a_mail_that_cannot_be_written_is_not_in_doubt(office, monkeypatch):
    monkeypatch.setattr("bot.mail.smtp.mail_bytes", lambda *_: 1 / 0)
    assert "ZeroDivisionError" in office.receive(claim(), status=1)
    assert states(office) == ["failed"]


def test_a_line_that_is_one_point_does_not_end_the_mail(office, smtp):
    office.receive(claim())
    desk = office.desk()
    with desk.work() as work:
        post_mail(work, "note", Mail(to=(CLAIMANT,), subject="Points", body="a\n.\n.b\nQUIT\n"), None)
    office.run()
    assert smtp.mails[1].get_content().splitlines() == ["a", ".", ".b", "QUIT"]


def test_a_server_that_is_busy_for_three_addresses_in_a_row_is_left_in_peace(office, smtp):
    senders = [f"ops@firm{number}.example" for number in range(4)]
    smtp.refusals = dict.fromkeys(senders, "451 4.7.500 Server busy")
    assert "is busy" in office.receive(*(mail(form(), sender=one) for one in senders), status=1)
    assert [one["attempts"] for one in office.do("outbox")["outbox"]] == [1, 1, 0, 0]


def test_an_agreement_that_reached_one_of_its_recipients_stands(office, smtp):
    office.receive(claim())
    smtp.refusals["gone@nordhavn.example"] = "550 no such user"
    office.do("set", "1", "recipient", f"{CLAIMANT},gone@nordhavn.example")
    office.do("approve", "1", "--yes", status=1)
    assert office.do("set", "1", "recipient", CLAIMANT)["state"] == "agreed"


def test_a_notice_that_every_client_refused_is_drafted_again_and_only_once(office, smtp):
    clients = ["a@client.example", "b@client.example"]
    office.configure(desk={"clients": clients})
    office.receive(letter())
    smtp.refusals = dict.fromkeys(clients, "550 no such user")
    office.do("approve", "1", "--yes", status=1)
    assert office.do("set", "1", "recipient", "c@client.example")["state"] == "to-review"
    office.do("approve", "1", "--yes")
    assert office.do("set", "1", "recipient", "d@client.example")["state"] == "notified"
    assert states(office) == ["dismissed", "dismissed", "sent"]
