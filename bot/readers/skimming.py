"""Whether a long PDF is worth laying out, judged from its plain text. The phrases are in `cues/skimming.toml`.

Laying out costs many times what extraction does. To dismiss a letter costs more, so every doubt is read.
"""

from bot.readers.classifier import is_a, is_for_reference, weigh
from bot.readers.cues import Cues, fold

_ADDRESS = Cues("skimming.address")
_BUSINESS = Cues("skimming.business")
# In characters: a title; a cover and the top of the next page; three pages; and ten pages of nothing but prose.
_TITLE, _HEAD, _OPENING, _MOST_PROSE = 500, 2_500, 10_000, 25_000
_FEWEST_WORDS_IN_PROSE = 10


def worth_reading(text: str) -> bool:
    """False for a prospectus or a report, whether its title says so or only its bulk does.

    A letter with its appendices, a batch of forms and a statement of positions are read, however long.
    """
    opening = fold(" ".join(text[: 2 * _OPENING].split()))[:_OPENING]
    is_addressed, is_on_business = _ADDRESS.in_(opening[:_HEAD]), _BUSINESS.in_(opening)
    if is_addressed and is_on_business:
        return True
    weighings = weigh(text)
    if any(map(is_for_reference, weighings)):
        return False
    if any(is_a(weighing, "reference") for weighing in weighings):
        # Below such a title, a merger is one more line of the contents.
        is_on_business = _BUSINESS.in_(opening[:_TITLE])
    return is_addressed or is_on_business or not _is_a_treatise(text)


def _is_a_treatise(text: str) -> bool:
    """A line counts once, since a statement prints the same small print on every page."""
    prose = 0
    for line in dict.fromkeys(text.splitlines()):
        words = line.split()
        if len(words) >= _FEWEST_WORDS_IN_PROSE and sum(map(str.isalpha, words)) * 3 >= len(words) * 2:
            prose += len(line)
            if prose > _MOST_PROSE:
                return True
    return False
