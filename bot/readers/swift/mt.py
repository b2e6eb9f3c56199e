"""ISO 15022 messages, as trees of their 16R/16S sequences."""

import re
from collections.abc import Iterator

from bot.files.content import Line
from bot.readers.swift import kinds, mt_printouts
from bot.readers.swift.mt_fields import Field, as_node
from bot.readers.swift.mt_frames import Frame, find_frames
from bot.readers.swift.tree import MAX_DEPTH, QUOTED_LENGTH, Broken, Message, Node
from bot.rules.books import Report
from bot.rules.findings import Finding, error

_CUE = re.compile(r":16R: ?GENL|\{2: ?[IO]5(?:64|4[0-8])")
_UNTYPED = "MT"
_MOST_FLAWS_NAMED = 3


def may_be_in(text: str) -> bool:
    return bool(_CUE.search(text) or mt_printouts.CUE.search(text))


def find_messages(lines: list[Line]) -> Iterator[Message | Broken]:
    for frame in find_frames(mt_printouts.as_sent(lines)):
        tree = _Tree(frame)
        kind = f"MT{frame.number}" if frame.number else _type_shown_by(tree.root)
        is_read = kind in kinds.NOTICES or kind in kinds.REPORTS
        if not frame.is_ended and (tree.open or not frame.fields):
            if is_read or _is_cut_before_its_type_shows(frame, tree):
                yield Broken(error("message-truncated", type=kind, where=_end_of(frame)))
        elif is_read:
            yield Message(kind, tree.root, tuple(_flaws(kind, frame, tree)))


class _Tree:
    """`misfits` are the fields that break the syntax; `open` the sequences that were never closed."""

    def __init__(self, frame: Frame) -> None:
        self.root = Node(_UNTYPED, frame.where)
        self.open: list[Node] = []
        self.misfits: list[Field] = []
        for field in frame.fields:
            if not self._add(field):
                self.misfits.append(field)

    def _add(self, field: Field) -> bool:
        if field.tag == "16S":
            return self._close(_sequence_name(field))
        node = Node(_sequence_name(field), field.where) if field.tag == "16R" else as_node(field)
        if node is None or len(self.open) >= MAX_DEPTH:
            return False
        fits = bool(self.open) or field.tag == "16R"
        if field.tag == "16R" and self._is_open(node.name):
            # No sequence holds itself: the earlier one lacks its 16S.
            self._close(node.name)
            fits = False
        (self.open[-1] if self.open else self.root).children.append(node)
        if field.tag == "16R":
            self.open.append(node)
        return fits

    def _is_open(self, name: str) -> bool:
        return any(sequence.name == name for sequence in self.open)

    def _close(self, name: str) -> bool:
        is_innermost = bool(self.open) and self.open[-1].name == name
        while self._is_open(name):
            self.open.pop()
        return is_innermost


def _sequence_name(field: Field) -> str:
    return re.split(r"\W", field.lines[0].strip(), maxsplit=1)[0]


def _type_shown_by(root: Node) -> str:
    if root.find("GENL/22:CAEV"):
        return "MT564" if root.find("GENL/22:CAMV") and not root.find("CAINST | CACONF") else "MT56x"
    if root.find("GENL/STAT") and not root.find("TRADE"):
        return "MT548"
    if root.find("TRADDET") and not root.find("TRADDET/22:REDE"):
        is_settled = root.find("TRADDET/98:ESET | FIAC/36:ESTT")
        return kinds.SOME_CONFIRMATION if is_settled else kinds.SOME_INSTRUCTION
    return _UNTYPED


def _is_cut_before_its_type_shows(frame: Frame, tree: _Tree) -> bool:
    """A sentence that only mentions ":16R:GENL" has no field after it."""
    return frame.number is None and len(tree.root.children) == 1 and len(frame.fields) > 1


def _flaws(kind: str, frame: Frame, tree: _Tree) -> Iterator[Finding]:
    for field in tree.misfits[:_MOST_FLAWS_NAMED]:
        yield error("message-malformed", type=kind, where=field.where, text=field.written[:QUOTED_LENGTH])
    for sequence in tree.open[:1]:
        yield error("message-malformed", type=kind, where=sequence.where, text=f":16R:{sequence.name}")
    lacks_trailer = frame.number and not frame.is_ended
    if lacks_trailer or not tree.root.find(_last_required_sequence(kind)):
        yield error("message-incomplete", type=kind, where=_end_of(frame))


def _last_required_sequence(kind: str) -> str:
    if kind in kinds.NOTICES:
        return "USECU"
    return "GENL/STAT" if kinds.REPORTS[kind] is Report.STATUS else "SETDET"


def _end_of(frame: Frame) -> str:
    return frame.fields[-1].where if frame.fields else frame.where
