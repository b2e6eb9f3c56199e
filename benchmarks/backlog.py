"""A backlog of plain-text claims, from the mailbox to their acknowledgements, against a bare fetch of it.

`python -m benchmarks.backlog [COUNT]`. The standard library has two parsers, one many times as fast as the
other, so there are two baselines. Each is timed before and after the service, whose memory is sampled as it goes.
"""

import email.policy
import resource
import smtplib
import ssl
import statistics
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from time import perf_counter, sleep

from benchmarks.rig import office_between_servers, seconds
from tests.support.office import Office
from tests.support.samples import CLAIMANT, form, mail
from tests.support.servers import Account, SmtpServer

_SENDERS = 40
_HEADERS = ("From", "Subject", "Message-ID")


def claim(number: int) -> bytes:
    """Each is right, and has figures of its own."""
    quantity, owed = 1 + number % 997, 1 + number % 89
    text = form(
        trade_reference=f"27{number:014}",
        quantity=str(quantity),
        trade_amount=f"{quantity * 3000 + owed}.00 EUR",
        claimed_amount=f"{owed}.00 EUR",
    )
    return mail(text, sender=f"claims@firm{number % _SENDERS}.example", subject=f"Our claim {number}")


def parse_with_default_policy(raw: bytes) -> object:
    message = email.message_from_bytes(raw, policy=email.policy.default)
    return [message[name] for name in _HEADERS], message.get_content()


def parse_with_compat32(raw: bytes) -> object:
    message = email.message_from_bytes(raw)
    return [message[name] for name in _HEADERS], message.get_payload(decode=True)


def bare_fetch(mailbox: Account, parse: Callable[[bytes], object]) -> None:
    with mailbox.client() as client:
        client.select_folder("INBOX", readonly=True)
        uids = client.search("ALL")
        for start in range(0, len(uids), 2000):
            for fetched in client.fetch(uids[start : start + 2000], ["BODY.PEEK[]"]).values():
                parse(fetched[b"BODY[]"])


def bare_sending(smtp: SmtpServer, count: int) -> None:
    """As many mails, ready written, over one link: the part of the time that is the server's."""
    with smtplib.SMTP(smtp.settings["host"], smtp.settings["port"]) as link:
        link.starttls(context=ssl.create_default_context(cafile=smtp.settings["ca_file"]))
        link.login(smtp.settings["user"], smtp.PASSWORD)
        for _ in range(count):
            link.sendmail("ost@lutece.example", CLAIMANT, smtp.raw[0])


def resident_megabytes(pid: int | str) -> int:
    """Of the process and of its children."""
    try:
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        children = [
            one for path in Path(f"/proc/{pid}/task").glob("*/children") for one in path.read_text().split()
        ]
    except OSError:
        return 0
    return pages * resource.getpagesize() // 2**20 + sum(map(resident_megabytes, children))


def run_service(office: Office, smtp: SmtpServer, count: int) -> tuple[float, float, dict[int, int]]:
    """When the last acknowledgement was in the outbox, when the server had it, and the memory by mails filed."""
    with office.service() as service, office.log.open() as log:
        while "watching" not in office.log.read_text():
            sleep(0.005)
        start, filed, filed_after, memory = perf_counter(), 0, 0.0, {}
        while len(smtp.raw) < count or filed < count:
            sleep(0.05)
            if lately := log.read().count(': filed"'):
                filed, filed_after = filed + lately, perf_counter() - start
            if (tenth := filed * 10 // count * count // 10) not in memory:
                memory[tenth] = resident_megabytes(service.pid)
        return filed_after, perf_counter() - start, memory


def main(count: int) -> None:
    with office_between_servers() as (office, mailbox, smtp):
        office.configure(acknowledgements={"per_sender_hourly": count, "per_domain_hourly": count})
        with mailbox.client() as client:
            for start in range(0, count, 500):
                client.multiappend("INBOX", map(claim, range(start, min(start + 500, count))))
        fetches = {
            "policy.default": partial(bare_fetch, mailbox, parse_with_default_policy),
            "compat32": partial(bare_fetch, mailbox, parse_with_compat32),
        }
        before = {name: [seconds(fetch), seconds(fetch)] for name, fetch in fetches.items()}
        filed, sent, memory = run_service(office, smtp, count)
        after = {name: [seconds(fetch), seconds(fetch)] for name, fetch in fetches.items()}
        sending = seconds(lambda: bare_sending(smtp, count))
        cases = office.do("cases", "--all")["cases"]
    assert [case["kind"] for case in cases] == ["reclaim"] * count
    print(f"{count} claims: in the outbox after {filed:.1f} s, at the SMTP server after {sent:.1f} s")
    for name in fetches:
        bare = statistics.median(before[name] + after[name])
        print(
            f"bare fetch with {name}: {bare:.2f} s; ostbot takes {filed / bare:.1f} and {sent / bare:.1f} times that"
        )
    print(f"bare sending: {sending:.1f} s")
    print(f"resident MB, by mails filed: {memory}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 2000)
