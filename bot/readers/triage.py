"""What, in a mail, gave no document and may matter all the same. The kinds are in `cues/look_kinds.toml`."""

import re
from collections.abc import Mapping, Sequence

from bot.files.content import BODY, INSIDE, Automatic, Envelope
from bot.readers.classifier import LOOK_KINDS, is_a, is_for_reference, weigh
from bot.readers.cues import Cues, fold
from bot.readers.document import Document, Kind
from bot.readers.parts import Choice
from bot.rules.findings import error, warning
from bot.rules.forms import Notice
from bot.rules.identifiers import ISIN_IN_A_WORD, is_isin

_Kinds = dict[str, bool]
"""The kinds that a text shows, the likeliest first, and whether each may matter."""

_UNSURE: dict[str | None, str] = {Kind.RECLAIM: "unsure-claim", Kind.NOTICE: "unsure-notice"}
# A text that matters says why in its first three pages.
_MOST_WEIGHED = 8000
# A shorter note, such as "See you on Monday", needs a phrase that speaks for it.
_FEWEST_WORDS = 9
_ONLY_FROM_A_PERSON = frozenset({"question", "request", "securities", "business"})
# Any brochure or form says "please send", and names a price.
_ONLY_IN_A_NOTE = frozenset({"request", "business"})
_OUT_OF_REACH = frozenset({"secure-message", "linked-file"})
_NEEDS_NO_SECURITY = _OUT_OF_REACH | {"buy-in", "bank-details"}
_SAID_BY_ANY_ENCLOSURE = frozenset({"securities", "corporate-action"})
_SAID_BY_AN_ANNEX = _SAID_BY_ANY_ENCLOSURE | {"unsure-notice", "meeting", "question"}
_SMALL_PRINT = Cues("words.small_print")
_REPLY = re.compile(r"(?i)\s*(re|aw|rép)\s*:")
_QUOTATION = re.compile(
    r"(?im)^(?:-{2,} ?(?:original message|message d.origine)|(?:from|de) ?:.{0,200}\n(?:sent|date|envoyé) ?:"
    r"|(?:on|le) .{0,200}\s?.{0,80}(?:wrote|a écrit)\s?:)"
)


def left_for_a_person(
    choices: Mapping[str, Choice], texts: Mapping[str, str], envelope: Envelope | None
) -> list[Document]:
    """A document for a person, `other` or `unreadable`, for each reason that the mail gives.

    A note that covers a document speaks of that document, so only attachments count beside one.
    """
    if envelope and envelope.automatic is Automatic.REPLY:
        return []
    documents = [document for choice in choices.values() for document in choice.documents]
    covers_a_reference = any(map(_is_only_kept, choices.values()))
    # A mail with no body still has its subject.
    parts = {BODY: Choice([]), **choices} if envelope else choices
    reasons: dict[str, str] = {}
    for part, choice in parts.items():
        is_a_note = _is_a_note(part)
        if choice.documents or (documents if is_a_note else _is_only_kept(choice)):
            continue
        text = texts.get(part, "")
        if is_a_note or not envelope:
            kinds = _kinds_of_note(text[:_MOST_WEIGHED], envelope.subject if envelope else "")
        else:
            kinds = _kinds_of_attachment(text[:_MOST_WEIGHED])
        if envelope and envelope.automatic:
            kinds = _as_from_a_robot(kinds)
        elif envelope and part == BODY and not covers_a_reference and _says_something(text):
            # No list of phrases holds all that people write: it is being routine that has to be shown.
            kinds = kinds or {"personal": True}
        if (reason := _reason(choice, kinds)) and not _is_an_annex(text, reason, documents):
            reasons.setdefault(reason, part)
    return [_left(part, reason) for reason, part in reasons.items()]


def _left(part: str, reason: str) -> Document:
    """A note that only says where the document is leaves that document unread."""
    if reason in _OUT_OF_REACH and _is_a_note(part):
        return Document(Kind.UNREADABLE, part, findings=[error(reason)])
    return Document(Kind.OTHER, part, findings=[warning("needs-a-look", reason=reason)])


def _is_a_note(part: str) -> bool:
    return part.rpartition(INSIDE)[2].partition(" (")[0] == BODY


def _is_only_kept(choice: Choice) -> bool:
    return not choice.unsure and any(map(is_for_reference, choice.weighings))


def _is_an_annex(text: str, reason: str, documents: Sequence[Document]) -> bool:
    """An attachment that goes with the mail's notice, and names no security that the notice does not."""
    notices = [document.fields for document in documents if isinstance(document.fields, Notice)]
    known = {isin for notice in notices for leg in notice.legs for isin in (leg.old_isin, leg.new_isin)}
    if not notices or any(is_isin(isin) and isin not in known for isin in ISIN_IN_A_WORD.findall(text)):
        return False
    is_titled_so = any(is_a(weighing, "annex") for weighing in weigh(text[:_MOST_WEIGHED], among=LOOK_KINDS))
    return reason in (_SAID_BY_AN_ANNEX if is_titled_so else _SAID_BY_ANY_ENCLOSURE)


def _reason(choice: Choice, kinds: _Kinds) -> str | None:
    """Why a person should see this part, if there is a reason."""
    likeliest = next(iter(kinds), None)
    if choice.unsure and "newsletter" not in kinds and likeliest not in _OUT_OF_REACH:
        return _UNSURE[choice.unsure]
    return likeliest if likeliest and kinds[likeliest] else None


def _says_something(note: str) -> bool:
    return len(_without_small_print(note[:_MOST_WEIGHED]).split()) >= _FEWEST_WORDS


def _kinds_of_attachment(text: str) -> _Kinds:
    return {kind: may_matter for kind, may_matter in _kinds_of(text).items() if kind not in _ONLY_IN_A_NOTE}


def _kinds_of_note(text: str, subject: str) -> _Kinds:
    """A reply's own words come first. If they only say thank you, neither its subject nor its quotes are news."""
    text = _without_small_print(text)
    if not _REPLY.match(subject):
        return _kinds_of(text, subject)
    own_words = _QUOTATION.split(text)[0]
    if list(kinds := _kinds_of(own_words)) == ["thanks"]:
        return kinds
    # The answer may stand between the quoted lines, or below them.
    return _kinds_of(own_words, subject) or _kinds_of(text)


def _without_small_print(text: str) -> str:
    """A disclaimer asks to be told, speaks of secure mail, and is under every message. The first lines are kept."""
    opening, *paragraphs = text.split("\n\n")
    kept = (paragraph for paragraph in paragraphs if not _SMALL_PRINT.in_(fold(" ".join(paragraph.split()))))
    return "\n\n".join([opening, *kept])


def _kinds_of(text: str, subject: str = "") -> _Kinds:
    return {
        weighing.kind: is_a(weighing, "may-matter")
        for weighing in weigh(text, subject, among=LOOK_KINDS)
        if is_a(weighing, "may-matter") or is_a(weighing, "routine")
    }


def _as_from_a_robot(kinds: _Kinds) -> _Kinds:
    """Any mailing asks questions and speaks of takeovers. A notice also names the security, or our holding."""
    return {
        kind: may_matter
        for kind, may_matter in kinds.items()
        if not may_matter
        or kind in _NEEDS_NO_SECURITY
        or (kind not in _ONLY_FROM_A_PERSON and "securities" in kinds)
    }
