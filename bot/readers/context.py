"""What is known around a part of a mail, beside its own words."""

from dataclasses import dataclass
from datetime import date
from typing import Self

from bot.files.content import Envelope
from bot.rules.business_days import paris_day


@dataclass(frozen=True, kw_only=True)
class Context:
    """The mail that carried a part. A file that came alone has an empty one.

    A part `is_vouched_for` when a person has said what kind it is.
    """

    subject: str = ""
    sender: str | None = None
    sender_name: str = ""
    sent_on: date | None = None
    is_vouched_for: bool = False

    @classmethod
    def of(cls, envelope: Envelope | None) -> Self:
        if envelope is None:
            return cls()
        return cls(
            subject=envelope.subject,
            sender=envelope.sender,
            sender_name=envelope.sender_name,
            sent_on=paris_day(envelope.sent_at) if envelope.sent_at else None,
        )
