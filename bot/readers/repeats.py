"""Tells whether a claim or an event was already stated, without comparing it with every other."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import chain

from bot.files.content import BODY, INSIDE
from bot.readers.document import Document
from bot.rules.forms import Notice, Reclaim, Source
from bot.rules.joining import isins

_TRADE_MARKS = ("isin", "trade_reference", "quantity", "trade_date", "trade_amount", "claimed_amount")


class Statements:
    """Documents by their place in the mail, indexed by what a repeat would share with them."""

    def __init__(self) -> None:
        self.by_place: dict[int, Document] = {}
        self._by_key: defaultdict[Hashable, set[int]] = defaultdict(set)
        self._by_mark: defaultdict[Hashable, dict[str, set[int]]] = defaultdict(dict)

    def put(self, place: int, document: Document) -> None:
        self.by_place[place] = document
        match document.fields:
            case Reclaim(trade_reference=reference, isin=isin) as claim:
                for key in (claim, reference, (reference, isin)):
                    self._by_key[key].add(place)
                for name in _TRADE_MARKS:
                    self._by_mark[name, getattr(claim, name)].setdefault(document.part, set()).add(place)
            case Notice() as notice:
                self._by_key[notice].add(place)
                self._by_key[Notice].add(place)

    def repeated_by(self, document: Document) -> list[int]:
        """Two places at most: by then it is too vague to add to either."""
        places: set[int] = set()
        for place in self._candidates(document):
            if _is_repeat(document, self.by_place[place]):
                places.add(place)
            if len(places) > 1:
                break
        return list(places) or self._summed_up_by(document)

    def _summed_up_by(self, note: Document) -> list[int]:
        """The several events of an attached letter, if a note lists their funds as if they made one."""
        if not is_note(note):
            return []
        named = _isins(note)
        notices = {place: self.by_place[place] for place in self._by_key[Notice]}
        touched = {
            place: known
            for place, notice in notices.items()
            if notice.part != note.part and named & (known := _isins(notice))
        }
        return list(touched)[:2] if len(touched) > 1 and named <= set().union(*touched.values()) else []

    def _candidates(self, document: Document) -> Iterator[int]:
        match document.fields:
            case Reclaim(trade_reference=reference, isin=isin) as claim:
                yield from self._by_key[claim]
                if reference:
                    for key in [(reference, isin), (reference, None)] if isin else [reference]:
                        yield from self._by_key[key]
                yield from self._in_other_parts(claim, document.part)
            case Notice() as notice:
                yield from self._by_key[Notice if is_note(document) else notice]

    def _in_other_parts(self, claim: Reclaim, part: str) -> Iterator[int]:
        """The claims that share its rarest mark, or leave that mark blank."""
        stated = [name for name in _TRADE_MARKS if getattr(claim, name) is not None]
        marks = [(self._by_mark[name, getattr(claim, name)], self._by_mark[name, None]) for name in stated]
        if not marks:
            return iter(self.by_place)
        sharing = (
            [places for by_part in mark for name, places in by_part.items() if name != part] for mark in marks
        )
        return chain.from_iterable(min(sharing, key=lambda groups: sum(map(len, groups))))


def is_note(document: Document) -> bool:
    """A notice read from a mail's own words, which may only cover the one attached."""
    is_letter = isinstance(document.fields, Notice) and document.fields.source is Source.LETTER
    return is_letter and document.part.rpartition(INSIDE)[2].partition(" (")[0] == BODY


def _is_repeat(document: Document, of: Document) -> bool:
    match document.fields, of.fields:
        case Reclaim() as one, Reclaim() as other:
            if one.trade_reference and one.trade_reference == other.trade_reference:
                return _agree(one, other, "isin")
            return one == other or (document.part != of.part and _agree(one, other, *_TRADE_MARKS))
        case Notice() as one, Notice() as other:
            covers = is_note(document) and document.part != of.part
            return one == other or (covers and _is_same_event(one, other))
    return False


def _isins(document: Document) -> set[str]:
    return isins(document.fields) if isinstance(document.fields, Notice) else set()


def _is_same_event(note: Notice, notice: Notice) -> bool:
    named, known = isins(note), isins(notice)
    return _agree(note, notice, "event_type", "status") and (not known or named <= known)


def _agree(one: object, other: object, *names: str) -> bool:
    return all(len({getattr(one, name), getattr(other, name)} - {None}) < 2 for name in names)
