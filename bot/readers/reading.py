"""Reads a whole file or mail: each part is classified and read, and what they state is put together."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import replace

from bot.files import unpack
from bot.files.content import BODY, Automatic, Part, Unreadable
from bot.files.faults import CannotOpen
from bot.files.isolation import step
from bot.readers.context import Context
from bot.readers.document import Document, Kind, Reading
from bot.readers.language import detect_language
from bot.readers.merging import merge_repeats
from bot.readers.parts import Choice, read_part
from bot.readers.scanned import marked_if_scanned, scans_not_understood
from bot.readers.skimming import worth_reading
from bot.readers.triage import left_for_a_person
from bot.readers.unseen import hidden_from_view, hidden_sheets_settled, with_unseen_noted
from bot.rules.findings import error

log = logging.getLogger(__name__)

_WORDS_KEPT = 600
_TEXT_KEPT = 2_000_000


def read_file(
    data: bytes, name: str, columns: Mapping[str, Sequence[str]], as_kind: Kind | None = None
) -> Reading:
    """All that a file says. `as_kind` is a person's word that it holds a claim, or a notice."""
    contents = unpack(data, name, None if as_kind else worth_reading)
    envelope = contents.envelope
    parts = [part for part in contents.parts if isinstance(part, Part)]
    text = contents.text[:_TEXT_KEPT]
    if envelope and envelope.automatic is Automatic.BOUNCE:
        # A bounce quotes the mail that failed, which may be a claim of our own.
        return Reading(envelope, [Document(Kind.OTHER, name)], text=text)

    context = Context.of(envelope)
    unreadable = [_unreadable(part) for part in contents.parts if isinstance(part, Unreadable)]
    choices: dict[str, Choice] = {}
    for part in parts:
        try:
            with step("read", part.name):
                choices[part.name] = read_part(part, context, columns, as_kind)
        except CannotOpen as refusal:
            unreadable.append(_unreadable(Unreadable(part.name, refusal.cause.value, refusal.detail)))
        except Exception as fault:
            log.exception("Could not read %s", part.name)
            unreadable.append(_unreadable(Unreadable(part.name, "reading-failed", type(fault).__name__)))

    choices = hidden_sheets_settled(choices, parts)
    found = [document for choice in choices.values() for document in choice.documents]
    puzzles = [_unreadable(scan) for scan in scans_not_understood(parts, found)]
    merged = merge_repeats(found, choices[BODY].fragments if BODY in choices else [])
    documents = [with_unseen_noted(marked_if_scanned(document, parts), parts) for document in merged]
    documents += hidden_from_view(parts, found)
    documents += unreadable + puzzles
    documents += left_for_a_person(choices, {part.name: part.text for part in parts}, envelope)
    if not found and (len(parts) > len(puzzles) or not documents):
        documents += [] if any(one.kind is Kind.OTHER for one in documents) else [Document(Kind.OTHER, name)]
    return Reading(
        envelope,
        _in_senders_language(documents, parts, context.subject),
        _own_words(parts),
        text,
        {part: choice.weighings for part, choice in choices.items()},
    )


def _own_words(parts: list[Part]) -> str:
    body = next((part.text for part in parts if part.name == BODY), "")
    return " ".join(body[: 2 * _WORDS_KEPT].split())[:_WORDS_KEPT]


def _unreadable(part: Unreadable) -> Document:
    finding = error(part.cause, name=part.name, detail=part.detail)
    return Document(Kind.UNREADABLE, part.name, findings=[finding])


def _in_senders_language(documents: list[Document], parts: list[Part], subject: str) -> list[Document]:
    """A covering note shows it best: the form and the subject may be a template in the other language."""
    texts = {part.name: part.text for part in parts}
    written = detect_language(texts.get(BODY, "")) or detect_language(subject)
    return [
        replace(document, language=written or detect_language(texts.get(document.part, "")))
        for document in documents
    ]
