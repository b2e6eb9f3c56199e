"""A verified connection to a mailbox, and its failures in words that name the fix."""

import ssl
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from imapclient import IMAPClient
from imapclient.exceptions import IMAPClientError, LoginError

from bot.desk.outbox.transport import Unreachable
from bot.mail.oauth.tokens import Tokens
from bot.mail.refusals import imap_pause
from bot.settings.mail import MailboxSettings
from bot.settings.values import secret, verifying_context

_TIMEOUT = 30


class SessionEnded(Unreachable):
    """The server ended the session with its token. The next one will have a new token."""


class Link:
    """imapclient is not thread safe, and never reconnects: each thread keeps a Link of its own."""

    def __init__(self, settings: MailboxSettings) -> None:
        self.settings = settings
        self._tls = verifying_context(settings.ca_file, "mailbox.ca_file")
        self._tokens = Tokens(settings.oauth, settings.user, "mailbox.oauth") if settings.oauth else None
        self._password = "" if self._tokens else secret(settings.password_env, "mailbox.password_env")
        self._client: IMAPClient | None = None

    @contextmanager
    def client(self) -> Iterator[IMAPClient]:
        """After any failure the connection is dropped, and the next use opens a new one."""
        # Exchange would end the session with its token, in the middle of a command.
        if self._tokens and self._tokens.needs_renewal:
            self.close()
        try:
            yield self._client or self._connect()
        except (IMAPClientError, OSError) as fault:
            self._drop()
            raise self._unreachable(fault) from fault
        except Exception:
            self._drop()
            raise

    def close(self) -> None:
        if self._client:
            with suppress(IMAPClientError, OSError):
                self._client.logout()
        self._drop()

    def _connect(self) -> IMAPClient:
        try:
            return self._sign_in()
        except LoginError as refusal:
            if not self._tokens or imap_pause(str(refusal)):
                raise
        self._drop()
        self._tokens.forget()
        return self._sign_in()

    def _sign_in(self) -> IMAPClient:
        settings, implicit = self.settings, self.settings.security == "tls"
        xoauth2 = self._tokens.xoauth2() if self._tokens else None
        self._client = IMAPClient(
            settings.host, settings.port, ssl=implicit, ssl_context=self._tls, timeout=_TIMEOUT
        )
        self._client.normalise_times = False
        if not implicit:
            self._client.starttls(self._tls)
        if xoauth2:
            # Gmail refuses with a second challenge, which wants an empty answer; `oauth2_login` repeats the token.
            answers = iter([xoauth2])
            self._client.sasl_login("XOAUTH2", lambda _challenge: next(answers, ""))
        elif (settings.user + self._password).isascii():
            self._client.login(settings.user, self._password)
        else:
            # LOGIN takes ASCII only.
            self._client.plain_login(settings.user, self._password)
        return self._client

    def _drop(self) -> None:
        client, self._client = self._client, None
        if client:
            with suppress(IMAPClientError, OSError):
                client.shutdown()

    def _unreachable(self, fault: Exception) -> Unreachable:
        name = self.settings.key
        if pause := imap_pause(str(fault)):
            return Unreachable(f"{name}: {pause.why} ({fault})", pause.seconds)
        if self._tokens and "AccessTokenExpired" in str(fault):
            self._tokens.forget()
            return SessionEnded(f"{name}: the session ended with its token ({fault})")
        return Unreachable(f"{name}: {self._fix(fault)} ({fault})")

    def _fix(self, fault: Exception) -> str:
        match fault:
            case ssl.SSLCertVerificationError():
                return "the certificate is not trusted; check mailbox.host, or set mailbox.ca_file"
            case LoginError() if self._tokens:
                return f"the token is refused; check mailbox.user, {self._tokens.login_fix}"
            case LoginError():
                return f"the login is refused; check mailbox.user and ${self.settings.password_env}"
            case OSError() | IMAPClient.AbortError():
                return "no connection; check mailbox.host, mailbox.port and mailbox.security"
            case _:
                return "the server refuses a command; check mailbox.folder and mailbox.drafts"
