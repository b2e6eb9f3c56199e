"""Every value in a passage, found by its shape alone: accounts, identifiers, dates, codes and numbers."""

from dataclasses import replace
from datetime import date

from bot.readers.reclaim.prose.mentions import Mention
from bot.readers.reclaim.prose.passage import Passage
from bot.readers.reclaim.prose.shapes import amounts, days, identifiers
from bot.readers.reclaim.prose.shapes.unread import Unread


def find_mentions(passage: Passage, sent_on: date | None) -> list[Mention]:
    """In the order of the text. The surest shapes go first, so that the digits of an IBAN are no number."""
    unread = Unread(passage)
    for find in (
        identifiers.isins,
        identifiers.ibans,
        identifiers.bonds,
        identifiers.bics,
        identifiers.codes,
    ):
        unread.take(find(unread))
    unread.take(days.dates_in(unread, sent_on))
    unread.take(amounts.numbers_in(unread))
    return [
        replace(mention, traits=mention.traits | {"header"}) if mention.start < passage.narrative else mention
        for mention in sorted(unread.taken, key=lambda mention: mention.start)
    ]
