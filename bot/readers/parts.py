"""Chooses the kind of one part of a mail, and reads it as that.

A message or a form with a syntax of its own is known by it. A claim and a letter are free text: the classifier
weighs them against every other kind, and how well they then read counts for or against them.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from bot.files.content import Part
from bot.readers.books import read_books
from bot.readers.ca_form import read_ca_forms
from bot.readers.classifier import SURE, WORTH_A_READING, Certainty, certainty, is_a, ranked, weigh
from bot.readers.context import Context
from bot.readers.deposit import read_deposit_slip
from bot.readers.document import Document, Kind
from bot.readers.letter import read_letter
from bot.readers.reclaim import read_claims
from bot.readers.signs import Sign, Weighing
from bot.readers.swift import read_messages
from bot.readers.transfer import read_pasted_transfer, transfer_in

Reader = Callable[[Part, Context], tuple[list[Document], list[Sign]]]
"""Reads a part as if it were of the reader's kind, and says what the attempt shows for or against that."""


_READERS: dict[str, Reader] = {Kind.RECLAIM: read_claims, Kind.NOTICE: read_letter}
# A claim is acknowledged at once, and a bond call has sums that add up too.
_CLAIMS_LEAD = 4


@dataclass(frozen=True)
class Choice:
    """The documents of a part, and why. `unsure` is the kind that it may be, where that is not sure enough.

    `fragments` are what it says of a claim, when that is too little to be one: a covering note has them.
    """

    weighings: list[Weighing]
    documents: list[Document] = field(default_factory=list)
    unsure: str | None = None
    fragments: list[Document] = field(default_factory=list)


def read_part(
    part: Part, context: Context, columns: Mapping[str, Sequence[str]], as_kind: Kind | None = None
) -> Choice:
    """The part read as the kind that it surely is, or as the one that a person names."""
    if as_kind:
        return Choice([], _READERS[as_kind](part, replace(context, is_vouched_for=True))[0])
    if part.is_skimmed:
        return Choice(weigh(part.text, context.subject))
    if documents := _by_their_layout(part, columns):
        return Choice([Weighing(documents[-1].kind, (Sign("layout", SURE),))], documents)
    weighings = {weighing.kind: weighing for weighing in weigh(part.text, context.subject)}
    is_reference = any(
        is_a(weighing, "reference") and weighing.score > SURE for weighing in weighings.values()
    )
    attempts: dict[str, list[Document]] = {}
    for kind, read in _READERS.items():
        # A form's labels are signs that only its reader sees.
        if not is_reference and (kind == Kind.RECLAIM or weighings[kind].score >= WORTH_A_READING):
            attempts[kind], signs = read(part, context)
            weighings[kind] = weighings[kind].with_signs(signs)
    return (
        _chosen(ranked(list(weighings.values())), attempts)
        if attempts
        else Choice(ranked([*weighings.values()]))
    )


def _by_their_layout(part: Part, columns: Mapping[str, Sequence[str]]) -> list[Document]:
    return (
        [document for message in read_messages(part) for document in (*transfer_in(message), message)]
        or read_deposit_slip(part)
        or read_books(part, columns)
        or read_ca_forms(part)
        or read_pasted_transfer(part)
    )


def _chosen(weighings: list[Weighing], attempts: dict[str, list[Document]]) -> Choice:
    unsure = None
    by_kind = {weighing.kind: weighing for weighing in weighings}
    claim, notice = by_kind[Kind.RECLAIM], by_kind[Kind.NOTICE]
    for weighing in (weighing for weighing in weighings if weighing.kind in attempts):
        answer = certainty(weighing, [rival for rival in weighings if rival is not weighing])
        if weighing is not claim and {"demand", "trade", "account"} <= {sign.name for sign in claim.signs}:
            # What asks us to pay for a trade speaks of its event, and does not announce it.
            continue
        if weighing is claim and answer is Certainty.SURE and claim.score < notice.score + _CLAIMS_LEAD:
            answer = Certainty.UNSURE
        if answer is Certainty.SURE and attempts[weighing.kind]:
            return Choice(weighings, attempts[weighing.kind])
        if answer is not Certainty.NO:
            unsure = unsure or weighing.kind
    return Choice(weighings, unsure=unsure, fragments=attempts.get(Kind.RECLAIM, []))
