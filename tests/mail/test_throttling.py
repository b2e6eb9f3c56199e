from contextlib import closing

import pytest
from sqlalchemy import select

from bot.desk.intake.processing import handle_pending
from bot.desk.intake.receiving import Arrival, receive
from bot.desk.outbox import delivery
from bot.desk.outbox.transport import Unreachable
from bot.mail.inbox import ImapInbox
from bot.mail.smtp import SmtpTransport
from bot.store.origin import Origin
from bot.store.states import Channel
from bot.store.tables import OutboxItem
from tests.support.samples import CLAIMANT, claim, numbered_claim


@pytest.mark.parametrize(
    ("command", "answer", "wait"),
    [
        ("UID FETCH", "{tag} BAD Request is throttled. Suggested Backoff Time: 89500 milliseconds", 89.5),
        ("LOGIN", "{tag} NO Request is throttled. Suggested Backoff Time: 2000 milliseconds", 2),
        ("UID FETCH", "* BYE [OVERQUOTA] Account exceeded command or bandwidth limits.", 900),
        ("EXAMINE", "{tag} BAD User is authenticated but not connected.", 60),
    ],
)
def test_a_throttled_mailbox_names_its_wait_and_loses_nothing(office, mailbox, relay, command, answer, wait):
    office.configure(mailbox=[{**mailbox.settings, "port": relay.port, "start": "all"}])
    mailbox.deliver(claim())
    relay.answers[command] = answer
    desk = office.desk()
    with closing(ImapInbox(desk, *desk.settings.mailbox)) as inbox:
        with pytest.raises(Unreachable) as raised:
            inbox.collect()
        assert (raised.value.wait, inbox.collect()) == (wait, 1)


def send_two(office, smtp):
    """What the round came to, and the attempts that each mail has used."""
    office.configure(smtp=smtp.settings)
    desk = office.desk()
    with desk.work() as work:
        for number in range(2):
            receive(work, Arrival(numbered_claim(number), "claim.eml", Origin()))
    handle_pending(desk)
    with closing(SmtpTransport(desk.settings.smtp, desk.settings.desk)) as transport:
        done = delivery.deliver_waiting(desk, Channel.MAIL, transport)
    with desk.read_only() as work:
        return done, work.session.scalars(select(OutboxItem.attempts).filter_by(channel=Channel.MAIL)).all()


@pytest.mark.parametrize(
    ("answer", "wait", "why"),
    [
        ("421 4.7.0 Try again later", 60, "busy"),
        ("432 4.3.2 Concurrent connections limit exceeded", 60, "too many connections"),
        ("451 4.7.500 Server busy", 60, "busy"),
        ("452 4.3.1 Insufficient system resources", 60, "busy"),
        ("550 5.4.5 Daily sending quota exceeded", 900, "daily quota"),
        ("554 5.2.0 STOREDRV.Submission.Exception:SubmissionQuotaExceededException", 900, "daily quota"),
        ("554 5.2.2 mailbox full; STOREDRV.Submission.Exception:QuotaExceededException", 900, "Sent Items"),
        ("554 5.2.252 SendAsDenied", 900, "send as desk.address"),
        ("530 5.7.57 Client not authenticated", None, "the login is refused"),
        ("535 5.7.3 Authentication unsuccessful", None, "the login is refused"),
    ],
)
@pytest.mark.parametrize("step", ["RCPT", "DATA"])
def test_a_refusal_of_the_account_pauses_the_channel(office, smtp, step, answer, wait, why):
    if step == "RCPT":
        smtp.refusals[CLAIMANT] = answer
    else:
        smtp.answers = [answer]
    done, attempts = send_two(office, smtp)
    if step == "RCPT" and answer.startswith("45"):
        assert (done.unreachable, attempts) == (None, [1, 1]), "it may be meant for this address alone"
        return
    assert (done.unreachable.wait, attempts) == (wait, [0, 0])
    assert why in str(done.unreachable)


@pytest.mark.parametrize(
    "answer",
    [
        "451 4.7.1 Greylisted",
        "452 4.2.2 Over quota",
        "454 4.7.1 Relay access denied",
        "552 5.2.2 Mailbox full",
    ],
)
def test_a_refusal_of_one_mail_holds_up_no_other(office, smtp, answer):
    smtp.answers = [answer]
    done, attempts = send_two(office, smtp)
    assert (done.unreachable, done.sent, attempts) == (None, 1, [1, 1])
