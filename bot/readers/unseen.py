"""Says where a file holds a value that the eye does not read, and that was therefore not read here either."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from bot.files.content import INSIDE, Part, Unseen, Veil
from bot.readers.document import Document, Kind
from bot.readers.parts import Choice
from bot.rules.findings import Finding, info, warning
from bot.rules.identifiers import ISIN_IN_A_WORD

# A figure, a date or an identifier. One digit alone is the mark of a note, or the number of a page.
_VALUE = re.compile(r"[A-Z]*\d(?:[A-Z\d]|[.,/-](?=\d)| (?=\d{3}\b))*\d")
_BOOKS = (Kind.POSITIONS, Kind.TRADES)
_PASSAGES_QUOTED = 3
_LONGEST_QUOTE = 120


def with_unseen_noted(document: Document, parts: list[Part]) -> Document:
    """With a finding for each veil under which a part that it was read from holds a value.

    A strike shows, and the sender meant it, so it is only noted. In the books it takes a holding or a trade away.
    """
    passages: defaultdict[Veil, list[Unseen]] = defaultdict(list)
    for part in parts:
        if part.unseen and _draws_on(document, part):
            for passage in _telling(part):
                passages[passage.veil].append(passage)
    if any(finding.code == "hidden-columns-read" for finding in document.findings):
        passages.pop(Veil.HIDDEN_COLUMN, None)
    findings = [
        _finding(veil, found, is_minor=veil is Veil.STRUCK and document.kind not in _BOOKS)
        for veil, found in passages.items()
    ]
    return _with(document, findings)


def hidden_sheets_settled(choices: Mapping[str, Choice], parts: list[Part]) -> dict[str, Choice]:
    """A hidden sheet counts only in a workbook whose other sheets give nothing. Either way, a finding says so."""
    settled = dict(choices)
    workbooks: defaultdict[str, list[Part]] = defaultdict(list)
    for part in parts:
        if part.name in choices:
            workbooks[part.name.rpartition(INSIDE)[0]].append(part)
    for sheets in workbooks.values():
        shown = [sheet.name for sheet in sheets if not sheet.is_hidden and choices[sheet.name].documents]
        for name in (sheet.name for sheet in sheets if sheet.is_hidden):
            if shown:
                del settled[name]
            if choices[name].documents:
                finding = warning("hidden-sheet-left" if shown else "hidden-sheet-read", name=name)
                for marked in shown or [name]:
                    documents = [_with(document, [finding]) for document in settled[marked].documents]
                    settled[marked] = replace(settled[marked], documents=documents)
    return settled


def hidden_from_view(parts: list[Part], found: list[Document]) -> Iterator[Document]:
    """A part that gave nothing, and names securities only out of sight: a filter may hide every row."""
    understood = {document.part for document in found}
    for part in parts:
        hidden = (passage for passage in _telling(part) if passage.veil is not Veil.STRUCK)
        hides_one = any(ISIN_IN_A_WORD.search(passage.text) for passage in hidden)
        if hides_one and part.name not in understood and not ISIN_IN_A_WORD.search(part.text):
            reason = warning("needs-a-look", reason="unseen")
            yield with_unseen_noted(Document(Kind.OTHER, part.name, findings=[reason]), parts)


def _draws_on(document: Document, part: Part) -> bool:
    places = (evidence.where for evidence in document.evidence.values())
    return part.name == document.part or any(place.startswith(f"{part.name}, ") for place in places)


def _telling(part: Part) -> list[Unseen]:
    """A mail's preview line only repeats what shows. A row counts even then: it may be a second holding."""
    shown = set(_VALUE.findall(part.text)) if part.unseen else set()

    def tells(passage: Unseen) -> bool:
        if passage.veil is Veil.HIDDEN:
            return not shown.issuperset(_VALUE.findall(passage.text))
        return any(map(str.isdigit, passage.text))

    return list(filter(tells, part.unseen))


def _finding(veil: Veil, passages: list[Unseen], *, is_minor: bool) -> Finding:
    quoted = [
        {"text": passage.text[:_LONGEST_QUOTE], "where": passage.where}
        for passage in passages[:_PASSAGES_QUOTED]
    ]
    return (info if is_minor else warning)("unseen-text", veil=veil, count=len(passages), passages=quoted)


def _with(document: Document, findings: list[Finding]) -> Document:
    return replace(document, findings=[*document.findings, *findings]) if findings else document
