"""Findings and workings in words, beside the data that scripts read."""

from collections.abc import Iterable, Mapping
from typing import Any, TypedDict

from bot.rules.findings import Finding
from bot.rules.notice import FUND_EVENTS
from bot.writers.texts import Texts


class FindingView(TypedDict):
    """A finding with its words."""

    code: str
    severity: str
    field: str | None
    message: str


def worded(findings: Iterable[Finding], texts: Texts) -> list[FindingView]:
    return [
        {"code": one.code, "severity": one.severity.value, "field": one.field, "message": texts.finding(one)}
        for one in findings
    ]


def working(fields: Mapping[str, Any], result: Mapping[str, Any], texts: Texts) -> list[str]:
    """How a document's result follows from its fields, a step a line."""
    if result.get("proceeds") is not None:
        return texts.say("working/reclaim.txt", fields=fields, result=result).splitlines()
    if result.get("cut_offs"):
        return texts.say("working/buy-in.txt", fields=fields, result=result).splitlines()
    lines = []
    if result.get("payment_date"):
        is_lap = fields["event_type"] in FUND_EVENTS
        cycle = fields["settlement_cycle"]
        lines += texts.say("working/dates.txt", result=result, cycle=cycle, is_lap=is_lap).splitlines()
    if result.get("election"):
        lines += texts.say("working/election.txt", result=result["election"]).splitlines()
    return lines
