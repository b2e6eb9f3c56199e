"""The messages behind a case, opened again, with the words that each value was read from."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from bot.desk.stored import envelope_of
from bot.files import unpack_apart
from bot.files.content import Part, Unreadable
from bot.rules.fields import stated
from bot.store.columns import Json
from bot.store.tables import Case, FiledDocument, Message
from bot.writers.page.excerpts import excerpt
from bot.writers.page.quotes import Quote
from bot.writers.texts import LANGUAGES, Texts

_MESSAGES_KEPT_OPEN = 4
_SECONDS_A_MESSAGE = 30


class Sources:
    """Opens the messages behind the page's cases, keeping the last few open."""

    def __init__(self, texts: Texts) -> None:
        self._texts = texts
        # One workbook can give a hundred cases in a row, and one scan takes seconds to open.
        self._parts = lru_cache(_MESSAGES_KEPT_OPEN)(_parts)

    def of(self, case: Case) -> list[Json]:
        """Show each of the case's messages, with the words that its values were read from."""
        messages = {*(document.message for document in case.documents), *case.replies}
        return [
            self._source(message, [document for document in case.documents if document.message is message])
            for message in sorted(messages, key=lambda message: message.id)
        ]

    def _source(self, message: Message, documents: Sequence[FiledDocument]) -> Json:
        envelope = envelope_of(message)
        quotes = [quote for document in documents for quote in self._quotes(document)]
        parts = self._parts(message)
        return {
            "name": message.name,
            "received_at": message.received_at,
            "sender": envelope.sender,
            "subject": envelope.subject,
            "is_erased": not message.raw,
            "is_set_aside": any(document.held_for for document in documents),
            "unreadable": [part.name for part in parts if isinstance(part, Unreadable)],
            "parts": [excerpt(part, quotes) for part in parts if isinstance(part, Part) and part.blocks],
        }

    def _quotes(self, document: FiledDocument) -> Iterator[Quote]:
        values = dict(stated(document.fields))
        for field, evidence in document.evidence.items():
            yield Quote(
                text=evidence["text"],
                where=evidence["where"],
                label=self._texts.label(field),
                value=self._texts.spelled(values[field], field) if field in values else None,
                known_as=" ".join(self._texts.in_language(language).label(field) for language in LANGUAGES),
            )


def _parts(message: Message) -> list[Part | Unreadable]:
    return unpack_apart(message.raw, message.name, _SECONDS_A_MESSAGE).parts if message.raw else []
