"""Real mail servers on loopback: Dovecot and aiosmtpd."""

import email
import email.policy
import itertools
import logging
import os
import shutil
import ssl
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest
import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from imapclient import IMAPClient

from tests.support.waiting import eventually, free_port, is_listening

# aiosmtpd warns of its own deprecated attribute at every login.
logging.getLogger("mail.log").setLevel(logging.ERROR)


def parse(raw):
    return email.message_from_bytes(raw.replace(b"\r\n", b"\n"), policy=email.policy.default)


class Certificates:
    def __init__(self, folder):
        authority = trustme.CA()
        self.server = authority.issue_cert("127.0.0.1")
        self.ca_file = str(folder / "ca.pem")
        authority.cert_pem.write_to_path(self.ca_file)

    def server_context(self):
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        self.server.configure_cert(context)
        return context


class Dovecot:
    PASSWORD = "imap-secret"

    def __init__(self, folder, certificates):
        self.port = free_port()
        self.ca_file = certificates.ca_file
        self.config = folder / "dovecot.conf"
        self._users = (f"ost{number}@lutece.example" for number in itertools.count())
        folder.chmod(0o755)
        (folder / "home").mkdir()
        shutil.chown(folder / "home", "nobody")
        certificates.server.private_key_and_cert_chain_pem.write_to_path(folder / "server.pem")
        template = Path(__file__).with_name("dovecot.conf").read_text()
        self.config.write_text(template.format(folder=folder, port=self.port, password=self.PASSWORD))

    @classmethod
    @contextmanager
    def running(cls, certificates):
        program = shutil.which("dovecot", path=f"{os.environ['PATH']}:/usr/sbin")
        if not program or os.geteuid():
            pytest.skip("needs Dovecot 2.3 (Debian's dovecot-imapd), and root to start it")
        # Not pytest's folder: Dovecot's sockets need a short path, and its own users must reach it.
        with tempfile.TemporaryDirectory() as folder:
            server = cls(Path(folder), certificates)
            with subprocess.Popen([program, "-F", "-c", server.config]) as process:
                try:
                    eventually(lambda: is_listening(server.port))
                    yield server
                finally:
                    process.terminate()

    def new_account(self):
        return Account(self, next(self._users))

    def admin(self, *words):
        subprocess.run(["doveadm", "-c", self.config, *words], check=True, capture_output=True)


class Account:
    def __init__(self, server, user):
        self.server = server
        self.user = user
        self.settings = {"host": "127.0.0.1", "port": server.port, "user": user, "ca_file": server.ca_file}

    @contextmanager
    def client(self):
        context = ssl.create_default_context(cafile=self.server.ca_file)
        with IMAPClient("127.0.0.1", self.server.port, ssl_context=context, timeout=20) as client:
            client.login(self.user, self.server.PASSWORD)
            yield client

    def deliver(self, *mails, arrived=None):
        with self.client() as client:
            for raw in mails:
                client.append("INBOX", raw, msg_time=arrived)

    def mails(self, folder="INBOX", criteria="UNDELETED"):
        with self.client() as client:
            client.select_folder(folder, readonly=True)
            fetched = client.fetch(client.search(criteria), ["BODY.PEEK[]"])
        return [parse(mail[b"BODY[]"]) for mail in fetched.values()]

    def drop_sessions(self):
        self.server.admin("kick", self.user)

    def renumber(self):
        self.server.admin("mailbox", "update", "-u", self.user, "--uid-validity", "4242", "INBOX")


class SmtpServer:
    """Takes mail after STARTTLS and a login. `answers` scripts what it does with the next mails.

    `relay` maps an address to the account that its mail is delivered to.
    """

    PASSWORD = "smtp-secret"
    DROP = "take the mail, then drop the link"

    def __init__(self, certificates):
        self.raw = []
        self.recipients = []
        self.answers = []
        self.refusals = {}
        self.relay = {}
        self._certificates = certificates
        self._controller = None
        self.settings = {
            "host": "127.0.0.1",
            "port": free_port(),
            "user": "ost",
            "ca_file": certificates.ca_file,
            "per_minute": 1_000_000,
        }

    @property
    def mails(self):
        return [parse(raw) for raw in self.raw]

    def start(self):
        self._controller = Controller(
            self,
            hostname="127.0.0.1",
            port=self.settings["port"],
            server_hostname="smtp.example",
            tls_context=self._certificates.server_context(),
            require_starttls=True,
            auth_required=True,
            authenticator=self._authenticate,
        )
        self._controller.start()

    def stop(self):
        if self._controller:
            self._controller.stop()
            self._controller = None

    def _authenticate(self, server, session, envelope, mechanism, login):
        return AuthResult(success=login.password.decode() == self.PASSWORD, handled=False)

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        if address not in self.refusals:
            envelope.rcpt_tos.append(address)
        return self.refusals.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        answer = self.answers.pop(0) if self.answers else "250 OK"
        if answer in {self.DROP, "250 OK"}:
            self.recipients.append(envelope.rcpt_tos)
            self.raw.append(envelope.content)
            for address in self.relay.keys() & set(envelope.rcpt_tos):
                self.relay[address].deliver(envelope.content)
        if answer == self.DROP:
            server.transport.abort()
        return answer
