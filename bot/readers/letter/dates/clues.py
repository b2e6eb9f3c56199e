"""What a mention of a day shows of its role: its words, its place in the letter, and its place in time."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from datetime import date
from itertools import takewhile

from bot.readers.cues import Cues, entry
from bot.readers.letter.analysis import SUBJECT, Letter
from bot.readers.letter.dates.labels import labels_above
from bot.readers.letter.dates.mentions import DateMention
from bot.readers.letter.dates.purposes import purpose
from bot.readers.letter.dates.settings import Setting, setting_of
from bot.readers.letter.event.wording import EventType, types_told
from bot.readers.letter.text.clues import around, bucket, facts, topics
from bot.readers.letter.text.passage import Passage

_INDICATIVE = Cues("terms.tone.indicative")
_CLOSE = 3
_A_CLAUSE = 5
_A_LABEL = 6
_A_TIMETABLE = 14
_LABELS = {
    field: [set(label.upper().split()) for label in labels] for field, labels in entry("dates.label").items()
}


def clues_of_dates(
    letter: Letter, mentions: list[DateMention], event_type: EventType, known: Mapping[str, date | None]
) -> dict[DateMention, list[str]]:
    """`known` holds the fields that are already read, against which the others are placed."""
    labels = labels_above(letter.passages)
    written = [mention.day for mention in mentions if mention.day and mention.how == "written"]
    coming = sorted({day for day in written if day >= (letter.written_on or day)})
    settings = {mention: setting_of(letter, mention, labels) for mention in mentions}
    roles = {
        mention: {f"for {purpose(letter, mention)}", *_labels_of(settings[mention])} for mention in mentions
    }
    of_days: dict[date, set[str]] = defaultdict(set)
    for mention in mentions:
        if mention.day:
            of_days[mention.day] |= roles[mention]
    times_written = Counter[date | None](written)
    return {
        mention: [
            *_of_its_words(letter, mention, settings[mention], event_type.family),
            *facts([*roles[mention], *_of_its_place(letter, mention)]),
            *facts(_of_its_day(letter, mention, coming, known)),
            *(f"{event_type.family} {role}" for role in roles[mention]),
            *_of_the_days_around(mention, roles[mention], of_days),
            f"mentions {bucket(times_written[mention.day], 1, 2, 3)}",
        ]
        for mention in mentions
    }


def _labels_of(setting: Setting) -> Iterator[str]:
    """The fields whose plain label stands in the date's own clause, and how near."""
    for side, said, reach in (
        ("labelled", setting.lead, _A_LABEL),
        ("followed by", setting.trail, _A_CLAUSE),
    ):
        clause = list(takewhile(lambda topic: topic != "<DATE>", said))
        for nearness, length in (("closely ", _CLOSE), ("", reach), ("far off ", 2 * reach)):
            near = set(clause[:length])
            fields = (field for field, labels in _LABELS.items() if any(label <= near for label in labels))
            yield from (f"{nearness}{side} {field}" for field in fields)


def _of_the_days_around(
    mention: DateMention, own: set[str], of_days: Mapping[date, set[str]]
) -> Iterator[str]:
    """An event follows its valuation and its last orders by a few days, and dealing resumes just after it."""
    if not (day := mention.day):
        return
    for other, roles in of_days.items():
        gap = (other - day).days
        if abs(gap) <= _A_TIMETABLE:
            said = roles if gap else roles - own
            plain = (role for role in said if role.startswith(("labelled", "for")))
            yield from (f"DAY {bucket(gap, -5, -1, 0, 4)} {role.upper()}" for role in plain)


def _of_its_words(letter: Letter, mention: DateMention, setting: Setting, family: str) -> Iterator[str]:
    passage, words = mention.passage, setting.words
    yield from around(words, setting.start, setting.end, "<DATE>")
    yield from (f"{family} before {topic}" for topic in setting.lead[:_A_CLAUSE])
    yield from (f"{family} after {topic}" for topic in setting.trail[:_A_CLAUSE])
    nearest = next(iter(setting.lead), "<EDGE>")
    yield from (f"next {nearest} {topic}" for topic in topics(letter.neighbour(passage, 1))[: 2 * _A_CLAUSE])
    if len(topics(words)) <= _A_CLAUSE:
        yield from (f"previous {topic}" for topic in topics(letter.neighbour(passage, -1)))
    if heading := letter.headings[passage]:
        yield from (f"under {topic}" for topic in topics(letter.words[heading]))
        yield from (f"under {nearest} {topic}" for topic in topics(letter.words[heading]))
    has_time = any(word.concept == "<TIME>" and -40 < word.start - setting.end < 30 for word in words)
    yield f"time {has_time} {nearest}"
    yield from (
        f"time {has_time} {nearest} {topic}" for topic in topics(words) if topic in ("STOPPED", "CLOSED")
    )
    yield f"how {mention.how} {mention.is_shifted} {nearest}"


def _of_its_place(letter: Letter, mention: DateMention) -> Iterator[str]:
    passage = mention.passage
    yield f"how {mention.how} {mention.is_shifted}"
    yield f"in {'subject' if passage.where == SUBJECT else 'prose' if passage.is_prose else 'a line'}"
    if passage in letter.history:
        yield "history"
    yield f"of the {_sides_spoken_of(letter, passage)}"
    if _INDICATIVE.in_(passage.folded):
        yield "in an illustration"
    if passage.is_prose:
        said = [topic for topic in topics(letter.words[passage]) if topic not in ("<DATE>", "<TIME>")]
        yield f"in a sentence that tells the event {bool(types_told(passage))}, alone {len(passage.dates) < 2}"
        yield f"in a sentence with {bucket(len(said), 0, 2)} topics"
        if any(fund.side for fund in letter.funds.mentions[passage]) and types_told(passage):
            yield "in a sentence that tells the event of a fund"


def _sides_spoken_of(letter: Letter, passage: Passage) -> str:
    """The receiving fund has deadlines of its own. A sentence that names no fund goes on with the last one's."""
    place = letter.place[passage]
    for said, which in zip(letter.passages[place::-1], ("fund", "fund above"), strict=False):
        if sides := sorted({fund.side for fund in letter.funds.mentions[said] if fund.side}):
            return f"{' and '.join(sides)} {which}"
    return "fund in general"


def _of_its_day(
    letter: Letter, mention: DateMention, coming: list[date], known: Mapping[str, date | None]
) -> Iterator[str]:
    if not (day := mention.day):
        return
    if letter.written_on:
        yield f"days since writing {bucket((day - letter.written_on).days, -60, -8, -1, 0, 7, 20, 120, 240)}"
    rank = bisect_left(coming, day)
    yield f"later dates {bucket(len(coming) - rank - 1, 0, 1, 2, 4)} of {bucket(len(coming), 1, 2, 4)}"
    yield f"earlier dates {bucket(rank, 0, 1, 2, 4)} of {bucket(len(coming), 1, 2, 4)}"
    if coming:
        yield f"days before the last {bucket((coming[-1] - day).days, 0, 5, 14, 45, 180)}"
    for field, other in known.items():
        gap = other and bucket((day - other).days, -45, -21, -11, -5, -2, -1, 0, 3, 14)
        yield f"days after {field} {gap}"
