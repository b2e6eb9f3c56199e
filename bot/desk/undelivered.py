"""A mail that a person approved, and that did not arrive: its case goes back to them."""

from sqlalchemy import select

from bot.desk.desk import Work
from bot.store.states import CaseState, Channel, Delivery, DraftState, Purpose
from bot.store.tables import Case, Outgoing

_STATE_IT_LED_TO = {
    Purpose.AGREEMENT.value: CaseState.AGREED,
    Purpose.DISPUTE.value: CaseState.DISPUTED,
    Purpose.CLAIM.value: CaseState.AWAITING_REPLY,
    Purpose.REQUEST.value: CaseState.AWAITING_REPLY,
}


def reopen(case: Case, mail: Outgoing) -> bool:
    """Whether the case is to be drafted again. A mail that has reached others of its recipients stands."""
    if case.state is _STATE_IT_LED_TO.get(mail.purpose):
        case.state = CaseState.TO_REVIEW
        return True
    if case.state is CaseState.SENT and mail.purpose == Purpose.PAPER:
        # A form's state follows from what was sent.
        last = case.sent_drafts[-1]
        recipients = [*last.mail["to"], *last.mail["bcc"]]
        if (recipients, last.mail["body"]) == (mail.payload["to"], mail.payload["body"]):
            last.state = DraftState.REPLACED
            return True
    return False


def give_up_refused(work: Work, case: Case) -> None:
    """For a new recipient: sending the refused mail again would only reach the old one."""
    refused = select(Outgoing).filter_by(case_id=case.id, channel=Channel.MAIL, state=Delivery.FAILED)
    for mail in work.session.scalars(refused).all():
        if reopen(case, mail):
            mail.state = Delivery.DISMISSED
            work.record(case, "dismissed", purpose=mail.purpose)
