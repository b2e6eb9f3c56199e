"""The letter's own date: "Paris, le 5 février 2027", or a date alone on a line near the top."""

import re

from bot.readers.cues import Cues
from bot.readers.letter.dates.labels import labels_above
from bot.readers.letter.text.passage import Passage, blank
from bot.readers.letter.text.words import words_in

_PLACE = Cues("dates.dateline")
_TITLE = Cues("dates.titled_dateline")
_NOTHING_MORE = re.compile(r"[\s.,¤]*(?:$|   |\||/)")
_MAY_OPEN_A_DATELINE = frozenset({"", "DATE", "LETTER", "TOLD", "OF", "ON", "RECEIVE"})


def dateline_in(passages: list[Passage]) -> Passage | None:
    """The first passage that gives a date and nothing else. One without a colon beats a quoted "Sent:"."""
    labelled = labels_above(passages)
    # A web page stamps its time below its title, whatever that says.
    labelled_ones = labelled.keys() - {passage for passage in passages[:3] if passage.times}
    found = [passage for passage in passages if passage not in labelled_ones and _is_a_dateline(passage)]
    return min(found, key=lambda passage: ":" in passage.text[: passage.dates[0].start], default=None)


def _is_a_dateline(passage: Passage) -> bool:
    if not (passage.dates and passage.dates[0].to_date()) or (
        len(passage.dates) > 1 and not passage.is_prose
    ):
        return False
    words, written = blank(passage.folded, passage.times), passage.dates[0]
    lead, trail = words[: written.start], words[written.end :]
    if _TITLE.closes(lead) and not trail.strip():
        return True
    is_a_place = _PLACE.fills(lead) and all(word.concept in _MAY_OPEN_A_DATELINE for word in words_in(lead))
    # "18 June 2027 - merger" is a line of a timetable.
    is_explained = any(word.concept and word.concept != "LETTER" for word in words_in(trail)[:2] if word.stem)
    return (not lead.strip() or is_a_place) and bool(_NOTHING_MORE.match(trail)) and not is_explained
