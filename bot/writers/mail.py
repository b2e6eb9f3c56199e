"""A mail to send: written from a template, kept as plain data, and turned into bytes when it leaves."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from email.headerregistry import Address
from email.message import EmailMessage
from email.policy import SMTP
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
# A header that is set raw is left as it is.
_SEVEN_BIT = SMTP.clone(cte_type="7bit", refold_source="none")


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
    """Write the mail and its files as MIME, in seven bits, which every server takes."""
    message = EmailMessage(_SEVEN_BIT)
    # Ids are set raw: the email package would encode a long one, which breaks the thread.
    message.set_raw("Message-ID", message_id)
    if thread := list(filter(_MESSAGE_ID.fullmatch, mail.references))[-_MOST_REFERENCES:]:
        message.set_raw("In-Reply-To", thread[-1])
        message.set_raw("References", "\n ".join(thread))
    headers = {
        "From": sender,
        "To": ", ".join(mail.to),
        "Bcc": ", ".join(mail.bcc),
        "Subject": one_line(mail.subject),
        "Date": date,
        "Auto-Submitted": mail.automatic,
        "X-Auto-Response-Suppress": "All",
    }
    for name, value in headers.items():
        if value:
            message[name] = value
    message.set_content(mail.body.encode(errors="replace").decode(), cte="quoted-printable")
    for name, content in files.items():
        maintype, subtype = _MEDIA_TYPES[name.rpartition(".")[2]].split("/")
        message.add_attachment(content, maintype=maintype, subtype=subtype, filename=name)
    return message.as_bytes()
