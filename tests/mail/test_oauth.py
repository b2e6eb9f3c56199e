import json
import re
from contextlib import closing
from time import monotonic

import jwt
import pytest
import trustme

from bot.desk.outbox.transport import Unreachable
from bot.errors import SettingsError
from bot.mail.inbox import ImapInbox
from bot.mail.oauth import grant
from bot.mail.oauth.tokens import Tokens
from bot.mail.smtp import SmtpTransport
from bot.settings import load
from bot.settings.mail import OAuthSettings
from tests.support.oauth import TOKEN, TokenSmtpServer
from tests.support.samples import claim, numbered_claim

EXPIRED = "* BYE Session invalidated - AccessTokenExpired"


@pytest.fixture(scope="module")
def key():
    return trustme.CA().issue_cert("ostbot.example", key_type=trustme.KeyType.RSA)


@pytest.fixture
def ways(endpoint, key, tmp_path):
    key.private_key_and_cert_chain_pem.write_to_path(pem := tmp_path / "application.pem")
    account = {"client_email": "ost@project.example", "private_key": key.private_key_pem.bytes().decode()}
    (account_file := tmp_path / "account.json").write_text(json.dumps(account))
    application = endpoint.settings("microsoft", tenant="lutece.example", client_id="ostbot")
    return {
        "secret": application,
        "certificate": {**application, "key_file": str(pem)},
        "refresh": endpoint.settings("google", client_id="ostbot"),
        "delegation": endpoint.settings("google", key_file=str(account_file)),
    }


@pytest.fixture
def sender(certificates, office, ways):
    server = TokenSmtpServer(certificates)
    office.configure(smtp={**server.settings, "user": "robot@lutece.example", "oauth": ways["secret"]})
    server.start()
    yield server
    server.stop()


@pytest.fixture
def inbox(office, dovecot, relay, ways):
    account = dovecot.new_account()
    account.deliver(claim())
    office.configure(
        mailbox=[{**account.settings, "port": relay.port, "start": "all", "oauth": ways["secret"]}]
    )
    desk = office.desk()
    with closing(ImapInbox(desk, *desk.settings.mailbox)) as inbox:
        yield inbox


def tokens(settings):
    return Tokens(OAuthSettings(**settings), "ost@lutece.example", "smtp.oauth")


def failure(settings):
    with pytest.raises(Unreachable) as raised:
        tokens(settings).xoauth2()
    return raised.value


def let_pass(monkeypatch, minutes):
    monkeypatch.setattr(grant, "monotonic", lambda: monotonic() + 60 * minutes)


@pytest.mark.parametrize("way", ["secret", "certificate", "refresh", "delegation"])
def test_a_claim_is_read_and_answered_with_no_password(office, dovecot, sender, ways, way, caplog):
    caplog.set_level("INFO")
    shared = dovecot.new_account()
    office.configure(
        mailbox=[{**shared.settings, "start": "all", "oauth": ways[way]}], smtp={"oauth": ways[way]}
    )
    shared.deliver(claim())
    console = office.run()
    (answer,) = sender.mails
    assert sender.users == ["robot@lutece.example"]
    assert "ost@lutece.example" in answer["From"]
    assert len(shared.mails("Brouillons")) == 1
    assert not re.search(f"{TOKEN}|hunter2", console + caplog.text)


def test_each_way_asks_for_what_its_provider_expects(endpoint, ways):
    for way in ways.values():
        tokens(way).xoauth2()
    secret, certificate, refresh, delegation = endpoint.forms
    assert secret["grant_type"] == certificate["grant_type"] == "client_credentials"
    assert secret["scope"] == "https://outlook.office365.com/.default"
    assert secret["client_secret"] == "client-hunter2"
    assert "client_secret" not in certificate
    assert "x5t#S256" in jwt.get_unverified_header(certificate["client_assertion"])
    assert (refresh["grant_type"], refresh["refresh_token"]) == ("refresh_token", "refresh-hunter2")
    claims = jwt.decode(delegation["assertion"], options={"verify_signature": False})
    assert (claims["sub"], claims["scope"]) == ("ost@lutece.example", "https://mail.google.com/")


@pytest.mark.parametrize("way", ["secret", "refresh", "delegation"])
def test_a_token_is_kept_until_shortly_before_it_ends(endpoint, ways, way, monkeypatch):
    account = tokens(ways[way])
    endpoint.will_give("first")
    assert "first" in account.xoauth2()
    let_pass(monkeypatch, minutes=54)
    assert "first" in account.xoauth2()
    let_pass(monkeypatch, minutes=56)
    assert TOKEN in account.xoauth2()


def test_a_session_is_replaced_before_its_token_ends(inbox, endpoint, monkeypatch):
    assert inbox.collect() == 1
    let_pass(monkeypatch, minutes=56)
    inbox.wait(lambda _: False)
    assert (inbox.collect(), len(endpoint.forms)) == (0, 2)


def test_a_session_that_ends_during_a_fetch_goes_on_without_noise(inbox, relay, endpoint):
    relay.answers["UID FETCH"] = EXPIRED
    assert (inbox.collect(), len(endpoint.forms)) == (1, 2)


def test_a_session_that_ends_while_idle_goes_on_without_noise(inbox, relay, endpoint):
    inbox.collect()
    relay.answers["IDLE"] = f"+ idling\r\n{EXPIRED}"
    inbox.wait(lambda _: False)
    assert (inbox.collect(), len(endpoint.forms)) == (0, 2)


