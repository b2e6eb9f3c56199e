"""Times of day: "12h30", "10 heures", "2 p.m.", "15:30", "noon"."""

import re
from dataclasses import dataclass
from datetime import time

_CLOCK = re.compile(
    r"""(?<![\d.,:/])(?:
        (?P<hour>[01]?\d|2[0-3])(?:
            (?:[:.](?P<twelve>[0-5]\d))?\s?(?P<half>[ap])\.?\s?m\b\.?
            |\s?(?:h|heures?)(?:\s?(?P<french>[0-5]\d))?(?![a-z\d])
            |:(?P<minute>[0-5]\d)(?![\d.,]\d|\d)
            |\.(?P<dotted>[0-5]\d)(?=\s\(?(?:ces?t|gmt|bst|hrs|hours|on\s|\w+\stime))
        )
        |\b(?:12(?:[:.]00)?\s)?(?P<noon>(?<!apres\s)midi|noon|midday)\b
    )""",
    re.VERBOSE,
)


@dataclass(frozen=True, slots=True)
class WrittenTime:
    """A time where it stands in a text, on the writer's own clock."""

    start: int
    end: int
    clock: time


def find_times(folded: str) -> list[WrittenTime]:
    """
    >>> [f"{found.clock:%H:%M}" for found in find_times("avant 11 h 30, 1:00 p.m. ou 12 noon ; parite 1:1")]
    ['11:30', '13:00', '12:00']
    """
    return [
        WrittenTime(*match.span(), _clock(match))
        for match in _CLOCK.finditer(folded)
        if not _is_a_ratio(match)
    ]


def _is_a_ratio(match: re.Match[str]) -> bool:
    return match["minute"] is not None and match["hour"] == "1"


def _clock(match: re.Match[str]) -> time:
    if match["noon"]:
        return time(12)
    hour = int(match["hour"])
    if match["half"] and hour <= 12:
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    return time(hour, int(match["twelve"] or match["french"] or match["minute"] or match["dotted"] or 0))
