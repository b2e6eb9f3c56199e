"""Mail that no case took."""

from dataclasses import replace
from pathlib import Path

import pytest

from bot import readers
from bot.desk import scheduler
from bot.files.faults import Cause
from bot.readers.document import Document, Kind
from bot.rules.findings import warning
from tests.support import troubles
from tests.support.samples import BOND, CLAIMANT, IBAN, claim, form, letter, mail

TEAM = "team@lutece.example"
NEWSLETTER = mail("Our spring reading list.", "news@press.example", "Spring", List_Id="<news.press.example>")
TORN = mail("Attached.", subject="Torn", attachment=("claim.pdf", b"%PDF-1.7 torn"))


def note(subject="A word"):
    return mail("Greetings from Copenhagen.", subject=subject)


@pytest.fixture(autouse=True)
def _with_a_team_and_a_counterparty(office):
    party = {
        "name": "Nordhavn Securities",
        "domains": ["nordhavn.example"],
        "ibans": [IBAN],
        "address": CLAIMANT,
    }
    office.configure(desk={"team": [TEAM]}, counterparty=[party], reminders={"digest": False})


def inbox(office, *options):
    return {item["id"]: item["state"] for item in office.do("inbox", *options)["inbox"]}


def waiting(office):
    return [item["subject"] for item in office.do("due")["queue"]["needs_a_look"]["items"]]


def alerts(office):
    return sorted(sent["Subject"] for sent in office.sent() if sent["To"] == TEAM)


def readers_say(monkeypatch, reason, part="body", *, only=False):
    """Whatever the readers make of a mail, they also leave this part for a person."""
    read, left = readers.read, Document(Kind.OTHER, part, findings=[warning("needs-a-look", reason=reason)])

    def altered(*arguments, **options):
        reading = read(*arguments, **options)
        return (
            reading
            if options.get("as_kind")
            else replace(reading, documents=[*([] if only else reading.documents), left])
        )

    monkeypatch.setattr(readers, "read", altered)


def test_a_person_at_a_counterparty_needs_a_look_and_robots_bother_nobody(office):
    away = mail("I am away.", subject="Out of office", Auto_Submitted="auto-replied")
    office.receive(NEWSLETTER, note(), away, claim())
    assert inbox(office) == {"MAIL-2": "needs-a-look", "MAIL-3": "kept", "MAIL-1": "kept"}
    assert (waiting(office), alerts(office)) == (["A word"], ["MAIL-2 needs a look: A word"])
    assert office.do("status")["inbox"] == {"needs-a-look": 1, "kept": 2}
    assert all(
        words in office.type("inbox").stdout for words in ["news@press.example", "Spring", "Someone at"]
    )
    assert [sent["Subject"] for sent in office.sent() if sent["To"] != TEAM] == ["Re: Our claim"]


def test_a_robot_is_heard_only_when_there_may_be_a_deadline(office):
    bodies = ("Could you rate our service?", f"Your fail on {BOND} will be bought in on 30/03/2027.")
    office.receive(*(mail(body, "noreply@ccp.example", "For you") for body in bodies))
    assert inbox(office) == {"MAIL-1": "kept", "MAIL-2": "needs-a-look"}


def test_a_file_past_the_time_limit_is_in_the_inbox_with_the_cause(office, monkeypatch):
    troubles.install(monkeypatch, step_seconds=3)
    office.receive(mail("Attached.", subject="Slow", attachment=("report.txt", troubles.HANG)), status=1)
    (item,) = office.do("inbox")["inbox"]
    assert (item["subject"], item["state"]) == ("Slow", "needs-a-look")
    assert [finding["code"] for finding in item["findings"]] == [Cause.TIMED_OUT]
    assert "report.txt" in office.type("due").stdout


def test_a_mail_that_opens_a_case_does_not_hide_a_part_that_needs_a_look(office, monkeypatch):
    readers_say(monkeypatch, "tender-offer", "offer.pdf")
    office.receive(claim())
    (item,) = office.do("inbox")["inbox"]
    assert (item["state"], item["cases"]) == ("needs-a-look", ["OST-1"])
    assert item["findings"][0]["message"].startswith("offer.pdf: ")


