"""Every place where a letter speaks of a day: by writing it, or by referring to one that it wrote.

"The same day", "until the Cut-Off Point" and "five business days before the Effective Date" each mention a day,
and the words around them say what it is for, just as they do around a written date.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date

from bot.readers.cues import Cues, Hit, Lexicon, entry
from bot.readers.letter.analysis import Letter
from bot.readers.letter.dates.offsets import Offset, offsets_in
from bot.readers.letter.text.passage import Passage
from bot.rules.business_days import TARGET

_ANCHORS = Lexicon("dates.anchor")
_EVENT = Cues("dates.event_as_anchor")
_EXCLUDED_AFTER = Cues("dates.excluded_after")
_EXCLUDED_BEFORE = Cues("dates.excluded_before")
_INCLUDED = Cues("dates.included")
_SUSPENDED_FROM = Cues("dates.suspended_from")
_UNTIL = Cues("dates.until")
_NAMES_A_TIME = Cues("dates.term")
_FOUNDED = Cues("dates.founded")
_SET_ASIDE = Cues("dates.set_aside")
_SPELT_OUT = Cues("dates.spelt_out")
_DEFINITION = re.compile(
    r"[^.;()]{0,45}(?:\([^()]*\) ?)?\([^()«\"“]{0,30}[«\"“] ?(?P<term>[^»\"”]{4,40}?) ?[»\"”]"
)
_JOINT = re.compile(rf"(?: ?(?:{'|'.join(entry('dates.joint'))})\b)* ?")
_DAY_ON_WHICH = re.compile(r"(?:day|date|jour) (?:on which|of|ou|a laquelle|de)\b")
_LONGEST_TERM = 5
_LOOKS_BACK = 2


@dataclass(frozen=True, eq=False)
class DateMention:
    """`how` is "written", or the kind of reference. `day` is None for a date that lacks its year, or does not exist."""

    passage: Passage
    start: int
    end: int
    day: date | None
    how: str = "written"
    is_shifted: bool = False

    @property
    def words(self) -> str:
        return self.passage.text[self.start : self.end]


def dates_in(letter: Letter, known: Mapping[str, date | None]) -> list[DateMention]:
    """In the order written. `known` gives the fields that a reference such as "the effective date" may rest on."""
    written = {passage: list(_written(letter, passage)) for passage in letter.passages}
    terms = _defined_terms([mention for mentions in written.values() for mention in mentions])
    anchors = {**known, "today": letter.written_on}
    found: list[DateMention] = []
    for passage, own in written.items():
        earliest = letter.place[passage] - _LOOKS_BACK
        recent = [mention for mention in found[-_LOOKS_BACK:] if letter.place[mention.passage] >= earliest]
        found += _with_references(passage, own, recent, terms, anchors)
    own_date = next((mention for mention in found if mention.passage is letter.dateline), None)
    return [mention for mention in found if mention is not own_date]


def _written(letter: Letter, passage: Passage) -> Iterator[DateMention]:
    for written in passage.dates:
        if written.start >= passage.own and not _FOUNDED.closes(passage.folded[: written.start]):
            yield DateMention(passage, written.start, written.end, letter.calendar.day(passage, written))


def _defined_terms(written: list[DateMention]) -> dict[str, date]:
    """For `3 May (the "Cut-Off Point")`, and a timetable's line that is headed so. A term with two days has none."""
    days: dict[str, set[date]] = {}
    for mention in written:
        passage = mention.passage
        if match := _DEFINITION.match(passage.text, mention.end):
            term = passage.folded[slice(*match.span("term"))]
        else:
            label = re.split(r"[|:(]", passage.text[: mention.start])[0].strip()
            is_a_term = not passage.is_prose and label.istitle() and 1 < len(label.split()) <= _LONGEST_TERM
            term = passage.folded[: len(label)] if is_a_term else ""
        if mention.day and _NAMES_A_TIME.in_(term):
            days.setdefault(term, set()).add(mention.day)
    return {term: day for term, (day, *others) in days.items() if not others}


