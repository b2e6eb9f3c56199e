"""Telling the team of mail that needs a look: one by one while there is little, and else in one summary."""

from datetime import timedelta

from sqlalchemy import select, update

from bot.desk.messages.lookup import in_state
from bot.desk.outbox.posting import tell_team
from bot.desk.payloads import MailCard
from bot.desk.summary import summary_view
from bot.desk.unit_of_work import Desk, UnitOfWork
from bot.desk.views.mail import mail_view
from bot.desk.views.queue import mail_section
from bot.store.states import InboxState
from bot.store.tables import InboxItem, Mark

_PERIOD = timedelta(minutes=15)
_MOST_IN_A_PERIOD = 5
_SHOWN_IN_A_SUMMARY = 20
_CHARACTERS_QUOTED = 600
_LAST_SUMMARY = "inbox-summary"
_UNTOLD = in_state(InboxState.NEEDS_A_LOOK).where(InboxItem.told_at.is_(None))


def announce(desk: Desk) -> None:
    """Tell the team of the mail that needs a look and that it has not heard of.

    At most five alerts and one summary in a quarter of an hour. What comes after them waits for the next.
    """
    with desk.read_only() as work:
        if not work.count(_UNTOLD) or not (_are_few(work) or _may_summarise(work)):
            return
    with desk.work() as work:
        if _are_few(work):
            for message_id in work.session.scalars(_UNTOLD.order_by(InboxItem.message_id)).all():
                _tell_of(work, work.session.get_one(InboxItem, message_id))
        elif _may_summarise(work) and (count := work.count(_UNTOLD)):
            waiting = mail_section(work, _UNTOLD, _SHOWN_IN_A_SUMMARY)
            tell_team(work, "inbox-summary", None, count=count, waiting=waiting)
            work.session.merge(Mark(name=_LAST_SUMMARY, at=work.now))
        else:
            return
        told = update(InboxItem).where(InboxItem.message_id.in_(_UNTOLD)).values(told_at=work.now)
        work.session.connection().execute(told)


def _are_few(work: UnitOfWork) -> bool:
    told = select(InboxItem.message_id).where(
        InboxItem.told_at > work.now - _PERIOD, InboxItem.told_at <= work.now
    )
    return work.count(told) + work.count(_UNTOLD) <= _MOST_IN_A_PERIOD


def _may_summarise(work: UnitOfWork) -> bool:
    last = work.session.get(Mark, _LAST_SUMMARY)
    return last is None or abs(work.now - last.at) >= _PERIOD


def _tell_of(work: UnitOfWork, item: InboxItem) -> None:
    mail = mail_view(work, item.message, _CHARACTERS_QUOTED)
    if item.case:
        causes = [finding["message"] for finding in mail["findings"]]
        tell_team(work, "unreadable", item.case, case=summary_view(item.case), causes=causes)
        return
    has_chat = work.settings.chat.is_on
    if has_chat:
        work.post(MailCard(item.message_id, is_new=True))
    if work.settings.desk.team or not has_chat:
        tell_team(work, "needs-a-look", None, posted=False, mail=mail)
