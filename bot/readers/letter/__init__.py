"""Fund letters (LAP), legal notices and notices to shareholders, in French and English.

`text/` cuts a letter into passages and words. `event/`, `funds/`, `dates/` and `terms/` each propose values for
their fields, weighed by `scoring`, and have the verifier settle them. `notice` puts the answers together.
"""

from collections.abc import Sequence

from bot.files.content import Part
from bot.readers.context import Context
from bot.readers.document import Document
from bot.readers.proposals import Proposal
from bot.readers.signs import Sign


def read_letter(
    part: Part, context: Context, proposed: Sequence[Proposal] = ()
) -> tuple[list[Document], list[Sign]]:
    """A notice for each event that the part would announce if it were a letter, and the signs that it is one.

    `proposed` is the word of any further proposer, such as a language model. It is verified like the rest.
    """
    # Imported on use, so that reading a form or a SWIFT message loads none of the vocabularies.
    from bot.readers.letter.notice import notices_in

    return notices_in(part, context, proposed)
