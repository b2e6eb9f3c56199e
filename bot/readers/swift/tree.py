"""One tree for both syntaxes, which share their codes and differ in where they put them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache, cached_property

from bot.readers.document import Evidence
from bot.rules.findings import Finding

MAX_DEPTH = 40
QUOTED_LENGTH = 80


@dataclass
class Node:
    """An MT sequence ("GENL"), an MT field named by number and qualifier ("98:RDTE"), or an XML element.

    `written` is an MT field as it was sent, with its tag.
    """

    name: str
    where: str
    text: str = ""
    written: str = ""
    children: list["Node"] = field(default_factory=list)

    @property
    def value(self) -> str:
        """As an MT would put it: an element's leaves are joined by slashes, as in "ACTU/EUR9.00"."""
        return self.text or "/".join(filter(None, (child.value for child in self.children)))

    @property
    def code(self) -> str:
        return self.value.partition("/")[0].strip()

    @property
    def evidence(self) -> Evidence:
        return Evidence(self.written or f"{self.name}: {self.value}", self.where)

    def find(self, paths: str) -> list["Node"]:
        """The nodes at any of these paths, which "|" separates. The step "**" goes down any distance."""
        found: list[Node] = []
        for steps in _steps(paths):
            nodes = [self]
            for step in steps:
                if step == "**":
                    nodes = [below for node in nodes for below in node._family]
                elif nodes:
                    nodes = [child for node in nodes for child in node.children if child.name == step]
            found += nodes
        return found

    def coded(self, paths: str, *codes: str) -> list["Node"]:
        return [node for node in self.find(paths) if node.code in codes]

    @cached_property
    def _family(self) -> list["Node"]:
        """This node and all those below it that have children."""
        return [self, *(below for child in self.children if child.children for below in child._family)]


@cache
def _steps(paths: str) -> list[list[str]]:
    return [path.strip().split("/") for path in paths.split("|")]


def find_in(nodes: Iterable[Node], paths: str) -> list[Node]:
    return [found for node in nodes for found in node.find(paths)]


def first_held(places: Iterable[list[Node]]) -> list[Node]:
    """The nodes of the first place that holds any."""
    return next(filter(None, places), [])


@dataclass(frozen=True)
class Message:
    """`flaws` are breaches of the syntax that still leave the message readable."""

    type: str
    root: Node
    flaws: tuple[Finding, ...] = ()


@dataclass(frozen=True)
class Broken:
    """A message of which no value can be trusted."""

    cause: Finding
