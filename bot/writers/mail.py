"""A mail to send: written from a template, kept as plain data, and turned into bytes when it leaves."""

import binascii
import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from email.headerregistry import Address
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import format_datetime
from functools import lru_cache
from typing import Any, Self

_LONGEST_SUBJECT = 200
_MOST_REFERENCES = 10
_MESSAGE_ID = re.compile(r"<[!-;=?-~]{1,250}>")
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]+")
_REPLY_PREFIX = re.compile(r"(?i)^(?:re\s?:\s*)+")
_MEDIA_TYPES = {
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_SEVEN_BIT = SMTP.clone(cte_type="7bit")
_FIT_TO_SEND = re.compile(r"[ -~]{1,78}")
_TEXT_HEADERS = (
    b'Content-Type: text/plain; charset="utf-8"\r\n'
    b"Content-Transfer-Encoding: quoted-printable\r\n"
    b"MIME-Version: 1.0\r\n\r\n"
)


@dataclass(frozen=True, kw_only=True)
class Mail:
    """`automatic` is the value of Auto-Submitted, for a mail that no person approved."""

    to: tuple[str, ...] = ()
    bcc: tuple[str, ...] = ()
    subject: str
    body: str
    references: tuple[str, ...] = ()
    automatic: str | None = None
    attachments: tuple[Mapping[str, Any], ...] = ()

    @classmethod
    def from_plain(cls, data: Mapping[str, Any]) -> Self:
        lists_as_tuples: dict[str, Any] = {
            name: tuple(value) if isinstance(value, list) else value for name, value in data.items()
        }
        return cls(**lists_as_tuples)

    @property
    def recipients(self) -> tuple[str, ...]:
        return self.to + self.bcc


def split_subject(text: str) -> tuple[str, str]:
    """A mail's template gives the subject on its first line, and the body after a blank one."""
    subject, _, body = text.partition("\n\n")
    return one_line(subject), body.strip() + "\n"


def reply_subject(original: str) -> str:
    """
    >>> reply_subject("RE: Re : Claim")
    'Re: Claim'
    """
    return "Re: " + _REPLY_PREFIX.sub("", one_line(original))


def one_line(text: str) -> str:
    # An encoded word would be decoded again when the header is set, line breaks and all.
    return _CONTROLS.sub(" ", text).replace("=?", "= ?").strip()[:_LONGEST_SUBJECT]


def compose(
    mail: Mail, *, sender: Address, message_id: str, date: datetime, files: Mapping[str, bytes]
) -> bytes:
    headers = {
        "From": str(sender),
        "To": ", ".join(mail.to),
        "Bcc": ", ".join(mail.bcc),
        "Subject": one_line(mail.subject),
        "Date": format_datetime(date),
        "Auto-Submitted": mail.automatic,
        "X-Auto-Response-Suppress": "All",
    }
    head = _thread_headers(message_id, mail.references)
    head += "".join(_header(name, value) for name, value in headers.items() if value)
    body = mail.body.encode(errors="replace")
    return head.encode("ascii") + (_with_files(body, files) if files else _text_alone(body))


def _thread_headers(message_id: str, references: tuple[str, ...]) -> str:
    # Written here because the email package would encode a long id, which breaks the thread.
    thread = [one for one in references if _MESSAGE_ID.fullmatch(one)][-_MOST_REFERENCES:]
    lines = [f"Message-ID: {message_id}"]
    if thread:
        lines += [f"In-Reply-To: {thread[-1]}", "References: " + "\r\n ".join(thread)]
    return "".join(f"{line}\r\n" for line in lines)


def _header(name: str, value: str) -> str:
    """The email package takes long over a header, so it only gets those that need encoding or folding."""
    line = f"{name}: {value}"
    return f"{line}\r\n" if _FIT_TO_SEND.fullmatch(line) else _encoded(name, value)


@lru_cache(maxsize=100)
def _encoded(name: str, value: str) -> str:
    return str(_SEVEN_BIT.fold(*_SEVEN_BIT.header_store_parse(name, value)))


def _text_alone(body: bytes) -> bytes:
    return _TEXT_HEADERS + binascii.b2a_qp(b"".join(line + b"\r\n" for line in body.splitlines()))


def _with_files(body: bytes, files: Mapping[str, bytes]) -> bytes:
    message = EmailMessage(_SEVEN_BIT)
    message.set_content(body.decode(), cte="quoted-printable")
    for name, content in files.items():
        maintype, subtype = _MEDIA_TYPES[name.rpartition(".")[2]].split("/")
        message.add_attachment(content, maintype=maintype, subtype=subtype, filename=name)
    return message.as_bytes()
