"""A table's cells as passages, each behind the headings that give it its meaning."""

import re
from collections.abc import Iterator

from bot.files.content import Cell, Table
from bot.readers.cues import Cues, Lexicon, fold
from bot.readers.letter.text.passage import Passage, blank
from bot.readers.letter.text.sentences import split

_LONGEST_HEADING = 120
_LONGEST_ROLE = 60
_HEADINGS = Cues("layout.headings")
_CURRENCY = Cues("words.currency")
_ROLES = Lexicon("funds.role")
_COLUMN_ROLES = Lexicon("funds.column_role")


def cells(table: Table) -> Iterator[Passage]:
    identity = object()
    headings: list[str] = []
    in_header = True
    for row in table.rows:
        texts = [" ".join(cell.text.split()) for cell in row]
        filled = sum(map(bool, texts))
        if filled == 1 and not _is_value(max(texts)):
            yield from _passages(row, texts, [], identity)
        elif _is_header(texts, headings, in_header):
            yield from _passages(row, [text if _holds_value(text) else "" for text in texts], [], identity)
            headings = _stacked(headings if in_header else [], texts)
            in_header = True
        elif filled:
            yield from _passages(row, texts, _labels(texts, _with_roles(headings)), identity)
            in_header = False


def _passages(row: list[Cell], texts: list[str], labels: list[str], table: object) -> Iterator[Passage]:
    identity = object() if labels else None
    for index, (cell, text, label) in enumerate(zip(row, texts, labels or [""] * len(row), strict=True)):
        prefix = f"{label.rstrip(' :')}: " if label else ""
        for _, sentence in split(text):
            yield Passage(prefix + sentence, cell.where, len(prefix), identity, (table, index))


def _is_header(texts: list[str], above: list[str], in_header: bool) -> bool:
    if any(map(_is_value, texts)) or (len(texts) == 2 and texts[0].endswith(":") and not in_header):
        return False
    roles = [_roles(text) for text in texts if len(text) < _LONGEST_ROLE]
    if {"old"} in roles and {"new"} in roles and _roles(texts[-1]):
        return True
    named = [_HEADINGS.in_(fold(text)) and not _holds_value(text) for text in texts]
    if not in_header:
        return False
    if above:
        return sum(named) > 1
    if len(texts) > 2:
        return any(named) or not texts[0] or not any(map(_holds_value, texts))
    return any(named[1:]) and not texts[-1][:1].isdigit()


def _stacked(upper: list[str], lower: list[str]) -> list[str]:
    """A merged heading covers the empty cells on its right."""
    spread: list[str] = []
    for index in range(len(lower)):
        heading = upper[index] if index < len(upper) else ""
        spread.append(heading or (spread[-1] if spread else ""))
    return [f"{top} {text}".strip()[-_LONGEST_HEADING:] for top, text in zip(spread, lower, strict=True)]


def _with_roles(headings: list[str]) -> list[str]:
    """In "Merging fund | ISIN | Receiving fund | ISIN", each ISIN column takes its neighbour's role."""
    with_role = [index for index, heading in enumerate(headings) if len(_roles(heading)) == 1]
    if len(with_role) < 2:
        return headings
    from_the_right = with_role[-1] == len(headings) - 1 and with_role[0] > 0 and "isin" in fold(headings[0])
    coded = [index for index, heading in enumerate(headings) if "isin" in fold(heading)]
    # Some tables put an ISIN at either end, and the two funds between them.
    is_mirrored = len(coded) == 2 and coded[0] < with_role[0] and coded[1] > with_role[-1]
    result, role = [], headings[with_role[0]] if is_mirrored else ""
    for heading in reversed(headings) if from_the_right else headings:
        role = heading if _roles(heading) else role
        result.append(heading if role in ("", heading) else f"{_role_words(role)} | {heading}")
    return result[::-1] if from_the_right else result


def _labels(texts: list[str], headings: list[str]) -> list[str]:
    if len(texts) == 2 and not any(headings) and _is_value(texts[0]) and Passage(texts[0], "").dates:
        return [texts[1][:_LONGEST_HEADING], ""]
    labels, name = [], ""
    stub = "" if _is_value(texts[0]) else texts[0][:_LONGEST_HEADING]
    for index, text in enumerate(texts):
        heading = headings[index] if index < len(headings) else ""
        labels.append(" | ".join(filter(None, (name or stub if index else "", heading))))
        if index and _is_word_of_its_own(text) and not _roles(stub):
            heads_an_isin = any("isin" in fold(heading) for heading in headings[index + 1 : index + 3])
            name = text[:_LONGEST_HEADING] if heads_an_isin else ""
    return labels


def _is_word_of_its_own(text: str) -> bool:
    return bool(text) and not _CURRENCY.fills(fold(text)) and not _is_value(text) and not _holds_value(text)


def _roles(text: str) -> set[str]:
    folded = fold(text)
    return _ROLES.labels(folded) | _COLUMN_ROLES.labels(folded)


def _role_words(heading: str) -> str:
    hit = (_ROLES.scan(fold(heading)) or _COLUMN_ROLES.scan(fold(heading)))[-1]
    return heading[hit.start : hit.end]


def _holds_value(text: str) -> bool:
    passage = Passage(text, "")
    return bool(passage.isins or passage.dates)


def _is_value(text: str) -> bool:
    """An ISIN, a date or an amount, with no word of its own."""
    passage = Passage(text, "")
    rest = blank(passage.folded, [*passage.isins, *passage.dates])
    words = [word for word in re.findall(r"[a-z]{2,}", rest) if not _CURRENCY.fills(word)]
    return not words and re.search(r"[\d¤]", rest) is not None
