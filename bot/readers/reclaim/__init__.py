"""A claim for the cash that a transformation leaves owing: on the market's form, or in its sender's own words.

`chain` parts a mail from those that it quotes. `labels`, `prose` and `arithmetic` propose values, `assembly` puts
them to the verifier, and `signs` tells the classifier how much the result looks like a claim.
"""

from collections.abc import Iterator

from bot.files.content import Line, Part
from bot.readers.context import Context
from bot.readers.document import Document
from bot.readers.reclaim import signs
from bot.readers.reclaim.assembly import hear_claim, hear_form
from bot.readers.reclaim.chain import Message, is_reply, messages_in
from bot.readers.reclaim.labels import Filled, read_labels
from bot.readers.reclaim.prose.mentions import Shape
from bot.readers.reclaim.prose.parties import Parties
from bot.readers.reclaim.voices import Voice
from bot.readers.signs import Sign
from bot.rules.forms import Reclaim


def read_reclaims(part: Part, subject: str = "") -> list[Document]:
    """The claims that a part sets out under labels."""
    return read_claims(part, Context(subject=subject))[0] if read_labels(part, subject) else []


def read_claims(part: Part, context: Context) -> tuple[list[Document], list[Sign]]:
    """The part read as if it were a claim, or several, and what that shows for and against it."""
    messages = messages_in(part, context)
    forms = [read_labels(message.part, context.subject) for message in messages]
    if len(forms) == 1 and forms[0] and all(filled.is_whole for filled in forms[0]):
        # Most claims are such forms, and come in floods.
        first = forms[0][0]
        found = [*signs.signs_of_labels(first), *signs.signs_of_figures(first.claim)]
        return [hear_form(filled, part.name, ()) for filled in forms[0]], found
    return _read_with_its_prose(part, context, messages, forms)


def _read_with_its_prose(
    part: Part, context: Context, messages: list[Message], forms: list[list[Filled]]
) -> tuple[list[Document], list[Sign]]:
    voices = [
        Voice(message, max(own, key=lambda filled: len(filled.form.evidence), default=None), context.sent_on)
        for message, own in zip(messages, forms, strict=True)
    ]
    if not (context.is_vouched_for or any(map(signs.speaks_of_a_claim, voices))):
        return [], []
    claimant = next((voice for voice in voices if _says_where_to_pay(voice)), voices[0])
    subject = Voice(Message(Part(part.name, [Line(context.subject, "Subject")])), around=context.sent_on)
    is_answered = is_reply(context.subject) and not claimant.message.shares_author_with(messages[0])
    found = list(signs.signs_of_an_answer(voices[0], subject, is_by_another_firm=is_answered))
    found += [sign for own in forms for filled in own[:1] for sign in signs.signs_of_labels(filled)]
    voices = list(_by_authority(voices, claimant, subject))
    if len(distinct := _distinct(forms)) > 1:
        requestors = list(Parties(voices).requestors())
        documents = [hear_form(filled, part.name, requestors) for filled in distinct]
    else:
        documents = [hear_claim(voices, part.name)]
    if isinstance(claim := documents[0].fields, Reclaim):
        found += signs.signs_of_a_reading(voices, documents[0], claim)
    return documents if any(forms) or documents[0].evidence else [], found


def _says_where_to_pay(voice: Voice) -> bool:
    return bool(voice.form and voice.form.is_a_form) or any(
        mention.shape is Shape.IBAN for mention in voice.mentions
    )


def _by_authority(voices: list[Voice], claimant: Voice, subject: Voice) -> Iterator[Voice]:
    """The claimant's messages, the newest first; then the subject, which replies leave stale; then the others'."""
    own = [voice for voice in voices if voice.message.shares_author_with(claimant.message)]
    own.append(subject)
    others = [voice for voice in voices if not voice.message.shares_author_with(claimant.message)]
    for age, voice in enumerate([*own, *others]):
        voice.age, voice.is_claimants = age, age < len(own)
        yield voice


def _distinct(forms: list[list[Filled]]) -> list[Filled]:
    """The forms of the newest message that has any, and the quoted ones that are about other trades."""
    kept: list[Filled] = []
    for own in forms:
        newer = list(kept)
        kept += (
            filled
            for filled in own
            if filled.is_a_form and not any(_corrects(form.claim, filled.claim) for form in newer)
        )
    return kept


def _corrects(newer: Reclaim, quoted: Reclaim) -> bool:
    """A correction changes a thing or two. Another trade has another reference, and other figures as well."""
    differing = {
        field
        for field in ("trade_reference", "isin", "quantity", "trade_amount")
        if len({getattr(newer, field), getattr(quoted, field)} - {None}) > 1
    }
    return "trade_reference" not in differing or len(differing) < 3
