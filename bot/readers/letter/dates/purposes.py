"""What a date is for, when it is none of the notice's: a meeting, a payment, the day that dealing resumes."""

from bot.readers.cues import entry
from bot.readers.letter.analysis import Letter
from bot.readers.letter.dates.mentions import DateMention
from bot.readers.letter.text.clues import topics

_PURPOSES = {
    concept.upper(): reason for reason, concepts in entry("dates.purpose").items() for concept in concepts
}


def purpose(letter: Letter, mention: DateMention) -> str | None:
    """What the nearest telling word says the date is for, looking back first."""
    passage = mention.passage
    words = letter.words[passage]
    before = topics(word for word in words if word.end <= mention.start)[::-1]
    after = topics(word for word in words if word.start >= mention.end)
    in_its_row = topics(word for cell in letter.row_of(passage) for word in letter.own_words(cell))
    return next((_PURPOSES[topic] for topic in (*before, *after, *in_its_row) if topic in _PURPOSES), None)
