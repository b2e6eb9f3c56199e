"""Fund letters (LAP), legal notices and notices to shareholders, in French and English.

The text is cut into passages (`layout`). These give the event (`event`), its dates (`timetable`), who
absorbs whom (`cast`, `pairing`) and on what terms (`legs`). What stays unexplained draws a warning
(`doubts`). All the wording lies in `vocabulary/`.
"""

from bot.files.content import Part
from bot.readers.cues import Cues, fold
from bot.readers.document import Document

_EVENT_STEMS = Cues("events.stems")


def read_letter(part: Part, subject: str = "") -> list[Document]:
    """The notice that the part holds, if it announces an event. `subject` is the mail's."""
    if not _EVENT_STEMS.in_(fold(f"{subject} {part.text}")):
        return []
    # Imported on use, so that reading a form or a SWIFT message loads none of the vocabularies.
    from bot.readers.letter.notice import notice_in

    document = notice_in(part, subject)
    return [document] if document else []
