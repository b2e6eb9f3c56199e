"""Keeps the evidence for each value that is taken from a message, or the reason why none was."""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from bot.readers.document import Evidence
from bot.readers.swift.tree import QUOTED_LENGTH, Node, first_held
from bot.rules.findings import Finding, error, info

_Value = TypeVar("_Value", bound=Hashable)

_NOT_YET_KNOWN = frozenset({"UKWN", "OPEN", "ONGO", "UNSP", "TBSP", "VARI"})


class Ledger:
    def __init__(self, flaws: Iterable[Finding]) -> None:
        self.evidence: dict[str, Evidence] = {}
        self.findings = list(flaws)

    def take(self, field: str, parse: Callable[[Node], _Value | None], *places: list[Node]) -> _Value | None:
        """The value at the first of these places that holds any node, provided that its nodes agree."""
        readings: dict[_Value, Node] = {}
        for node in first_held(places):
            try:
                value = parse(node)
            except ValueError:
                self._note_unread(field, node)
                return None
            if value is not None:
                readings.setdefault(value, node)
        if len(readings) > 1:
            self.note_ambiguous(field, [node.value for node in readings.values()])
        if len(readings) != 1:
            return None
        value, node = readings.popitem()
        self.evidence[field] = node.evidence
        return value

    def derive(self, field: str, value: _Value, source: str) -> _Value:
        """A value that follows from another field's, and rests on the same words."""
        if value is not None and source in self.evidence:
            self.evidence[field] = self.evidence[source]
        return value

    def note_ambiguous(self, field: str, readings: list[str]) -> None:
        self.findings.append(error("ambiguous-value", field=field, readings=readings))

    def has_doubt_on(self, field: str) -> bool:
        return any(finding.field == field for finding in self.findings)

    def _note_unread(self, field: str, node: Node) -> None:
        if node.code in _NOT_YET_KNOWN:
            self.findings.append(info("value-not-yet-known", field=field))
        else:
            self.findings.append(error("illegible-value", field=field, text=node.value[:QUOTED_LENGTH]))