def _with_references(
    passage: Passage,
    written: list[DateMention],
    recent: list[DateMention],
    terms: Mapping[str, date],
    anchors: Mapping[str, date | None],
) -> list[DateMention]:
    spans = {mention.start: Hit("written", mention.start, mention.end) for mention in written}
    for hit in _references(passage, terms):
        if not any(hit.start < other.end and other.start < hit.end for other in spans.values()):
            spans[hit.start] = hit
    offsets = _anchored(passage, spans)
    days = {mention.start: mention.day for mention in written}
    found: list[DateMention] = []
    for start, hit in sorted(spans.items()):
        last = next((mention.day for mention in reversed(recent + found) if not _is_set_aside(mention)), None)
        known = {**anchors, **terms, "written": days.get(start), "previous": last}
        day = known.get(hit.label) or (last if hit.label == "today_or_previous" and found else None)
        day = day or (anchors["today"] if hit.label == "today_or_previous" else None)
        how = "term" if hit.label in terms else hit.label
        mention = DateMention(passage, hit.start, hit.end, day, how)
        if day and start in offsets:
            offset = offsets[start]
            found.append(replace(mention, start=offset.start, day=offset.from_(day), is_shifted=True))
        elif how == "written" or (day and (how == "previous" or day not in days.values())):
            found.append(_less_an_exclusion(mention))
    return found


def _anchored(passage: Passage, spans: dict[int, Hit]) -> dict[int, Offset]:
    """The offsets, by where their anchor starts. `spans` gains the anchors that only an offset shows."""
    offsets = {}
    for offset in offsets_in(passage):
        anchor = _anchor_of(offset, passage, spans)
        # "La veille, 18 novembre" gives its own day.
        if not anchor or (anchor.label == "written" and passage.folded.startswith((",", " ("), offset.end)):
            continue
        if not _SPELT_OUT.opens(passage.folded[anchor.end :]):
            spans[anchor.start], offsets[anchor.start] = anchor, offset
        elif anchor.label != "written":
            spans.pop(anchor.start, None)
    return offsets


def _is_set_aside(mention: DateMention) -> bool:
    """After "on 4 August, instead of 7 July", "the same day" is 4 August."""
    return _SET_ASIDE.closes(mention.passage.folded[: mention.start])


def _references(passage: Passage, terms: Mapping[str, date]) -> Iterator[Hit]:
    words = passage.folded
    for term in terms:
        for match in re.finditer(rf"\b{re.escape(term)}\b", words[passage.own :]):
            yield Hit(term, passage.own + match.start(), passage.own + match.end())
    yield from (hit for hit in _ANCHORS.scan(words) if hit.start >= passage.own)


def _anchor_of(offset: Offset, passage: Passage, spans: dict[int, Hit]) -> Hit | None:
    """The day that an offset counts from: the one named next, the event's, or else the last one mentioned."""
    joint = _JOINT.match(passage.folded, offset.end)
    at = joint.end() if joint else offset.end
    # "Before the day on which the Effective Time falls" still counts from that.
    filler = _DAY_ON_WHICH.match(passage.folded, at)
    reach = (filler.end() if filler else at) + len("wednesday ")
    at = next((start for start in spans if offset.end <= start <= reach), at)
    if offset.takes_an_anchor and at in spans:
        return spans[at]
    if (
        offset.takes_an_anchor
        and (event := next(_EVENT.find(passage.folded[at:]), None))
        and not event.start()
    ):
        return Hit("payment_date", at, at + event.end())
    return (
        Hit("today" if offset.is_from_today else "previous", offset.start, offset.end)
        if offset.stands_alone
        else None
    )


def _less_an_exclusion(mention: DateMention) -> DateMention:
    """Orders taken "until 15 June exclusive", or stopped "from 15 June inclusive", end on the business day before."""
    words = mention.passage.folded
    lead, trail = words[: mention.start], words[mention.end :].lstrip(" (")
    is_excluded = (
        _EXCLUDED_BEFORE.closes(lead)
        or (_UNTIL.closes(lead) and _EXCLUDED_AFTER.opens(trail))
        or (_INCLUDED.opens(trail) and _SUSPENDED_FROM.closes(lead))
    )
    if not (mention.day and is_excluded):
        return mention
    return replace(mention, day=TARGET.add(mention.day, -1), is_shifted=True)
