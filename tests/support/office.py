"""A desk in a temporary folder, worked through the real command line."""

import itertools
import json
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import literal, select, union_all
from typer.testing import CliRunner

from bot.cli.app import app
from bot.desk.unit_of_work import Desk
from bot.readers import typed
from bot.service.running import Service
from bot.settings import load
from bot.store.tables import Message, OutboxItem, SlackPost
from tests.support.servers import parse
from tests.support.waiting import eventually

OSTBOT = Path(sys.executable).with_name("ostbot")


class Office:
    def __init__(self, folder):
        self.folder = folder
        self.config = folder / "ostbot.toml"
        self.now = "2027-03-10T09:30"
        self._sections = {}
        self._desks = []
        self._numbers = itertools.count(1)
        (folder / "data/inbox").mkdir(parents=True)
        self.configure(
            desk={"name": "Banque Lutèce", "address": "ost@lutece.example"}, monitoring={"port": 0}
        )

    def configure(self, **sections):
        """Add to the settings. A section given as None is removed."""
        for name, section in sections.items():
            is_table = isinstance(section, dict)
            self._sections[name] = {**self._sections.get(name, {}), **section} if is_table else section
            if section is None:
                del self._sections[name]
        self.config.write_text("".join(f"{name} = {_toml(one)}\n" for name, one in self._sections.items()))

    def type(self, *words, stdin=None):
        """The raw result of a command."""
        words = [*map(str, words), "--config", str(self.config), "--now", self.now]
        return CliRunner().invoke(app, words, input=stdin, catch_exceptions=False)

    def do(self, *words, status=0):
        result = self.type(*words, "--json")
        assert result.exit_code == status, result.output
        return json.loads(result.stdout)

    def refusal(self, *words):
        return self.do(*words, status=2)["error"]["code"]

    def receive(self, *messages, status=0):
        """Drop messages in the watched folder and run once. Returns what the console showed."""
        for message in messages:
            content = message.encode() if isinstance(message, str) else message
            (self.folder / f"data/inbox/{next(self._numbers):04}").write_bytes(content)
        return self.run(status=status)

    def run(self, at=None, status=0):
        self.now = at or self.now
        result = self.type("run", "--once")
        assert result.exit_code == status, result.output
        return result.stdout

    def case(self, reference="OST-1"):
        return self.do("show", reference)

    def codes(self, reference="OST-1", severity=None):
        findings = self.case(reference)["findings"]
        return [one["code"] for one in findings if severity in {None, one["severity"]}]

    def cases(self):
        return self.do("cases", "--all")["cases"]

    def rows(self):
        """All that the database holds, but for the marks of when things last happened."""
        with self.desk().read_only() as work:
            return {
                table.name: work.session.execute(select(table).order_by(*table.primary_key)).all()
                for table in Message.metadata.sorted_tables
                if table.name != "marks"
            }

    def sent(self):
        return self._mails("sent")

    def drafts(self):
        return self._mails("drafts")

    def desk(self):
        """The same desk, for a test that works below the command line."""
        self._desks.append(Desk(load(self.config), lambda: typed.moment(self.now, "now")))
        return self._desks[-1]

    @contextmanager
    def service(self):
        """The real service, in its own process, until it is sent SIGTERM."""
        with self.log.open("a") as log:
            process = subprocess.Popen([OSTBOT, "run", "--config", self.config], stdout=log, stderr=log)
        try:
            yield process
            process.send_signal(signal.SIGTERM)
            assert process.wait(30) == 0, self.log.read_text()
        finally:
            process.kill()
            process.wait()

    @contextmanager
    def running(self):
        """The same service in this process, on the office's clock: set `now`, then call its `tick`."""
        service = Service(self.desk(), print)
        thread = threading.Thread(target=service.run)
        thread.start()
        try:
            yield service
        finally:
            service.stop()
            thread.join()

    def settle(self):
        """Wait until the running service has nothing left to read or to send."""
        desk = self.desk()
        unfinished = union_all(
            select(literal(1)).select_from(SlackPost).filter_by(is_handled=False),
            select(literal(1)).select_from(Message).filter_by(outcome="pending"),
            select(literal(1)).where(OutboxItem.state.in_(["waiting", "sending"])),
        )

        def is_idle():
            with desk.read_only() as work:
                return work.session.scalar(unfinished) is None

        eventually(is_idle)

    @property
    def log(self):
        return self.folder / "service.log"

    def close(self):
        for desk in self._desks:
            desk.close()

    def _mails(self, folder):
        return [parse(path.read_bytes()) for path in sorted((self.folder / "data" / folder).glob("*.eml"))]


def _toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {_toml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return json.dumps(value)
