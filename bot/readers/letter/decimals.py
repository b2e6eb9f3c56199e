"""How finely the new security is divided: "millièmes", "three decimal places", "whole shares only"."""

from collections.abc import Iterator

from bot.readers.cues import Cues, Hit, Lexicon
from bot.readers.letter.cast import Cast
from bot.readers.letter.figures import Figure
from bot.readers.letter.mentions import Mention, Side
from bot.readers.letter.passage import Passage
from bot.readers.letter.statements import Statement, Term

_FRACTIONS = Lexicon("terms.fraction")
_PLACES = Cues("terms.decimal_places")
_PLACES_LABEL = Cues("terms.decimal_places_label")
_ROUNDED = Lexicon("terms.rounded")
_WHOLE_NUMBER = Cues("terms.whole_number")
_OF_A_UNIT = Cues("terms.of_a_unit")
_CONTRAST = Cues("terms.contrast")
_MOST_PLACES = 13


def decimals_in(cast: Cast, figures: dict[Passage, list[Figure]]) -> Iterator[Statement]:
    listed = {line: listing.sides for listing in cast.listings for line in listing.lines}
    columns_filled = 0
    for passage, said in cast.mentions.items():
        hits = [hit for hit in _precisions(passage, figures[passage]) if _is_of_units(passage, hit)]
        sides = [] if passage.own else listed.get(passage, [])
        columns_filled = columns_filled if hits or len(sides) > 1 else 0
        for hit in hits:
            side = _side(passage, hit, said, is_one_of_several=len(hits) > 1)
            if sides and side is None:
                side = sides[columns_filled % len(sides)]
                columns_filled += 1
            if side is not Side.OLD:
                yield Statement(Term.DECIMALS, (int(hit.label),), 3 if side else 2, passage, hit.start)
        if not hits:
            for match in _WHOLE_NUMBER.find(passage.folded):
                yield Statement(Term.DECIMALS, (0,), 1, passage, match.start())


def _precisions(passage: Passage, figures: list[Figure]) -> list[Hit]:
    words = passage.folded
    named = [hit for hit in _FRACTIONS.scan(words) if hit.start >= passage.own]
    counted = [
        Hit(str(figure.values[0]), figure.start, figure.end)
        for figure in figures
        if figure.is_whole and figure.values[0] <= _MOST_PLACES
        if _PLACES.opens(figure.trail)
        or (not passage.is_prose and not named and _PLACES_LABEL.in_(words[: figure.start]))
    ]
    return sorted(named + counted, key=lambda hit: hit.start)


def _is_of_units(passage: Passage, hit: Hit) -> bool:
    """A ratio, a value and a minimum order have their decimals too."""
    subjects = [one.label for one in _ROUNDED.scan(passage.folded[: hit.start])]
    if "minimum" in subjects:
        return False
    return subjects[-1:] != ["figure"] or _OF_A_UNIT.opens(passage.folded[hit.end :])


def _side(passage: Passage, hit: Hit, said: list[Mention], is_one_of_several: bool) -> Side | None:
    words = passage.folded
    before = [one for one in said if one.side and one.end <= hit.start]
    after = [one for one in said if one.side and one.start >= hit.end]
    if is_one_of_several and _CONTRAST.closes(words[: hit.start]) and not after:
        return Side.OLD
    if after and _OF_A_UNIT.opens(words[hit.end : after[0].end]) and after[0].start - hit.end < 30:
        return after[0].side
    if not before:
        return None
    # "Holders of the merging fund will receive thousandths" speaks of the new units.
    received = _ROUNDED.labels(words[before[-1].end : hit.end]) & {"received"}
    return Side.NEW if received else before[-1].side
