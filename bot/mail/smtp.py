"""Mail out through an SMTP server, knowing at each step whether it can have left."""

import logging
import re
import smtplib
import ssl
from base64 import b64encode
from contextlib import suppress

from bot.desk.outbox.transport import Deferred, InDoubt, Rejected, Unreachable
from bot.desk.payloads import mail_in
from bot.errors import cause_of
from bot.mail.oauth.tokens import Tokens
from bot.mail.refusals import smtp_pause
from bot.mail.stamping import mail_bytes
from bot.rules.addresses import domain_of
from bot.settings.mail import SmtpSettings
from bot.settings.model import DeskSettings
from bot.settings.values import secret, verifying_context
from bot.store.tables import OutboxItem

log = logging.getLogger(__name__)

_TIMEOUT = 30
_ACCEPTED = frozenset({250, 251})
_NOT_SIGNED_IN = frozenset({530, 534, 535})
_MAY_CONCERN_ONE_RECIPIENT = frozenset({451, 452})
_RECIPIENTS_THAT_SHOW_A_BUSY_SERVER = 3
_SIGNED_IN = 235
_GO_AHEAD = 354
_TEMPORARY = 400
_PERMANENT = 500
_LEADING_POINT = re.compile(rb"^\.", re.MULTILINE)


class SmtpTransport:
    is_idempotent = False

    def __init__(self, settings: SmtpSettings, desk: DeskSettings) -> None:
        self.per_minute = settings.per_minute
        self._settings = settings
        self._desk = desk
        self._tls = verifying_context(settings.ca_file, "smtp.ca_file")
        self._tokens: Tokens | None = None
        self._password = ""
        if settings.user and settings.oauth:
            self._tokens = Tokens(settings.oauth, settings.user, "smtp.oauth")
        elif settings.user:
            self._password = secret(settings.password_env, "smtp.password_env")
        self._link: smtplib.SMTP | None = None
        self._busy_for: set[str] = set()

    def deliver(self, item: OutboxItem) -> None:
        try:
            self._hand_over(*self._prepare(item))
        except Exception:
            self.close()
            raise

    def try_out(self) -> None:
        """Sign in and name the sender, but send nothing. Raises Unreachable."""
        try:
            self._begin()
        finally:
            self.close()

    def close(self) -> None:
        link, self._link = self._link, None
        if link:
            # The answer is not waited for: after a refusal, the server may be expecting a mail's text.
            with suppress(OSError):
                link.putcmd("QUIT")
            link.close()

    def _prepare(self, item: OutboxItem) -> tuple[smtplib.SMTP, bytes]:
        """Everything before the mail's text. Whatever fails here, nothing has been sent, and nothing is in doubt."""
        try:
            content = mail_bytes(item, self._desk)
            return self._address(*mail_in(item).to), content
        except (Unreachable, Deferred, Rejected):
            raise
        except Exception as fault:
            log.exception("outbox %s could not be written", item.id)
            raise Rejected(cause_of(fault)) from fault

    def _begin(self) -> smtplib.SMTP:
        """Name the sender, which if it fails would fail for any mail."""
        if self._tokens and self._tokens.needs_renewal:
            self.close()
        try:
            link = self._link or self._connect()
            code, answer = link.mail(self._desk.address)
            if code not in _ACCEPTED:
                raise smtplib.SMTPSenderRefused(code, answer, self._desk.address)
        except OSError as fault:
            raise self._unreachable(fault) from fault
        return link

    def _address(self, recipient: str) -> smtplib.SMTP:
        if not recipient.isprintable():
            raise ValueError("a control character in an address")
        link = self._begin()
        try:
            code, answer = link.rcpt(recipient)
            if code not in _ACCEPTED:
                raise self._refusal_of_recipient(recipient, code, answer)
            self._busy_for.clear()
            # Not `link.data`, which would not say whether a link dropped before the text or after it.
            code, answer = link.docmd("DATA")
        except OSError as fault:
            raise self._unreachable(fault) from fault
        if code != _GO_AHEAD:
            raise self._refusal(code, answer)
        return link

    def _hand_over(self, link: smtplib.SMTP, content: bytes) -> None:
        try:
            link.send(_LEADING_POINT.sub(b"..", content.removesuffix(b"\r\n")) + b"\r\n.\r\n")
            code, answer = link.getreply()
        except OSError as fault:
            raise InDoubt(f"the link dropped while the mail was handed over: {fault}") from fault
        if code >= _TEMPORARY:
            raise self._refusal(code, answer)
        if code not in _ACCEPTED:
            raise InDoubt(_words(code, answer))

    def _connect(self) -> smtplib.SMTP:
        try:
            return self._sign_in()
        except smtplib.SMTPAuthenticationError as refusal:
            if not self._tokens or refusal.smtp_code not in _NOT_SIGNED_IN:
                raise
        self.close()
        self._tokens.forget()
        return self._sign_in()

    def _sign_in(self) -> smtplib.SMTP:
        host, port, name = self._settings.host, self._settings.port, domain_of(self._desk.address)
        xoauth2 = self._tokens.xoauth2() if self._tokens else ""
        if self._settings.security == "tls":
            self._link = smtplib.SMTP_SSL(host, port, name, timeout=_TIMEOUT, context=self._tls)
        else:
            self._link = smtplib.SMTP(host, port, name, timeout=_TIMEOUT)
        if self._settings.security == "starttls":
            self._link.starttls(context=self._tls)
        self._link.ehlo_or_helo_if_needed()
        if xoauth2:
            # Gmail refuses with a challenge, which wants an empty answer.
            self._link.auth("XOAUTH2", lambda challenge=None: "" if challenge else xoauth2)
        elif self._settings.user:
            _log_in(self._link, self._settings.user, self._password)
        return self._link

    def _refusal_of_recipient(self, recipient: str, code: int, answer: bytes) -> Exception:
        """A busy answer may be meant for this address alone, which must not hold up the rest, until several draw it."""
        refusal = self._refusal(code, answer)
        if isinstance(refusal, Unreachable) and code in _MAY_CONCERN_ONE_RECIPIENT:
            self._busy_for.add(recipient)
            if len(self._busy_for) < _RECIPIENTS_THAT_SHOW_A_BUSY_SERVER:
                return Deferred(_words(code, answer))
            self._busy_for.clear()
        return refusal

    def _refusal(self, code: int, answer: bytes | str) -> Exception:
        """What concerns the account pauses the channel, and costs the mail none of its attempts."""
        words = _words(code, answer)
        if code in _NOT_SIGNED_IN or smtp_pause(words):
            return self._unreachable(smtplib.SMTPResponseException(code, answer))
        return Rejected(words) if code >= _PERMANENT else Deferred(words)

    def _unreachable(self, fault: OSError) -> Unreachable:
        server, words = f"{self._settings.host}:{self._settings.port}", str(fault)
        if isinstance(fault, smtplib.SMTPResponseException):
            words = _words(fault.smtp_code, fault.smtp_error)
            if pause := smtp_pause(words):
                return Unreachable(f"{server}: {pause.why} ({words})", pause.seconds)
            if self._tokens and fault.smtp_code in _NOT_SIGNED_IN:
                self._tokens.forget()
        return Unreachable(f"{server}: {self._fix(fault)} ({words})")

    def _fix(self, fault: OSError) -> str:
        match fault:
            case ssl.SSLCertVerificationError():
                return "the certificate is not trusted; check smtp.host, or set smtp.ca_file"
            case smtplib.SMTPResponseException(smtp_code=code) if _TEMPORARY <= code < _PERMANENT:
                return "the server takes no mail for now; mail waits"
            case smtplib.SMTPAuthenticationError():
                return self._login_fix()
            case smtplib.SMTPResponseException(smtp_code=code) if code in _NOT_SIGNED_IN:
                return self._login_fix()
            case smtplib.SMTPSenderRefused():
                return "the sender is refused; check desk.address and smtp.user"
            case _:
                return "no connection; check smtp.host, smtp.port and smtp.security"

    def _login_fix(self) -> str:
        if self._tokens:
            return f"the token is refused; check smtp.user, {self._tokens.login_fix}"
        return f"the login is refused; check smtp.user and ${self._settings.password_env}"


def _log_in(link: smtplib.SMTP, user: str, password: str) -> None:
    """smtplib can only write ASCII, though PLAIN is defined in UTF-8 (RFC 4616)."""
    if (user + password).isascii():
        link.login(user, password)
        return
    response = b64encode(f"\0{user}\0{password}".encode(errors="surrogateescape")).decode()
    code, answer = link.docmd("AUTH", f"PLAIN {response}")
    if code != _SIGNED_IN:
        raise smtplib.SMTPAuthenticationError(code, answer)


def _words(code: int, answer: bytes | str) -> str:
    return f"{code} {answer.decode(errors='replace') if isinstance(answer, bytes) else answer}"
