"""Whether a letter gives its figures as firm, or as an illustration."""

from datetime import date, timedelta

from bot.readers.cues import Cues, Lexicon
from bot.readers.letter.text.passage import Passage

_TONES = Lexicon("terms.tone")
_CAVEAT = Cues("terms.caveat")
_NAV_OF = Cues("terms.nav_of")
_AS_AT = Cues("terms.as_at")
_VALUE = Cues("terms.measure.nav")
_REACH = 4
# Values taken longer than this before the event only illustrate it.
_NAV_REACH = timedelta(days=12)


class Illustrations:
    """Whether the figures at a place are an illustration. A warning holds for a few sentences."""

    def __init__(self, passages: list[Passage], payment_date: date | None) -> None:
        self._hits = {passage: _TONES.scan(passage.folded) for passage in passages}
        self._carried: dict[Passage, bool | None] = {}
        tone, age = None, 0
        for passage in passages:
            self._carried[passage] = tone if age < _REACH else None
            age += passage.is_prose and not any(map(str.isdigit, passage.text))
            if hits := self._hits[passage]:
                tone, age = hits[-1].label == "indicative" or _CAVEAT.in_(passage.folded), 0
        self._presumed = any(
            _CAVEAT.in_(one.folded) or _has_early_navs(one, payment_date) for one in passages
        )

    def is_unsaid(self, passage: Passage) -> bool:
        """Whether nothing shows the passage's figures to be either firm or an illustration."""
        return not (self._hits[passage] or self._presumed) and self._carried[passage] is None

    def is_indicative(self, passage: Passage, at: int) -> bool:
        hits = self._hits[passage]
        if nearest := [hit for hit in hits if hit.start < at][-1:] or hits[:1]:
            return nearest[0].label == "indicative" or _CAVEAT.in_(passage.folded)
        carried = self._carried[passage]
        return self._presumed if carried is None else carried


def _has_early_navs(passage: Passage, payment_date: date | None) -> bool:
    words = passage.folded
    days = (
        one.to_date()
        for one in passage.dates
        if _NAV_OF.closes(words[: one.start])
        or (_VALUE.in_(words) and (_AS_AT.fills(words[: one.start]) or words[: one.start].endswith("(")))
    )
    return any(day and payment_date and day < payment_date - _NAV_REACH for day in days)
