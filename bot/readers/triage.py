"""What, in a mail, gave no document and may matter all the same. The kinds are in `cues/look_kinds.toml`."""

import re
from collections.abc import Mapping

from bot.files.content import BODY, INSIDE, Automatic, Envelope
from bot.readers.classifier import LOOK_KINDS, is_a, weigh
from bot.readers.document import Document, Kind
from bot.readers.parts import Choice
from bot.rules.findings import warning

_UNSURE: dict[str | None, str] = {Kind.RECLAIM: "unsure-claim", Kind.NOTICE: "unsure-notice"}
# A text that matters says why in its first three pages.
_MOST_WEIGHED = 8000
_ONLY_FROM_A_PERSON = frozenset({"question", "request", "securities", "linked-file"})
_NEEDS_NO_SECURITY = frozenset({"secure-message", "buy-in", "bank-details"})
_REPLY = re.compile(r"(?i)\s*(re|aw|rép)\s*:")
_QUOTATION = re.compile(
    r"(?im)^(?:-{2,} ?(?:original message|message d.origine)|(?:from|de) ?:.{0,200}\n(?:sent|date|envoyé) ?:"
    r"|(?:on|le) .{0,200}\s?.{0,80}(?:wrote|a écrit)\s?:)"
)


def left_for_a_person(
    choices: Mapping[str, Choice], texts: Mapping[str, str], envelope: Envelope | None
) -> list[Document]:
    """An `other` document that needs a look, for each reason that the mail gives.

    A note that covers a document speaks of that document, so only attachments count beside one.
    """
    if envelope and envelope.automatic is Automatic.REPLY:
        return []
    has_documents = any(choice.documents for choice in choices.values())
    # A mail with no body still has its subject.
    parts = {BODY: Choice([]), **choices} if envelope else choices
    reasons: dict[str, str] = {}
    for part, choice in parts.items():
        is_a_note = part.rpartition(INSIDE)[2].partition(" (")[0] == BODY
        if choice.documents or (has_documents and is_a_note):
            continue
        if reason := _reason(choice, texts.get(part, ""), envelope or Envelope(), is_a_note or not envelope):
            reasons.setdefault(reason, part)
    return [
        Document(Kind.OTHER, part, findings=[warning("needs-a-look", reason=reason)])
        for reason, part in reasons.items()
    ]


def _reason(choice: Choice, text: str, envelope: Envelope, is_a_note: bool) -> str | None:
    """Why a person should see this part, if there is a reason."""
    if not choice.unsure and any(is_a(weighing, "reference") for weighing in choice.weighings):
        return None
    text = text[:_MOST_WEIGHED]
    kinds = _kinds_of_note(text, envelope.subject) if is_a_note else _kinds_of(text)
    if choice.unsure and "newsletter" not in kinds:
        return _UNSURE[choice.unsure]
    for kind, may_matter in kinds.items():
        if not may_matter:
            return None
        # Any brochure or form says "please send".
        if (is_a_note or kind != "request") and (not envelope.automatic or _counts_from_a_robot(kind, kinds)):
            return kind
    return None


def _kinds_of_note(text: str, subject: str) -> dict[str, bool]:
    """A reply's own words come first. If they only say thank you, neither its subject nor its quotes are news."""
    if not _REPLY.match(subject):
        return _kinds_of(text, subject)
    own_words = _QUOTATION.split(text)[0]
    if list(kinds := _kinds_of(own_words)) == ["thanks"]:
        return kinds
    # The answer may stand between the quoted lines, or below them.
    return _kinds_of(own_words, subject) or _kinds_of(text)


def _kinds_of(text: str, subject: str = "") -> dict[str, bool]:
    """The kinds that the text shows, the likeliest first, and whether each may matter."""
    return {
        weighing.kind: is_a(weighing, "may-matter")
        for weighing in weigh(text, subject, among=LOOK_KINDS)
        if is_a(weighing, "may-matter") or is_a(weighing, "routine")
    }


def _counts_from_a_robot(kind: str, kinds: Mapping[str, bool]) -> bool:
    """Any mailing asks questions and speaks of takeovers. A notice also names the security, or our holding."""
    return kind in _NEEDS_NO_SECURITY or (kind not in _ONLY_FROM_A_PERSON and "securities" in kinds)
