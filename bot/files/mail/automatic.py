"""The signs of mail that no person sent. Fewer than half of such mails carry Auto-Submitted (RFC 3834)."""

import re

from bot.files.content import Automatic
from bot.files.mail.headers import Headers, head_and_body

_BOUNCE_HEADERS = ("x-failed-recipients", "x-ms-exchange-message-is-ndr")
_REPLY_HEADERS = ("x-autoreply", "x-autorespond", "x-autoresponder")
_LIST_HEADERS = ("list-id", "list-unsubscribe", "list-post", "list-help", "list-subscribe", "mailing-list")
_BULK_PRECEDENCES = ("bulk", "list", "junk")
_DAEMON = re.compile(r"(?:^|<)(?:mailer[-_.]?daemon|mail[-_.]?daemon|postmaster)(?:@|>|\s|$)", re.IGNORECASE)
_UNATTENDED = re.compile(r"(?:no|do[-_.]?not)[-_.]?reply|ne[-_.]?pas[-_.]?repondre", re.IGNORECASE)
_BOUNCE_SUBJECT = re.compile(
    r"(?:undeliverable|non remis|returned mail|mail delivery failed) ?:|delivery status notification",
    re.IGNORECASE,
)
# Of mail alone: a claim may well speak of a failed delivery.
_SPEAKS_OF_LOST_MAIL = re.compile(
    r"undeliverable|unzustellbar|failure notice|mail system error|"
    r"(?:undelivered|returned) (?:e-?)?(?:mail|message)|"
    r"(?:mail|message|courrier) (?:could not be delivered|not delivered|non (?:remis|distribué))",
    re.IGNORECASE,
)
_EMPTY_RETURN_PATH = re.compile(
    rb"^return-path:[ \t]*(?:<(?:mailer-daemon)?>)?[ \t]*\r?$", re.IGNORECASE | re.MULTILINE
)
_REPLY_SUBJECT = re.compile(
    r"(?:automatic reply|auto[- ]?reply|out of (?:the )?office|réponse automatique|absente? du bureau)\b",
    re.IGNORECASE,
)
_ACTION = re.compile(
    rb"^action:\s*(failed|delayed|delivered|relayed|expanded)\b", re.IGNORECASE | re.MULTILINE
)
_READ_RECEIPT = re.compile(
    rb"^content-type:\s*message/disposition-notification", re.IGNORECASE | re.MULTILINE
)
_DELAY_SUBJECT = re.compile(
    r"delayed mail|delivery delayed|warning: .*\bdelayed\b|remise (?:retardée|différée)|"
    r"delivery status notification \((?:delay|relay|success)",
    re.IGNORECASE,
)


def automatic_kind(headers: Headers, sender: str | None, subject: str) -> Automatic | None:
    submitted = re.split(r"[\s;(]", headers.first("auto-submitted").lower())[0]
    precedence = headers.first("precedence").lower()
    if (
        headers.first("content-type").lower().startswith("multipart/report")
        or any(name in headers for name in _BOUNCE_HEADERS)
        or _DAEMON.search(sender or headers.first("from"))
        or _BOUNCE_SUBJECT.match(subject)
    ):
        return Automatic.BOUNCE
    if (
        submitted == "auto-replied"
        or precedence == "auto_reply"
        or any(name in headers for name in _REPLY_HEADERS)
        or headers.first("x-apple-action").lower() == "vacation"
        or _REPLY_SUBJECT.match(subject)
    ):
        return Automatic.REPLY
    # Gateways and ticket systems also leave no way back, and what they send must be read.
    if _has_no_way_back(headers) and _SPEAKS_OF_LOST_MAIL.search(subject):
        return Automatic.BOUNCE
    if (
        _has_no_way_back(headers)
        or submitted not in ("", "no")
        or precedence in _BULK_PRECEDENCES
        or any(name in headers for name in _LIST_HEADERS)
        or (_UNATTENDED.match(sender or "") and "reply-to" not in headers)
    ):
        return Automatic.BULK
    return None


def quoted_by_a_server(raw: bytes) -> bytes:
    """The body of a mail whose Return-Path is empty, as a server's own is. Of any other mail, nothing."""
    head, body = head_and_body(raw)
    return body if _EMPTY_RETURN_PATH.search(head) else b""


def reports_a_failure(bounce: bytes, subject: str) -> bool:
    """Servers also report that a mail is late, has arrived (RFC 3464) or has been read (RFC 8098)."""
    if actions := {action.lower() for action in _ACTION.findall(bounce)}:
        return b"failed" in actions
    return not (_READ_RECEIPT.search(bounce) or _DELAY_SUBJECT.match(subject))


def _has_no_way_back(headers: Headers) -> bool:
    path = headers.first("return-path")
    return "return-path" in headers and (not path.strip("<> ") or bool(_DAEMON.search(path)))
