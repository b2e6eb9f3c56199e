"""Making a case of a message, on a person's word that it is a claim or a notice."""

from collections.abc import Sequence

from sqlalchemy import select

from bot import readers
from bot.desk import history
from bot.desk.access import require_operator
from bot.desk.cases import by_hand
from bot.desk.inbox.actions import hand_over
from bot.desk.intake.filing import file_documents
from bot.desk.messages.lookup import waiting_item
from bot.desk.unit_of_work import Desk, UnitOfWork
from bot.errors import Refused
from bot.files.content import BODY
from bot.files.isolation import OutOfPatience, Patience
from bot.readers.document import Document, Kind
from bot.rules.forms import Notice, Reclaim
from bot.store.states import CaseKind, CaseState, Outcome
from bot.store.tables import Case, FiledDocument, Message

# A person waits, and the file may be in the inbox for the very reason that it hangs.
_SECONDS_TO_READ = 30


def make_case(
    desk: Desk, actor: str, reference: str, kind: Kind, assignments: Sequence[str] = ()
) -> list[str]:
    """Read the message as that kind, and file it. Returns its cases; what was not read is left for `set`."""
    require_operator(desk.settings.rights, actor)
    values = by_hand.assigned(assignments)
    with desk.read_only() as work:
        message = waiting_item(work, reference).message
        raw, name = message.raw, message.name
    try:
        patience = Patience(_SECONDS_TO_READ)
        found = readers.read(raw, name, desk.settings.columns, as_kind=kind, patience=patience).documents
    except OutOfPatience:
        found = []
    with desk.work(actor) as work:
        item = waiting_item(work, reference)
        message = item.message
        documents = _of_the_likeliest_part(work, message, kind, found) or [_empty_form(message, kind)]
        cases = list(dict.fromkeys(filed.case for filed in file_documents(work, message, documents)))
        if values and len(cases) > 1:
            raise Refused("several-cases", mail=message.reference)
        message.outcome = Outcome.FILED
        for case in cases:
            work.record(case, history.MadeOfMail(mail=message.reference))
            by_hand.fill(work, case, values)
        hand_over(work, item, cases[0], history.MailMadeACase(cases[0].reference))
    return [case.reference for case in cases]


def _of_the_likeliest_part(
    work: UnitOfWork, message: Message, kind: Kind, found: list[Document]
) -> list[Document]:
    """Every part has been read as that kind, the covering note and the KID too. One that has its case is left out."""
    filed = (
        select(FiledDocument.part)
        .join(Case)
        .where(FiledDocument.message_id == message.id, Case.state != CaseState.CLOSED)
    )
    taken = set(work.session.scalars(filed.where(Case.kind != CaseKind.UNREADABLE)))
    candidates = [document for document in found if document.kind is kind and document.part not in taken]
    fullest = max(candidates, key=lambda document: len(document.evidence), default=None)
    return [document for document in candidates if fullest and document.part == fullest.part]


def _empty_form(message: Message, kind: Kind) -> Document:
    return Document(
        kind, BODY if message.envelope else message.name, Reclaim() if kind is Kind.RECLAIM else Notice()
    )
