import os

import pytest
from hypothesis import settings

from tests.support.office import Office
from tests.support.postgres import Postgres
from tests.support.servers import Certificates, Dovecot, SmtpServer

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Where every system package is supposed to be installed, a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("OSTBOT_TESTS_MUST_RUN"):
        report.outcome = "failed"
    return report


@pytest.fixture(autouse=True)
def _away_from_any_real_desk(monkeypatch, tmp_path):
    for name in ("OSTBOT_CONFIG", "OSTBOT_DRY_RUN"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.chdir(tmp_path)


def pytest_generate_tests(metafunc):
    """The tests of the store and of the desk run on both databases."""
    package = metafunc.definition.path.relative_to(metafunc.config.rootpath).parts[1]
    if "office" in metafunc.fixturenames and package in {"store", "desk"}:
        metafunc.parametrize("database", ["sqlite", "postgresql"])


@pytest.fixture
def database():
    return "sqlite"


@pytest.fixture(scope="session")
def postgres():
    with Postgres.running() as server:
        yield server


@pytest.fixture
def office(tmp_path, database, request):
    office = Office(tmp_path / "office")
    if database == "postgresql":
        office.configure(storage={"url": request.getfixturevalue("postgres").new_database()})
    yield office
    office.close()


@pytest.fixture(scope="session")
def certificates(tmp_path_factory):
    return Certificates(tmp_path_factory.mktemp("tls"))


@pytest.fixture(scope="session")
def dovecot(certificates):
    with Dovecot.running(certificates) as server:
        yield server


@pytest.fixture
def mailbox(dovecot, monkeypatch):
    monkeypatch.setenv("IMAP_PASSWORD", dovecot.PASSWORD)
    return dovecot.new_account()


@pytest.fixture
def smtp(certificates, monkeypatch):
    monkeypatch.setenv("SMTP_PASSWORD", SmtpServer.PASSWORD)
    server = SmtpServer(certificates)
    server.start()
    yield server
    server.stop()
