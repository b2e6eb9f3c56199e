"""What the tests of faults share: a service that can be killed, and links that hang or go away."""

import asyncio
import json
import select
import socket
import subprocess
import threading
from collections import Counter
from contextlib import contextmanager, suppress
from http.client import HTTPConnection

import sqlalchemy

from tests.support.office import OSTBOT
from tests.support.samples import numbered_claim
from tests.support.servers import SmtpServer
from tests.support.waiting import free_port

TEAM = "team@lutece.example"


@contextmanager
def process(office, **options):
    """The real service, on the office's clock. It is killed at the end, with no chance to tidy up."""
    command = [OSTBOT, "run", "--config", office.config, "--now", office.now]
    with office.log.open("a") as log, subprocess.Popen(command, stdout=log, stderr=log, **options) as service:
        try:
            yield service
        finally:
            service.kill()


def count(desk, table, **values):
    with desk.read_only() as work:
        return work.session.scalar(
            sqlalchemy.select(sqlalchemy.func.count()).select_from(table).filter_by(**values)
        )


def claims(numbers):
    return [numbered_claim(number) for number in numbers]


def acknowledged(smtp):
    """How many times each numbered claim was acknowledged."""
    replies = [sent.get_content() for sent in smtp.mails if sent["Auto-Submitted"] == "auto-replied"]
    return Counter(int(body.partition("for trade 27")[2][:14]) for body in replies)


def alerts(smtp, words=""):
    return [sent for sent in smtp.mails if sent["To"] == TEAM and words in sent["Subject"]]


def outbox(office, state):
    return [one for one in office.do("outbox", "--limit", 10_000)["outbox"] if one["state"] == state]


def get(port, path):
    link = HTTPConnection("127.0.0.1", port, timeout=20)
    try:
        link.request("GET", path)
        answer = link.getresponse()
        return answer.status, answer.read().decode()
    finally:
        link.close()


def health(port):
    status, body = get(port, "/health")
    return status, json.loads(body)


class SlowSmtpServer(SmtpServer):
    """After `hold_next`, it takes one mail and withholds its answer until `release`."""

    def __init__(self, certificates):
        super().__init__(certificates)
        self.is_holding = self._will_hold = False

    def hold_next(self):
        self._will_hold = True

    def release(self):
        self.is_holding = False

    async def handle_DATA(self, *arguments):  # noqa: N802
        answer = await super().handle_DATA(*arguments)
        if self._will_hold:
            self._will_hold, self.is_holding = False, True
            while self.is_holding:
                await asyncio.sleep(0.01)
        return answer


class Wire:
    """A TCP relay to a port on loopback, where nothing listens until it is plugged in."""

    def __init__(self, behind):
        self.port = free_port()
        self._behind = behind
        self._other_end = {}
        self._silent = set()

    def go_silent(self):
        """The open links carry nothing more and stay open, as behind a firewall that has forgotten them."""
        self._silent |= set(self._other_end)

    @contextmanager
    def plugged_in(self):
        stop = threading.Event()
        with socket.create_server(("127.0.0.1", self.port)) as listener:
            thread = threading.Thread(target=self._carry, args=[listener, stop])
            thread.start()
            try:
                yield
            finally:
                stop.set()
                thread.join()
                while self._other_end:
                    self._other_end.popitem()[0].close()

    def _carry(self, listener, stop):
        while not stop.is_set():
            live = self._other_end.keys() - self._silent
            for source in select.select([listener, *live], [], [], 0.05)[0][:1]:
                if source is listener:
                    near, far = listener.accept()[0], socket.create_connection(("127.0.0.1", self._behind))
                    self._other_end |= {near: far, far: near}
                elif not self._pass_on(source):
                    self._other_end.pop(self._other_end.pop(source)).close()

    def _pass_on(self, source):
        with suppress(OSError):
            if data := source.recv(65536):
                self._other_end[source].sendall(data)
                return True
        self._other_end[source].close()
        return False
