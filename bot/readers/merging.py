"""One document for one claim or event, when a mail states it twice: in a note and again in a file."""

from collections.abc import Iterable, Iterator
from dataclasses import fields, replace
from typing import Any, TypeVar

from bot.readers.document import Document
from bot.readers.form.filling import ambiguous
from bot.readers.repeats import Statements, is_note
from bot.rules.forms import Leg, Notice, Reclaim

_Stated = TypeVar("_Stated", Reclaim, Notice, Leg)

_NO_RATIO: dict[str, Any] = dict.fromkeys(("ratio", "indicative", "old_nav", "new_nav"))
_MAY_DIFFER = frozenset(
    {"requestor", "counterparty", "security_name", "intermediary_bank", "beneficiary_bank"}
    | {"price_in_percent", "issued_on", "definitive", "conditional", "legs"}
)


def merge_repeats(documents: list[Document], fragments: Iterable[Document] = ()) -> list[Document]:
    """The fullest statement stands. The other fills its blanks, and empties what it contradicts.

    `fragments` do so too, but are dropped if they repeat nothing.
    """
    kept = Statements()
    for place, document in sorted(enumerate(documents), key=lambda pair: _authority(pair[1])):
        match kept.repeated_by(document):
            case []:
                kept.put(place, document)
            case [first]:
                kept.put(first, _Merger(kept.by_place[first], document).merged())
    for fragment in fragments:
        if len(places := kept.repeated_by(fragment)) == 1:
            kept.put(places[0], _Merger(kept.by_place[places[0]], fragment).merged())
    return [kept.by_place[place] for place in sorted(kept.by_place)]


def _authority(document: Document) -> tuple[bool, int]:
    return is_note(document), -len(document.evidence)


class _Merger:
    def __init__(self, main: Document, repeat: Document) -> None:
        self._main = main
        self._repeat = repeat
        self._evidence = dict(main.evidence)
        self._findings = list(main.findings)

    def merged(self) -> Document:
        stated = self._main.fields
        match stated, self._repeat.fields:
            case Reclaim() as main, Reclaim() as repeat:
                priced = repeat if main.event_price is None else main
                stated = replace(self._combined(main, repeat), price_in_percent=priced.price_in_percent)
            case Notice() as main, Notice() as repeat if main.source is repeat.source:
                stated = replace(self._combined(main, repeat), legs=tuple(self._legs(main, repeat)))
                if repeat.conditional and not main.conditional:
                    stated = replace(stated, conditional=True)
                    self._borrow("conditional", "conditional")
        return replace(self._main, fields=stated, evidence=self._evidence, findings=self._findings)

    def _legs(self, main: Notice, repeat: Notice) -> Iterator[Leg]:
        for index, leg in enumerate(main.legs or [Leg()] * len(repeat.legs)):
            others = [index] if not main.legs else _counterparts(leg, main, repeat)
            if len(others) != 1:
                yield leg
                continue
            other = repeat.legs[others[0]]
            # A firm ratio does not contradict an indicative one: it replaces it.
            if leg.indicative and other.indicative is False:
                leg = replace(leg, **_NO_RATIO)
                self._forget({f"legs.{index}.{name}" for name in _NO_RATIO})
            elif other.indicative and leg.indicative is False:
                other = replace(other, **_NO_RATIO)
            yield self._combined(leg, other, f"legs.{index}.", f"legs.{others[0]}.")

    def _combined(self, main: _Stated, repeat: _Stated, prefix: str = "", other_prefix: str = "") -> _Stated:
        doubted = {finding.field for finding in self._findings}
        changes: dict[str, Any] = {}
        for name in (field.name for field in fields(main)):
            ours, theirs = getattr(main, name), getattr(repeat, name)
            key = prefix + name
            if theirs is None or theirs == ours or (ours is None and key in doubted):
                continue
            if ours is None:
                changes[name] = theirs
                self._borrow(other_prefix + name, key)
            elif name not in _MAY_DIFFER:
                changes[name] = None
                self._evidence.pop(key, None)
                self._findings.append(ambiguous(key, [ours, theirs]))
        return replace(main, **changes)

    def _borrow(self, their_key: str, key: str) -> None:
        """A value comes with its evidence, and with the doubts about it."""
        if evidence := self._repeat.evidence.get(their_key):
            self._evidence[key] = evidence
        self._findings += (
            finding.about(key) for finding in self._repeat.findings if finding.field == their_key
        )

    def _forget(self, keys: set[str]) -> None:
        self._evidence = {key: evidence for key, evidence in self._evidence.items() if key not in keys}
        self._findings = [finding for finding in self._findings if finding.field not in keys]


def _counterparts(leg: Leg, main: Notice, repeat: Notice) -> list[int]:
    is_only_pair = len(main.legs) == len(repeat.legs) == 1
    return [
        index for index, other in enumerate(repeat.legs) if is_only_pair or other.old_isin == leg.old_isin
    ]
