from datetime import UTC, datetime

import pytest

from tests.support.samples import claim, numbered_claim


@pytest.fixture
def watching(office, mailbox):
    def configure(**more):
        office.configure(mailbox=[{**mailbox.settings, **more}])

    configure(start="all")
    return configure


def test_old_mail_is_left_alone_by_default_even_after_a_renumbering(office, mailbox, watching):
    watching()
    mailbox.deliver(numbered_claim(1), arrived=datetime(2026, 3, 9, tzinfo=UTC))
    office.run("2026-03-10T09:30")
    mailbox.deliver(numbered_claim(2), arrived=datetime(2026, 3, 10, 12, tzinfo=UTC))
    office.run()
    mailbox.renumber()
    mailbox.deliver(numbered_claim(3), arrived=datetime(2026, 3, 10, 13, tzinfo=UTC))
    office.run()
    references = [office.case(case["id"])["fields"]["trade_reference"] for case in office.cases()]
    assert [reference[-1] for reference in references] == ["2", "3"]


@pytest.mark.usefixtures("watching")
def test_nothing_is_marked_as_read(office, mailbox):
    mailbox.deliver(claim())
    office.run()
    assert len(office.cases()) == len(mailbox.mails(criteria="UNSEEN")) == 1


@pytest.mark.usefixtures("watching")
def test_the_drafts_folder_holds_the_one_draft_that_waits(office, mailbox):
    mailbox.deliver(claim(quantity="10"))
    office.run()
    office.do("set", "1", "quantity", "100")
    (copy,) = mailbox.mails("Brouillons", ["UNDELETED", "DRAFT"])
    assert "We agree" in copy.get_content()
    office.do("approve", "1", "--yes")
    assert mailbox.mails("Brouillons") == []


def test_one_mail_in_two_mailboxes_is_answered_once(office, mailbox, dovecot):
    other = dovecot.new_account()
    office.configure(mailbox=[{**one.settings, "start": "all"} for one in (mailbox, other)])
    both = numbered_claim(1)
    mailbox.deliver(both)
    other.deliver(b"Delivered-To: other\r\n" + both, numbered_claim(2))
    office.run()
    assert len(office.sent()) == 2
    assert len(mailbox.mails("Brouillons")) == len(other.mails("Brouillons")) == 1


def test_a_mailbox_that_fails_is_named_with_the_fix_and_the_others_go_on(
    office, mailbox, dovecot, monkeypatch
):
    monkeypatch.setenv("WRONG", "wrong")
    untrusted = {name: value for name, value in dovecot.new_account().settings.items() if name != "ca_file"}
    locked = {**dovecot.new_account().settings, "password_env": "WRONG"}
    office.configure(mailbox=[untrusted, locked, {**mailbox.settings, "start": "all"}])
    mailbox.deliver(claim())
    console = office.run(status=1)
    assert "set mailbox.ca_file" in console
    assert "check mailbox.user and $WRONG" in console
    assert len(office.sent()) == 1


@pytest.mark.usefixtures("watching")
def test_a_missing_password_is_named(office, monkeypatch):
    monkeypatch.delenv("IMAP_PASSWORD")
    assert "IMAP_PASSWORD is empty" in office.do("run", "--once", status=2)["error"]["message"]


def test_a_mailbox_that_changes_its_name_loses_no_mail(office, mailbox, watching):
    watching()
    mailbox.deliver(numbered_claim(1), arrived=datetime(2026, 3, 10, 7, tzinfo=UTC))
    office.run("2026-03-10T09:30")
    mailbox.deliver(numbered_claim(2), arrived=datetime(2026, 3, 10, 12, tzinfo=UTC))
    mailbox.deliver(numbered_claim(3), arrived=datetime(2025, 1, 1, tzinfo=UTC))
    office.run("2026-03-10T14:00")
    mailbox.deliver(numbered_claim(4), arrived=datetime(2026, 3, 11, tzinfo=UTC))
    watching(folder="Inbox")
    office.run("2026-03-12T09:00")
    assert [office.case(case["id"])["fields"]["trade_reference"][-1] for case in office.cases()] == list(
        "234"
    )


def test_the_old_mail_of_a_mailbox_that_is_really_new_is_left_alone(office, mailbox, dovecot, watching):
    watching()
    office.run("2026-03-10T09:30")
    watching(folder="Inbox")
    office.run()
    other = dovecot.new_account()
    other.deliver(claim(), arrived=datetime(2026, 3, 11, tzinfo=UTC))
    with mailbox.client() as client:
        client.create_folder("Claims")
        client.append("Claims", numbered_claim(2), msg_time=datetime(2026, 3, 11, tzinfo=UTC))
    folders = [{**mailbox.settings, "folder": name} for name in ("Inbox", "Claims")]
    office.configure(mailbox=[*folders, other.settings])
    office.run("2026-03-12T09:00")
    assert office.cases() == []


@pytest.mark.usefixtures("watching")
def test_a_wrong_password_with_accents_is_refused_like_any_other(office, monkeypatch):
    monkeypatch.setenv("IMAP_PASSWORD", "Sécurité")
    assert "$IMAP_PASSWORD" in office.run(status=1)