def test_a_token_that_imap_refuses_is_fetched_again_once(inbox, endpoint):
    for _ in range(2):
        endpoint.will_give("revoked")
    with pytest.raises(Unreachable, match=r"the token is refused; check mailbox\.user, the admin consent"):
        inbox.collect()
    assert len(endpoint.forms) == 2
    assert inbox.collect() == 1


def test_a_throttled_login_costs_no_second_token(inbox, relay, endpoint):
    relay.answers["AUTHENTICATE"] = "{tag} NO [ALERT] Too many simultaneous connections. (Failure)"
    with pytest.raises(Unreachable, match="too many connections"):
        inbox.collect()
    assert len(endpoint.forms) == 1


def test_a_token_that_smtp_refuses_is_fetched_again_once(office, sender, endpoint):
    for _ in range(3):
        endpoint.will_give("revoked")
    assert "the token is refused; check smtp.user" in office.receive(*map(numbered_claim, range(2)), status=1)
    assert sender.answers_to_challenges == [b"", b""]
    office.run()
    assert (len(sender.mails), len(sender.users), len(endpoint.forms)) == (2, 1, 4)


def test_trying_out_the_server_sends_nothing(office, sender):
    settings = load(office.config)
    SmtpTransport(settings.smtp, settings.desk).try_out()
    assert (sender.users, sender.mails) == (["robot@lutece.example"], [])


@pytest.mark.parametrize(
    ("way", "error", "fix"),
    [
        ("secret", "invalid_client", "$OAUTH_CLIENT_SECRET must hold a current secret"),
        ("secret", "unauthorized_client", "check smtp.oauth.client_id"),
        ("secret", "invalid_scope", "check smtp.oauth.scope"),
        ("certificate", "invalid_client", "is uploaded and has not expired"),
        ("refresh", "invalid_grant", "$OAUTH_REFRESH_TOKEN has expired or was revoked"),
        ("delegation", "unauthorized_client", "domain-wide delegation for https://mail.google.com/"),
        ("delegation", "never_seen", "check smtp.oauth"),
    ],
)
def test_a_refusal_is_named_with_its_fix_and_no_secret(endpoint, ways, way, error, fix):
    endpoint.will_refuse(error, "Not with client-hunter2 or refresh-hunter2.")
    message = str(failure(ways[way]))
    assert fix in message
    assert error in message
    assert "hunter2" not in message


@pytest.mark.parametrize("way", ["secret", "refresh", "delegation"])
@pytest.mark.parametrize(("status", "retry_after", "wait"), [(429, "120", 120), (503, "soon", 30)])
def test_a_busy_endpoint_is_left_alone_for_as_long_as_it_asks(endpoint, ways, way, status, retry_after, wait):
    endpoint.will_refuse("temporarily_unavailable", status=status, headers={"Retry-After": retry_after})
    assert (failure(ways[way]).wait, len(endpoint.forms)) == (wait, 1)


@pytest.mark.parametrize("way", ["secret", "refresh"])
class TestAnEndpointThatIsNotOne:
    def test_an_untrusted_one_is_sent_no_secret(self, endpoint, ways, way):
        assert "set smtp.oauth.ca_file" in str(failure({**ways[way], "ca_file": None}))
        assert endpoint.forms == []

    def test_a_redirect_is_not_followed(self, endpoint, ways, way):
        endpoint.answers.append((307, {}, {"Location": f"{endpoint.url}/elsewhere"}))
        assert "HTTP 307" in str(failure(ways[way]))
        assert len(endpoint.forms) == 1

    def test_an_answer_with_no_token_is_not_quoted(self, endpoint, ways, way):
        endpoint.answers.append((200, {"id_token": "hunter2"}, {}))
        message = str(failure(ways[way]))
        assert "the answer is not a token" in message
        assert "hunter2" not in message


@pytest.mark.parametrize("way", ["certificate", "delegation"])
def test_a_key_file_with_no_key_is_named(ways, way, certificates):
    with pytest.raises(SettingsError, match=r"smtp\.oauth\.key_file: .* will not do"):
        tokens({**ways[way], "key_file": certificates.ca_file})


def test_a_missing_secret_is_named(ways, monkeypatch):
    monkeypatch.delenv("OAUTH_REFRESH_TOKEN")
    with pytest.raises(SettingsError, match="OAUTH_REFRESH_TOKEN is empty"):
        tokens(ways["refresh"])


@pytest.mark.parametrize(
    ("oauth", "message"),
    [
        ({"provider": "microsoft", "client_id": "a"}, "needs tenant and client_id"),
        ({"provider": "google"}, "needs either client_id"),
        ({"provider": "google", "client_id": "a", "endpoint": "http://127.0.0.1"}, "starts with https://"),
        ({"provider": "google", "client_secret": "hunter2"}, "did you mean client_secret_env?"),
        ({"provider": "google", "client_id": "a"}, "oauth needs user"),
    ],
)
def test_a_wrong_table_is_named_with_its_fix(office, oauth, message):
    office.configure(smtp={"host": "127.0.0.1", "oauth": oauth})
    with pytest.raises(SettingsError, match=re.escape(message)):
        load(office.config)
