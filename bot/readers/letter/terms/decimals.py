"""How finely a security is divided: "millièmes", "three decimal places", "whole shares only"."""

from collections.abc import Iterator

from bot.readers.cues import Cues, Hit, Lexicon
from bot.readers.letter.funds.fund_roles import FundRoles
from bot.readers.letter.funds.mentions import Mention, Side
from bot.readers.letter.terms.figures import Figure
from bot.readers.letter.terms.statements import Statement, Term
from bot.readers.letter.text.passage import Passage

_FRACTIONS = Lexicon("terms.fraction")
_PLACES = Cues("terms.decimal_places")
_PLACES_LABEL = Cues("terms.decimal_places_label")
_LEADS_TO_PLACES = Cues("terms.leads_to_places")
_ROUNDED = Lexicon("terms.rounded")
_OF_A_UNIT = Cues("terms.of_a_unit")
_CONTRAST = Cues("terms.contrast")
_MOST_PLACES = 9


def decimals_in(funds: FundRoles, figures: dict[Passage, list[Figure]]) -> Iterator[Statement]:
    """Every precision that the letter gives. Its `rule` says of what, as only the new units' is a term."""
    listed = {line: listing.sides for listing in funds.listings for line in listing.lines}
    found = {passage: _precisions(passage, figures[passage]) for passage in funds.mentions}
    columns_filled = 0
    for passage, hits in found.items():
        sides = [] if passage.own else listed.get(passage, [])
        columns_filled = columns_filled if hits or len(sides) > 1 else 0
        for hit in hits:
            side = _side(passage, hit, funds.mentions[passage], is_one_of_several=len(hits) > 1)
            if sides and side is None:
                side = sides[columns_filled % len(sides)]
                columns_filled += 1
            words = passage.text[hit.start : hit.end]
            rule = f"of {_subject(passage, hit)}, side {side}"
            yield Statement(Term.DECIMALS, (int(hit.label),), passage, hit.start, rule, words=words)


def _precisions(passage: Passage, figures: list[Figure]) -> list[Hit]:
    words = passage.folded
    named = [hit for hit in _FRACTIONS.scan(words) if hit.start >= passage.own]

    def counts_places(figure: Figure) -> bool:
        lead = words[: figure.start]
        is_labelled = _PLACES_LABEL.in_(lead) and (_LEADS_TO_PLACES.closes(lead) or not passage.is_prose)
        return _PLACES.opens(figure.trail) or (is_labelled and not figure.counts_units)

    counted = [
        Hit(str(figure.values[0]), figure.start, figure.end)
        for figure in figures
        if figure.is_whole and figure.values[0] <= _MOST_PLACES and counts_places(figure)
        if not any(hit.start <= figure.start < hit.end for hit in named)
    ]
    return sorted(named + counted, key=lambda hit: hit.start)


def _subject(passage: Passage, hit: Hit) -> str:
    """A ratio, a value and a minimum order have their decimals too."""
    subjects = [subject.label for subject in _ROUNDED.scan(passage.folded[: hit.start])]
    if "minimum" in subjects:
        return "a minimum"
    is_of_a_figure = subjects[-1:] == ["figure"] and not _OF_A_UNIT.opens(passage.folded[hit.end :])
    return "a figure" if is_of_a_figure else "units"


def _side(passage: Passage, hit: Hit, said: list[Mention], is_one_of_several: bool) -> Side | None:
    words = passage.folded
    before = [mention for mention in said if mention.side and mention.end <= hit.start]
    after = [mention for mention in said if mention.side and mention.start >= hit.end]
    if is_one_of_several and _CONTRAST.closes(words[: hit.start]) and not after:
        return Side.OLD
    if after and _OF_A_UNIT.opens(words[hit.end : after[0].end]) and after[0].start - hit.end < 30:
        return after[0].side
    # "Holders of the merging fund will receive thousandths" speaks of the new units.
    if "received" in _ROUNDED.labels(words[before[-1].end if before else 0 : hit.end]):
        return Side.NEW
    return before[-1].side if before else None
