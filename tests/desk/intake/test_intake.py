from contextlib import closing

import pytest
from sqlalchemy import select

from bot.desk.intake.receiving import Arrival, receive
from bot.store.origin import Origin
from bot.store.tables import Case
from tests.support.office import Office
from tests.support.samples import CLAIMANT, claim, form, mail, mt564, numbered_claim, trades


def test_an_acknowledgement_is_threaded_and_marked_as_automatic(office):
    office.receive(
        mail(form(), Message_ID="<2@n.example>", References="<1@n.example>", Reply_To="x@else.example")
    )
    (sent,) = office.sent()
    assert (sent["To"], sent["Subject"], sent["In-Reply-To"]) == (CLAIMANT, "Re: Our claim", "<2@n.example>")
    assert sent["References"].split() == ["<1@n.example>", "<2@n.example>"]
    assert (sent["Auto-Submitted"], sent["X-Auto-Response-Suppress"]) == ("auto-replied", "All")


def test_a_redelivered_mail_is_answered_once_but_a_reused_id_is_not_a_duplicate(office):
    first = mail(form(), Message_ID="<same@n.example>")
    office.receive(first, b"Received: by another.relay\r\n" + first)
    assert len(office.sent()) == 1
    office.receive(mail(form(trade_reference="2700000000000002"), Message_ID="<same@n.example>"))
    assert len(office.sent()) == 2


@pytest.mark.parametrize(
    "headers",
    [
        {"Auto_Submitted": "auto-generated"},
        {"List_Id": "<claims.nordhavn.example>"},
        {"sender": "not an address"},
        {"sender": "ost@lutece.example"},
    ],
)
def test_a_claim_that_must_not_be_answered_is_still_a_case(office, headers):
    office.receive(mail(form(), **headers))
    assert office.sent() == []
    assert "not-acknowledged" in [entry["action"] for entry in office.case()["history"]]


def test_unrelated_mail_is_left_alone(office):
    assert "Messages read: 1" in office.receive(mail("Lunch on Friday?"))
    assert (office.cases(), office.sent()) == ([], [])


def test_an_unreadable_mail_goes_to_a_person_and_blocks_nothing(office):
    console = office.receive(mail("Attached.", attachment=("claim.pdf", b"%PDF-1.7 torn")), claim(), status=1)
    assert [case["kind"] for case in office.cases()] == ["unreadable", "reclaim"]
    assert "OST-1: a message could not be read" in console
    assert "claim.pdf" in office.case()["findings"][0]["message"]
    assert len(office.sent()) == 1


def test_a_faulty_template_costs_one_case_and_names_itself(office):
    templates = office.folder / "mine/en/mail"
    templates.mkdir(parents=True)
    (templates / "dispute.txt").write_text("Subject\n\n{{ no_such_value }}")
    (templates / "unreadable.txt").write_text("{% broken")
    office.configure(desk={"templates": "mine"})
    console = office.receive(claim(claimed_amount="9.00"), numbered_claim(2), status=1)
    assert "dispute.txt: 'no_such_value' is undefined" in console
    assert [case["kind"] for case in office.cases()] == ["unreadable", "reclaim"]


def test_what_was_stored_before_a_crash_is_read_at_the_next_start(office):
    with office.desk().work() as work:
        receive(work, Arrival(claim(), "claim.eml", Origin()))
    office.run()
    assert len(office.sent()) == 1


def test_acknowledgements_are_capped_by_sender_and_by_domain(office):
    office.configure(acknowledgements={"per_sender_hourly": 2, "per_domain_hourly": 3})
    senders = ["a@n.example"] * 3 + ["b@n.example"] * 2 + ["c@other.example"]
    office.receive(*(mail(form(), sender=sender) for sender in senders))
    assert [one["To"][0] for one in office.sent()] == ["a", "a", "b", "c"]
    assert len(office.cases()) == 6


def test_a_reply_that_quotes_the_form_joins_the_case_and_is_not_answered(office):
    office.receive(claim())
    quoted = "".join(f"> {line}\n" for line in form().splitlines())
    office.receive(mail(f"Thanks.\n\n{quoted}", In_Reply_To=office.sent()[0]["Message-ID"]))
    assert "reply-received" in office.codes()
    assert (len(office.cases()), len(office.sent())) == (1, 1)


def test_our_own_mail_coming_back_opens_nothing(office):
    office.receive(claim())
    office.do("approve", "1", "--yes")
    office.receive(*(sent.as_bytes() for sent in office.sent()))
    assert (len(office.cases()), len(office.sent())) == (1, 2)


def test_outside_text_cannot_add_a_header(office):
    subject = b"Subject: =?utf-8?q?Claim=0D=0ABcc:_x@else.example?=\r\n"
    office.receive(subject + mail(form(), subject=None))
    (sent,) = office.sent()
    assert sent["Bcc"] is None
    assert "\n" not in sent["Subject"]


def test_ingest_takes_a_file_once_and_goes_on_after_a_missing_one(office, tmp_path):
    (path := tmp_path / "claim.eml").write_bytes(claim())
    missing, first, again = office.do("ingest", "nowhere.pdf", path, path, status=1)["files"]
    assert "nowhere.pdf" in missing["problem"]
    assert (first["new"], again["new"], again["cases"][0]["id"]) == (True, False, "OST-1")
    assert len(office.sent()) == 1


def test_a_claim_that_leaves_no_way_back_is_filed_and_not_acknowledged(office):
    office.receive(b"Return-Path: <>\r\n" + mail(form(), subject="Claim after a delivery failure"))
    assert (office.case()["kind"], office.sent()) == ("reclaim", [])


def test_a_subject_of_endless_references_stops_nothing(office):
    subject = b"Subject:" + b"\r\n".join(b" REF%07d" % number for number in range(70_000))
    office.receive(subject + b"\r\n" + mail("Hello"), claim())
    assert [case["kind"] for case in office.cases()] == ["reclaim"]


def test_a_statement_too_large_for_the_database_costs_its_own_message_only(office, monkeypatch):
    def file_answer(work, message, reading):
        if reading.words == "Hello":
            work.session.execute(select(Case).where(Case.id.in_(range(300_000))))

    monkeypatch.setattr("bot.desk.intake.replies.file_answer", file_answer)
    office.receive(mail("Hello"), claim(), status=1)
    assert [case["kind"] for case in office.cases()] == ["unreadable", "reclaim"]


def test_a_batch_gives_what_its_messages_give_one_by_one(office, tmp_path):
    """A batch is written in one go, and each of its messages must still see those before it."""
    messages = [
        claim(),
        mt564(),
        numbered_claim(2),
        claim(quantity="10"),
        trades({}),
        mt564(),
        numbered_claim(3),
    ]
    office.receive(*messages)
    with closing(Office(tmp_path / "slow")) as slow:
        for message in messages:
            slow.receive(message)
        together, apart = (
            [
                [one.case(case["id"])[key] for key in ("id", "state", "fields", "result", "findings")]
                for case in one.cases()
            ]
            for one in (office, slow)
        )
    assert together == apart
    assert "duplicate-claim" in office.codes("4")
