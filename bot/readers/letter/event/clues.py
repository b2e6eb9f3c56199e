"""What a whole letter shows of its event: whether there is one, of which type, and whether it stands."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from bot.readers.cues import Cues
from bot.readers.letter.analysis import Letter
from bot.readers.letter.event.changes import Changes
from bot.readers.letter.event.wording import CHANGES, events_named
from bot.readers.letter.funds.mentions import Kind, Side
from bot.readers.letter.text.clues import bag, bucket, facts, topics
from bot.readers.letter.text.passage import Passage

EVENT_CONCEPTS = frozenset(
    {
        "MERGER",
        "LIQUIDATION",
        "SPLIT",
        "CONSOLIDATION",
        "MULTIPLIED",
        "SIDE_POCKET",
        "EARLY",
        "PARTIAL",
        "CANCELLED",
    }
)
_TITLE_LINES = 8
_OPENING = 15
_REACH = 4
_DECIDED = Cues("events.decided")
_SECURITIES = Cues("events.securities")
_GENRES = {
    genre: Cues(f"events.{genre}")
    for genre in (
        "notice_title",
        "fund_role",
        "merger_terms",
        "reference_document",
        "provider_event",
        "befalls_a_third_party",
        "funds_do_not_merge",
        "chatter",
        "commentary",
        "claim",
        "other_news",
    )
}


def clues_of_the_event(letter: Letter, changes: Changes) -> list[str]:
    """A long letter names many things in passing, so most clues come from its title and from its events' words."""
    current = [passage for passage in letter.passages if passage not in letter.history]
    clues = [*bag("title", letter.subject)]
    counts: Counter[str] = Counter()
    for passage in current:
        words, said = letter.words[passage], topics(letter.words[passage])
        counts.update(set(said))
        if letter.place[passage] < _TITLE_LINES and not passage.is_sentence:
            clues += bag("title", words)
        if passage.isins:
            clues += bag("with an ISIN", words)
        for index, topic in enumerate(said):
            if topic in EVENT_CONCEPTS:
                clues += (f"{other} before {topic}" for other in said[max(0, index - _REACH) : index])
                clues += (f"{topic} before {other}" for other in said[index + 1 : index + 1 + _REACH])
        pairs = pairwise(word.tag for word in words)
        clues += (" ".join(pair) for pair in pairs if not EVENT_CONCEPTS.isdisjoint(pair))
    clues += (
        f"{topic} over {least}" for topic, count in counts.items() for least in (0, 2, 5) if count > least
    )
    said = [f"says {change}" for change, passage in vars(changes).items() if passage]
    # A hypothesis, or a word about something else, hides a cancellation from `changes`: the bare words count too.
    said += (f"has the words {change}" for passage in current for change in CHANGES.labels(passage.folded))
    said += (
        f"opens with {change}"
        for passage in current[:_TITLE_LINES]
        for change in CHANGES.labels(passage.folded)
    )
    return clues + facts(
        [*_of_the_events_named(letter, current), *_of_its_shape(letter), *_of_its_genre(current), *said]
    )


def _of_the_events_named(letter: Letter, current: list[Passage]) -> Iterator[str]:
    named = events_named(current)
    for event_type, passages in named.items():
        shown = {
            **{f"over {least}": len(passages) > least for least in (0, 1, 3, 6)},
            "with an ISIN": any(passage.isins for passage in passages),
            "with a date": any(passage.dates for passage in passages),
            "as decided": any(_DECIDED.in_(passage.folded) for passage in passages),
            "of a fund": any(_SECURITIES.in_(passage.folded) for passage in passages),
            "in the title": any(
                letter.place[passage] < _TITLE_LINES and not passage.is_sentence for passage in passages
            ),
            "at the start": any(letter.place[passage] < _TITLE_LINES for passage in passages),
        }
        yield from (
            f"{name} named {how}"
            for how, holds in shown.items()
            if holds
            for name in (event_type, "an event")
        )
    yield f"most named {max(named, key=lambda event_type: len(named[event_type]), default=None)}"
    yield f"first named {next(iter(named), None)}"


def _of_its_genre(current: list[Passage]) -> Iterator[str]:
    """The wording of a notice, and of the texts that only resemble one."""
    opening = [passage.folded for passage in current[:_TITLE_LINES]]
    for genre, cues in _GENRES.items():
        places = [place for place, passage in enumerate(current) if cues.in_(passage.folded)]
        # Further on, a long letter says almost anything once.
        if places and places[0] < _OPENING:
            yield f"{genre} in the opening"
        if places:
            yield f"{genre} {'often' if len(places) * _OPENING > len(current) else 'in passing'}"
        if len(places) > 2:
            yield f"{genre} over 2"
        if any(map(cues.opens, opening)):
            yield f"opens as {genre}"


def _of_its_shape(letter: Letter) -> Iterator[str]:
    isins = letter.funds.every(Kind.ISIN)
    days = {day for passage in letter.passages for day in passage.days}
    yield f"ISINs {bucket(len({isin.key for isin in isins}), 0, 1, 2)}"
    yield f"dates {bucket(len(days), 0, 1, 2, 4)}"
    yield f"passages {bucket(len(letter.passages), 2, 5, 15, 40)}"
    yield f"ISINs on both sides {set(Side) <= {isin.side for isin in isins}}"
    yield f"one fund goes into another {letter.funds.is_linked}"
