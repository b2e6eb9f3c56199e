"""Lines, wrapped as in the file, put back together and cut into sentences."""

import re
import textwrap
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate

from bot.files.content import Line
from bot.readers.cues import Cues, fold
from bot.readers.letter.text.passage import Passage

# Work within a passage may compare its words in pairs: this bound keeps the whole in proportion.
LONGEST_PASSAGE = 1500
_NARROWEST_PAGE = 45
_WIDEST_PAGE = 135

_DANGLING = Cues("layout.dangling")
_OPENERS = Cues("layout.openers")
_SUBJECTS = Cues("layout.subjects")
_ABBREVIATIONS = Cues("layout.abbreviations")
_ITEM = re.compile(r"[-–—•*·▪] |\(?(?:\d{1,2}|[a-z]|[ivx]{2,4})[.)] |[^:.,()]{2,45}:(?: |$)")
_BULLET = re.compile(r"^(?:[-–—•*·▪]|\(?(?:\d{1,2}|[a-z])[.)]) (?=\S)")
_ENDS_WITH_VALUE = re.compile(r"[\d%€]\)?$")
_ROW = re.compile(r"(?!.*\b[a-zà-ÿ]{2}).*\d(?: ?[%€]| [A-Z]{3})?")
_CLASS_LETTER = re.compile(r"\b[A-Z]{1,2}$")
_TIME_ZONE = re.compile(r"(?:CES?T|GMT|UTC|BST|[A-Z][a-z]+ time)\b")
_ENDS_WITH_A_TIME = re.compile(r"(?:[ap]\.?m\.?|noon|\d[:h]\d\d)$")
_DATELINE = re.compile(r"[A-ZÀ-Ý][\w-]+, (?:le )?\d\d?(?:er)? \w+ \d{4}")
_FUND_LINE = re.compile(r"[^a-zà-ÿ()]+ \((?:ISIN\W+)?[A-Z]{2}[A-Z\d]{9}\d\)")
_STOP = re.compile(r"[.!?][»\"”)]? (?=[A-ZÀ-Ý«\"“\d])|; ")
_TIGHT_BRACKETS = re.compile(r"\([^()]{0,200}\)")


def sentences(lines: Sequence[Line]) -> Iterator[Passage]:
    for paragraph in _paragraphs(lines):
        text = " ".join(line.text for line in paragraph)
        line_ends = list(accumulate(len(line.text) + 1 for line in paragraph))
        for start, sentence in split(text):
            yield Passage(sentence, paragraph[bisect_right(line_ends, start)].where)


def split(text: str) -> Iterator[tuple[int, str]]:
    """
    >>> [sentence for _, sentence in split("M. le Président signe. Il part.")]
    ['M. le Président signe.', 'Il part.']
    """
    outside_brackets = _TIGHT_BRACKETS.sub(lambda aside: aside[0].replace(";", ","), text)
    stops = [stop.end() for stop in _STOP.finditer(outside_brackets) if _ends_sentence(text, stop)]
    for start, end in zip([0, *stops], [*stops, len(text)], strict=True):
        sentence = _BULLET.sub("", text[start:end].strip())
        pieces = textwrap.wrap(sentence, LONGEST_PASSAGE) if len(sentence) > LONGEST_PASSAGE else [sentence]
        yield from ((start, piece) for piece in pieces if piece)


def _ends_sentence(text: str, stop: re.Match[str]) -> bool:
    before = fold(text[max(0, stop.start() - 12) : stop.start()])
    after = fold(text[stop.end() : stop.end() + 20])
    if before.isdigit() or _TIME_ZONE.match(text, stop.end()):
        return False
    return stop[0][0] != "." or not _ABBREVIATIONS.closes(before) or _OPENERS.opens(after)


def _paragraphs(lines: Sequence[Line]) -> Iterator[list[Line]]:
    page_width = max((len(line.text) for line in lines if len(line.text) <= _WIDEST_PAGE), default=0)
    paragraph: list[Line] = []
    is_spaced = False
    for line in lines:
        if line.text:
            above = [one.text for one in paragraph[-3:]]
            if above and not _runs_on(above, line.text, is_spaced, page_width):
                yield paragraph
                paragraph = []
            paragraph.append(line)
        is_spaced = not line.text
    if paragraph:
        yield paragraph


def _runs_on(above: list[str], below: str, is_spaced: bool, page_width: int) -> bool:
    """Whether the break is the page's and not the author's."""
    last, so_far = above[-1], " ".join(above)
    end = fold(last[-40:])
    if so_far.count("(") > so_far.count(")") and not is_spaced:
        return True
    if (_DANGLING.closes(end) and not _CLASS_LETTER.search(last)) or last.endswith(("«", "’", "'")):
        return True
    if _TIME_ZONE.match(below) and _ENDS_WITH_A_TIME.search(last):
        return True
    if _BULLET.match(below) or last.endswith((":", ";", "?", "!")):
        return False
    if last.endswith(".") and not _ABBREVIATIONS.closes(end[:-1]):
        return False
    if below[0] in "(«»)," or (below[0].islower() and not _ITEM.match(below)):
        return True
    if is_spaced or not _NARROWEST_PAGE <= len(last) + len(below.partition(" ")[0]) <= _WIDEST_PAGE:
        return False
    return _is_cut_short(above, below, page_width)


def _is_cut_short(above: list[str], below: str, page_width: int) -> bool:
    """With no word to tell, a line runs on if it is full and the next starts nothing new."""
    last = above[-1]
    is_prose = _SUBJECTS.opens(fold(above[0])) or Passage(" ".join(above), "").is_prose
    is_mid_sentence = is_prose or len(above) > 1
    if below[0].isupper() and _OPENERS.opens(fold(below[:40])):
        return False
    if not is_prose and (_DATELINE.fullmatch(below) or (last.endswith(")") and _FUND_LINE.fullmatch(below))):
        return False
    if _ITEM.match(below) and not (is_prose or below[0].islower()):
        return False
    if _ROW.fullmatch(below) or (_ENDS_WITH_VALUE.search(last[-5:]) and not is_mid_sentence):
        return is_mid_sentence and below[0].isdigit()
    width = max(map(len, above)) if is_mid_sentence or below.endswith(".") else page_width
    room_left = max(width, len(below)) - len(last) - len(below.partition(" ")[0])
    return room_left < width // 5
