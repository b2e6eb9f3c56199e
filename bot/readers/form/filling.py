"""One form's entries, read field by field into values with their evidence, or into findings."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

from bot.readers.document import Evidence
from bot.readers.form import units, values
from bot.readers.form.entry import Entry, Layout
from bot.readers.form.pence import says_pence
from bot.readers.form.vocabulary import Vocabulary, load_data
from bot.readers.form.words import fold
from bot.rules.findings import Finding, error, warning

_Value = TypeVar("_Value", bound=Hashable)
Parser = Callable[[Entry], list[_Value] | None]
"""Every reading of an entry, or None when its words say that there is no value."""

_PLACEHOLDER = re.compile(load_data("common")["placeholder"], re.VERBOSE)
_BOX = re.compile(r"(?P<ticked>[☒☑✓✔■●]|[\[(] ?[xX] ?[\])])|[☐□○]|\[ ?\]|\( ?\)")
_EVENT_CODE = re.compile(r"[A-Z]{4}\b")
_CODE = re.compile(r"[A-Z/-]*\d[\dA-Z/-]*")
_TAKES_ANY_TEXT = (values.name, values.reference)
# A character that could not be decoded, or a spreadsheet's mark for a cell that it could not work out.
_SPOILT = re.compile(r"\ufffd|#[A-Z][A-Z0-9/-]*[!?]|#N/A")
_LONGEST_VALUE = 200


def ambiguous(field: str, readings: Iterable[object]) -> Finding:
    return error("ambiguous-value", field=field, readings=list(readings))


class Form:
    """`labelled` names the fields that have a label, filled or not. `passages` is all the form's text."""

    def __init__(
        self,
        vocabulary: Vocabulary,
        entries: list[Entry],
        labelled: set[str],
        passages: list[Entry],
        usual_layouts: set[Layout],
    ) -> None:
        self.labelled = labelled
        self.passages = passages
        self.evidence: dict[str, Evidence] = {}
        self.findings: list[Finding] = []
        self._vocabulary = vocabulary
        self._usual_layouts = usual_layouts
        self._entries: defaultdict[str, list[Entry]] = defaultdict(list)
        for entry in entries:
            self.add(entry)

    def add(self, entry: Entry) -> None:
        if not _PLACEHOLDER.fullmatch(fold(entry.text)):
            self._entries[entry.name].append(entry)

    @cached_property
    def is_listed(self) -> bool:
        return any(entry.item for entry in self.passages)

    def draft(self, *added: Entry) -> "Form":
        """A copy, to try a reading on without a trace."""
        draft = copy(self)
        draft.evidence, draft.findings = {}, []
        draft._entries = defaultdict(list, {name: list(some) for name, some in self._entries.items()})
        for entry in added:
            draft.add(entry)
        return draft

    def entries(self, name: str) -> list[Entry]:
        """The field's entries that are not blank."""
        return self._entries.get(name, [])

    def written(self, *names: str) -> list[str]:
        """Less the cells that the file types, which show nothing of how their author writes."""
        return [entry.text for name in names for entry in self.entries(name) if entry.typed is None]

    @property
    def date_texts(self) -> list[str]:
        return self.written(*(name for name in self._entries if name.endswith("_date")))

    def take(self, name: str, parse: Parser[_Value], field: str | None = None) -> _Value | None:
        """The value under a label, recorded as `field` where the two names differ."""
        if not self.entries(name):
            return None
        field = field or name
        sure = [entry for entry in self.entries(name) if entry.layout in self._usual_layouts]
        # Text that merely follows a label counts only if it has the shape of the value.
        entries = sure or [
            entry
            for entry in self.entries(name)
            if parse not in _TAKES_ANY_TEXT or _CODE.fullmatch(entry.text)
        ]
        read = [_parsed(entry, parse) for entry in entries]
        readings = {value: entry for entry, found in reversed(read) for value in found or ()}
        illegible = [entry for entry, found in read if found == []]
        if sure and illegible and not readings:
            self.findings.append(error("illegible-value", field=field, text=quote(illegible[0].text)))
        return self._only(field, readings)

    def currency(self, *names: str) -> str | None:
        """The one currency that these fields show, in their values or else in their labels."""
        entries = [entry for name in reversed(names) for entry in self.entries(name)]
        shown = ((_currencies(entry), entry) for entry in entries)
        return self._only("currency", {code: entry for codes, entry in shown for code in codes})

    def choice(self, *choices: str) -> Parser[str]:
        """The answers to the first of these choices that the entry answers."""

        def parse(entry: Entry) -> list[str] | None:
            ticked = _ticked(entry.text)
            answers = (self._vocabulary.meanings(choice, ticked) for choice in choices)
            return next(filter(None, answers), []) if ticked else None

        return parse

    def yes_or_no(self, choice: str) -> Parser[bool]:
        def parse(entry: Entry) -> list[bool] | None:
            answers = self.choice(choice, "yes_or_no")(entry)
            return None if answers is None else [answer == "yes" for answer in answers]

        return parse

    def event_type(self, entry: Entry) -> list[str] | None:
        """A known ISO 15022 code, or else the event's name, or else what looks like another code."""
        codes = self.choice("event_code")(entry)
        if codes != []:
            return codes
        other_code = _EVENT_CODE.match(entry.text)
        return self.choice("event_name")(entry) or ([other_code[0]] if other_code else [])

    def _only(self, field: str, readings: dict[_Value, Entry]) -> _Value | None:
        if len(readings) > 1:
            self.findings.append(ambiguous(field, sorted(readings, key=str)))
        if len(readings) != 1:
            return None
        [(value, entry)] = readings.items()
        self.evidence[field] = Evidence(quote(entry.text), entry.where)
        if entry.is_guess and entry.name == field:
            text = quote(f"{entry.label} {entry.text}")
            self.findings.append(warning("label-guessed", field=field, text=text))
        return value


def _parsed(entry: Entry, parse: Parser[_Value]) -> tuple[Entry, list[_Value] | None]:
    """The entry's readings. It takes in the next line where the two read as one value."""
    if len(entry.text) > _LONGEST_VALUE or _SPOILT.search(entry.text):
        return entry, []
    if entry.sequel and (parse is not values.reference or entry.sequel.isdigit()):
        joined = replace(entry, text=f"{entry.text}\n{entry.sequel}")
        if len(found := parse(joined) or []) == 1 and found != parse(entry):
            return joined, found
    return entry, parse(entry)


def _currencies(entry: Entry) -> list[str]:
    return ["GBP"] if says_pence(entry) else units.currencies(entry.text) or units.currencies(entry.label)


def _ticked(text: str) -> str:
    """Where the text offers boxes to tick, the words of those that are."""
    boxes = list(_BOX.finditer(text))
    if not boxes:
        return text
    words = _BOX.sub("\0", text).split("\0")
    beside = words[:-1] if words[0].strip() else words[1:]
    return " ".join(word.strip() or "yes" for box, word in zip(boxes, beside, strict=True) if box["ticked"])


def quote(text: str) -> str:
    return " ".join(text.split())[:_LONGEST_VALUE]
