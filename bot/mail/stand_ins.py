"""Recognising what Exchange serves in the place of a mail."""

import re
from email.parser import BytesHeaderParser

from bot.files.mail.headers import head_and_body

NOT_RETRIEVED = "mail-not-retrieved"
BEING_SCANNED = "attachments-being-scanned"

_FAILURE_SUBJECT = re.compile(
    rb"^subject:\s*retrieval\s+using\s+the\s+imap4\s+protocol\s+failed", re.MULTILINE
)
_FROM_EXCHANGE = re.compile(rb'^from:\s*"?microsoft exchange server', re.MULTILINE)
_PLACEHOLDER_NAME = re.compile(
    rb'(name="?|\n(subject|content-description):\s*)(atp|safe\s+attachments)\s+scan\s+in\s+progress'
)


def problem_with(raw: bytes) -> str | None:
    """The code of a finding, if this is not the real mail. The body is not parsed: no mail may stop a mailbox."""
    head, body = head_and_body(raw.lower())
    # The subject may be translated, but a mail that was really sent has an id.
    if _FAILURE_SUBJECT.search(head) or (_FROM_EXCHANGE.search(head) and b"message-id:" not in head):
        return NOT_RETRIEVED
    if b"progress" in body and _PLACEHOLDER_NAME.search(body):
        return BEING_SCANNED
    return None


def identity(raw: bytes) -> str | None:
    """What a mail keeps when its attachments are put back. Not the id alone, since senders reuse them."""
    headers = BytesHeaderParser().parsebytes(head_and_body(raw)[0])
    if not headers["Message-ID"]:
        return None
    return " ".join(f"{headers['Message-ID']} {headers['Subject']}".split())
