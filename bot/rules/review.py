"""A document's fields put through the rules that apply to them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from bot.plain import plain
from bot.rules import notice, reclaim, transfer
from bot.rules.business_days import Calendar
from bot.rules.findings import Finding, Severity
from bot.rules.forms import Notice, Reclaim
from bot.rules.transfer import Transfer

# A letter that postpones or corrects another is not the LAP, and cannot be late.
_FOLLOW_UPS = ("event-postponed", "follows-a-letter")


@dataclass(frozen=True)
class Review:
    """`result` is what is derived from the fields, as plain data. The gravest findings come first."""

    result: dict[str, Any]
    findings: list[Finding]


def review(
    fields: object,
    found_by_reader: Sequence[Finding],
    calendar: Calendar,
    received_on: date | None = None,
) -> Review:
    match fields:
        case Reclaim():
            result = plain(reclaim.recompute(fields)) or {"amount": None, "payer": None, "proceeds": None}
            findings = reclaim.check(fields)
        case Notice():
            result = plain(notice.dates_of(fields, calendar)) or {}
            findings = notice.check(fields, calendar, received_on)
        case Transfer():
            result, findings = {"comment": transfer.comment(fields)}, transfer.check(fields)
        case _:
            result, findings = {}, []
    # A value that is there but could not be read is not missing.
    explained = {found.field for found in found_by_reader if found.severity is Severity.ERROR}
    findings = [one for one in findings if not (one.code == "missing-field" and one.field in explained)]
    if any(found.code in _FOLLOW_UPS for found in found_by_reader):
        findings = [finding for finding in findings if finding.code != "late-lap"]
    return Review(result, by_gravity([*found_by_reader, *findings]))


def by_gravity(findings: Sequence[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda finding: list(Severity).index(finding.severity))