def test_a_reply_on_a_case_and_our_own_mail_are_not_in_the_inbox(office):
    office.receive(claim())
    (acknowledgement,) = office.sent()
    office.receive(
        mail("Can you confirm?", In_Reply_To=acknowledgement["Message-ID"]), acknowledgement.as_bytes()
    )
    assert inbox(office) == {}


def test_it_stays_in_the_queue_the_digest_and_the_page_until_dismissed(office):
    office.receive(note("<b>A word</b>"))
    office.configure(reminders={"digest": True})
    office.run("2027-03-17T08:30")
    (digest,) = [sent for sent in office.sent() if sent["Subject"].startswith("The desk on")]
    assert "MAIL-1 · claims@nordhavn.example · <b>A word</b>" in digest.get_content()
    office.do("report")
    assert "&lt;b&gt;A word" in Path("ostbot-report.html").read_text()
    office.do("dismiss", "1", "--reason", "answered by phone")
    assert (inbox(office), waiting(office), inbox(office, "--all")) == ({}, [], {"MAIL-1": "dismissed"})
    assert office.refusal("dismiss", "1") == "mail-is-dealt-with"
    office.do("report", "--history")
    assert "Dismissed: answered by phone" in Path("ostbot-history.csv").read_text()
    office.do("put-back", "MAIL-1")
    office.run()
    assert waiting(office) == ["<b>A word</b>"]
    assert [entry["action"] for entry in office.do("show", "MAIL-1")["history"]] == ["dismissed", "put-back"]
    assert len(alerts(office)) == 2


def test_many_at_once_make_one_summary_and_the_next_wait_a_quarter_of_an_hour(office):
    office.receive(*(note(f"Note {number}") for number in range(30)))
    office.now = "2027-03-10T09:35"
    office.receive(note("Late"))
    assert alerts(office) == ["30 new mails need a look"]
    office.run("2027-03-10T09:46")
    assert alerts(office) == ["30 new mails need a look", "MAIL-31 needs a look: Late"]
    assert len(waiting(office)) == 31


def test_a_mail_is_shown_with_its_attachments_and_its_original_is_exported(office):
    office.receive(raw := mail("See below.", attachment=("list.txt", b"Three lines\x1b[2J")))
    shown = office.type("show", "mail-1").stdout
    assert "> See below." in shown
    assert "\x1b" not in shown
    (name,) = office.do("export", "MAIL-1")["files"]
    assert Path(name).read_bytes() == raw
    assert "[list.txt]" in shown


def test_attaching_keeps_it_with_the_case_and_can_be_undone(office):
    office.receive(claim(), note())
    before = office.case()["draft"]
    assert office.do("attach", "MAIL-2", "OST-1")["mail"][0]["cases"] == ["OST-1"]
    assert (inbox(office), office.case()["draft"]) == ({}, before)
    assert "Attached MAIL-2" in office.case()["history"][-1]["text"]
    office.do("report")
    assert "Greetings from Copenhagen" in Path("ostbot-report.html").read_text()
    assert office.do("put-back", "2")["mail"][0]["cases"] == []


@pytest.mark.parametrize(
    ("what", "body", "field", "value"),
    [("claim", form(), "isin", BOND), ("event", letter(), "payment_date", "2027-04-23")],
)
def test_a_mail_is_read_as_the_kind_that_a_person_says(office, monkeypatch, what, body, field, value):
    readers_say(monkeypatch, "unsure-claim", only=True)
    office.receive(mail("See attached.", attachment=("a.txt", body.encode())))
    assert office.do("open", what, "--from", "MAIL-1")["fields"][field] == value
    assert inbox(office) == {}
    assert [sent["To"] for sent in office.sent()] == [TEAM], "nothing goes to the sender unasked"
    monkeypatch.undo()
    office.do("reread")
    assert len(office.cases()) == 1


