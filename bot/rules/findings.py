"""What is wrong with a document, or worth knowing about it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any, Self

from bot.plain import plain


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    INFO = "info"


@dataclass(frozen=True)
class Finding:
    """The phrase `finding.<code>` words it, from `details`.

    `details["field"]` names the field at fault, where there is one: correcting that field settles what
    the reader found about it.
    """

    code: str
    severity: Severity
    details: Mapping[str, Any]

    @property
    def field(self) -> str | None:
        return self.details.get("field")

    def about(self, field: str) -> Self:
        """The same finding, for a value that has moved to another field."""
        return replace(self, details={**self.details, "field": field})


def error(code: str, /, **details: object) -> Finding:
    return Finding(code, Severity.ERROR, plain(details))


def warning(code: str, /, **details: object) -> Finding:
    return Finding(code, Severity.WARNING, plain(details))


def info(code: str, /, **details: object) -> Finding:
    return Finding(code, Severity.INFO, plain(details))
