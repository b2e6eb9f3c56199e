"""What, in a mail, gave no document and may matter all the same."""

from collections.abc import Mapping

from bot.files.content import BODY, INSIDE, Envelope
from bot.readers.classifier import is_a
from bot.readers.document import Document, Kind
from bot.readers.parts import Choice
from bot.rules.findings import warning

_UNSURE: dict[str | None, str] = {Kind.RECLAIM: "unsure-claim", Kind.NOTICE: "unsure-notice"}


def left_for_a_person(choices: Mapping[str, Choice], envelope: Envelope | None) -> list[Document]:
    """An `other` document that needs a look, for each reason that the mail gives.

    A note that covers a document speaks of that document, so only attachments count beside one.
    """
    has_documents = any(choice.documents for choice in choices.values())
    reasons: dict[str, str] = {}
    for part, choice in choices.items():
        is_a_note = part.rpartition(INSIDE)[2].partition(" (")[0] == BODY
        if not (choice.documents or (has_documents and is_a_note)) and (reason := _reason(choice)):
            reasons.setdefault(reason, part)
    return [
        Document(Kind.OTHER, part, findings=[warning("needs-a-look", reason=reason)])
        for reason, part in reasons.items()
    ]


def _reason(choice: Choice) -> str | None:
    likeliest = next((weighing for weighing in choice.weighings if weighing.kind not in _UNSURE), None)
    return _UNSURE.get(choice.unsure) or (
        likeliest.kind if likeliest and is_a(likeliest, "may-matter") else None
    )