def test_what_cannot_be_read_from_it_is_given_by_hand_and_the_reply_is_in_its_thread(office):
    office.receive(note())
    assert office.refusal("open", "claim", "--from", "1", "isin=nonsense") == "not-an-identifier"
    assert (office.cases(), waiting(office)) == ([], ["A word"])
    made = office.do("open", "claim", "--from", "1", f"isin={BOND}")
    assert (made["fields"]["isin"], made["draft"]["purpose"]) == (BOND, "request")
    assert (made["draft"]["to"], made["draft"]["subject"]) == ([CLAIMANT], "Re: A word")


def test_a_claim_opened_by_hand_is_checked_and_answered_like_any_other(office):
    values = (
        f"requestor=Nordhavn Securities isin={BOND} event_price=3000 trade_amount=300005 direction=delivery "
        f"quantity=100 trade_reference=2703987824979074 claimed_amount=5 currency=EUR iban={IBAN} "
        "event_type=REDM value_date=2027-03-15 beneficiary_bic=NORHDEFFXXX opt_out=no"
    )
    opened = office.do("open", "claim", *values.split())
    assert (opened["result"]["amount"], opened["draft"]["purpose"]) == ("5.00", "agreement")
    office.do("approve", "1", "--yes")
    assert [sent["To"] for sent in office.sent()] == [CLAIMANT]
    assert office.do("report")["files"]
    office.receive(claim())
    assert "duplicate-claim" in office.codes("2", "error")


@pytest.mark.parametrize(
    "deal",
    [("close", "OST-1"), ("dismiss", "MAIL-1"), ("open", "claim", "--from", "MAIL-1"), ("attach", "1", "2")],
)
def test_an_unreadable_message_shows_its_cause_and_is_dealt_with_once(office, deal):
    office.receive(TORN, claim(), status=1)
    for command in ("inbox", "due"):
        assert office.type(command).stdout.count("claim.pdf is damaged") == 1
    assert alerts(office) == ["OST-1: a message could not be read"]
    office.do(*deal)
    assert (inbox(office), office.case("1")["state"]) == ({}, "closed")
    office.do("put-back", "1")
    assert "claim.pdf is damaged" in office.type("due").stdout


def test_mail_that_needs_a_look_is_never_erased(office):
    office.configure(storage={"retention_days": 30})
    office.receive(note(), NEWSLETTER)
    office.now = "2027-05-10T09:30"
    scheduler.tick(office.desk())
    assert inbox(office) == {"MAIL-1": "needs-a-look"}


def test_only_an_operator_deals_with_mail(office):
    office.receive(claim(), note())
    office.configure(slack={"approvers": ["U02"]})
    for words in (
        ["dismiss", "2"],
        ["attach", "2", "1"],
        ["put-back", "2"],
        ["open", "claim", "--from", "2"],
    ):
        assert office.refusal(*words) == "not-an-operator"


def test_a_wrong_call_says_what_is_wrong_and_changes_nothing(office):
    office.receive(claim(), note())
    refusals = {
        ("dismiss", "MAIL-2", "MAIL-9"): "no-such-mail",
        ("dismiss", "OST-1"): "no-such-mail",
        ("dismiss", "MAIL-1"): "not-in-the-inbox",
        ("attach", "2", "OST-9"): "no-such-case",
        ("put-back", "2"): "still-in-the-inbox",
        ("open", "fail", "--from", "2"): "not-a-choice",
    }
    assert {words: office.refusal(*words) for words in refusals} == refusals
    assert waiting(office) == ["A word"]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("You have received a secure message.", "secure portal"),
        ("claim.xlsx <https://f.example/Zk27>", "behind a link"),
    ],
)
def test_a_document_out_of_reach_is_unreadable_and_is_not_acknowledged(office, body, cause):
    office.receive(mail(body, subject="Transfer request"), status=1)
    assert (inbox(office), [case["kind"] for case in office.cases()]) == (
        {"MAIL-1": "needs-a-look"},
        ["unreadable"],
    )
    assert cause in office.type("due").stdout
    assert [sent["To"] for sent in office.sent()] == [TEAM]
