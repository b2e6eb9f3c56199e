"""Typed values back from the plain data that the tables hold."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter

from bot.files.content import Envelope
from bot.rules.election import Deposit
from bot.rules.fails import Fail
from bot.rules.findings import Finding, Severity
from bot.rules.forms import Notice, Reclaim
from bot.rules.setup import Setup
from bot.rules.transfer import Transfer
from bot.store.tables import Case, Message

Value = TypeVar("Value")

as_reclaim = TypeAdapter(Reclaim).validate_python
as_notice = TypeAdapter(Notice).validate_python
as_setup = TypeAdapter(Setup).validate_python
as_deposit = TypeAdapter(Deposit).validate_python
as_transfer = TypeAdapter(Transfer).validate_python
as_fail = TypeAdapter(Fail).validate_python
_as_envelope = TypeAdapter(Envelope).validate_python


_adapter_for = cache(TypeAdapter)


def from_stored(kind: type[Value], stored: Mapping[str, Any]) -> Value:
    """Build a dataclass from its stored form, ignoring the keys that it does not know."""
    value: Value = _adapter_for(kind).validate_python(stored)  # type: ignore[arg-type]
    return value


def as_findings(stored: Iterable[Mapping[str, Any]]) -> list[Finding]:
    """Read stored findings back."""
    return [Finding(finding["code"], Severity(finding["severity"]), finding["details"]) for finding in stored]


def envelope_of(message: Message) -> Envelope:
    """Read a message's envelope back. A file that came without a mail has an empty one."""
    return _as_envelope(message.envelope or {})


def errors_of(case: Case) -> list[Finding]:
    """List the case's findings that are errors."""
    return [finding for finding in as_findings(case.findings) if finding.severity is Severity.ERROR]
