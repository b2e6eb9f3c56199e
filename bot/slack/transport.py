"""The outbox's way to Slack. A card is drawn when it is sent, so it always shows the case as it stands."""

from slack_sdk.errors import SlackApiError
from sqlalchemy import select, update

from bot.desk.outbox.transport import Deferred
from bot.desk.payloads import CaseCard, CaseHistory, FilingReceipt, MailCard, alert_in
from bot.desk.unit_of_work import Desk
from bot.desk.views import queries
from bot.desk.views.cases import case_view
from bot.desk.views.mail import mail_summaries
from bot.slack import blocks, cards, mail_cards
from bot.slack.api import client_for, error_of, faults_sorted
from bot.slack.payloads import HomeTab, SettledReminder, ThreadReply
from bot.slack.poster import Poster
from bot.store.tables import Card, Case, HistoryEntry, InboxItem, Message, OutboxItem


class SlackTransport:
    per_minute = None
    is_idempotent = True

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._settings = desk.settings.slack
        self._client = client_for(self._settings)
        self._poster = Poster(self._client, self._settings.posts_per_second)

    def deliver(self, item: OutboxItem) -> None:
        send = {
            CaseCard.purpose: self._card,
            MailCard.purpose: self._mail_card,
            HomeTab.purpose: self._home,
            CaseHistory.purpose: self._history,
            FilingReceipt.purpose: self._receipt,
            ThreadReply.purpose: self._reply,
            SettledReminder.purpose: self._replace,
        }.get(item.purpose, self._alert)
        with faults_sorted(self._settings, item.payload.get("channel", self._settings.channel)):
            send(item)

    def close(self) -> None:
        """Nothing is held open."""

    def _card(self, item: OutboxItem) -> None:
        with self._desk.read_only() as work:
            content = cards.card(work, work.session.get_one(Case, item.case_id))
            card = work.session.get(Card, item.case_id)
        if card and self._updated(card.channel, card.ts, content):
            return
        channel = str(self._settings.channel)
        ts = self._poster.post(item, channel, content)
        with self._desk.work() as work:
            work.session.merge(Card(case_id=item.case_id, channel=channel, ts=ts))

    def _mail_card(self, item: OutboxItem) -> None:
        """A mail that the team heard of in a summary has no post, and gets none for being dealt with."""
        with self._desk.read_only() as work:
            listed = work.session.get(InboxItem, MailCard.of(item).message)
            if listed is None:
                return
            content = mail_cards.card(work, listed.message)
        if listed.post:
            self._updated(listed.post["channel"], listed.post["ts"], content)
        elif MailCard.of(item).is_new:
            channel = str(self._settings.channel)
            post = {"channel": channel, "ts": self._poster.post(item, channel, content)}
            with self._desk.work() as work:
                work.session.execute(
                    update(InboxItem).filter_by(message_id=listed.message_id).values(post=post)
                )

    def _history(self, item: OutboxItem) -> None:
        with self._desk.read_only() as work:
            entries = (
                select(HistoryEntry)
                .where(HistoryEntry.id.in_(CaseHistory.of(item).entries))
                .order_by(HistoryEntry.id)
            )
            content = cards.history(work.session.scalars(entries), work.texts())
            card = work.session.get(Card, item.case_id)
        if card is None:
            raise Deferred("the case has no card yet")
        self._poster.post(item, card.channel, content, card.ts)

    def _home(self, item: OutboxItem) -> None:
        with self._desk.read_only() as work:
            view = cards.home(work)
        self._client.views_publish(user_id=HomeTab.of(item).member, view=view)

    def _receipt(self, item: OutboxItem) -> None:
        receipt = FilingReceipt.of(item)
        with self._desk.read_only() as work:
            message = work.session.get_one(Message, receipt.message)
            cases = [case_view(work, case) for case in queries.cases_of(work, message.id)]
            (mail,) = mail_summaries(work, [message.id])
            content = cards.receipt(message.name, cases, mail, receipt.is_new, work.texts())
        self._poster.post(item, receipt.thread.channel, content, receipt.thread.thread_ts)

    def _reply(self, item: OutboxItem) -> None:
        reply = ThreadReply.of(item)
        self._poster.post(item, reply.channel, reply.content, reply.thread_ts)

    def _replace(self, item: OutboxItem) -> None:
        settled = SettledReminder.of(item)
        self._updated(settled.channel, settled.ts, settled.content)

    def _alert(self, item: OutboxItem) -> None:
        with self._desk.read_only() as work:
            assignee = item.case_id and work.session.get_one(Case, item.case_id).assignee
            rights = work.settings.rights
            called = [assignee] if assignee else []
            if item.purpose == "escalation":
                called += rights.approvers or rights.operators
            content = cards.alert(item, work.texts(), list(dict.fromkeys(map(rights.person, called))))
        self._poster.post(item, alert_in(item).channel, content)

    def _updated(self, channel: str, ts: str, content: blocks.Block) -> bool:
        """False if someone has deleted the message, or archived its channel."""
        try:
            self._client.chat_update(channel=channel, ts=ts, **content)
        except SlackApiError as fault:
            if error_of(fault) in {"message_not_found", "channel_not_found", "is_archived"}:
                return False
            raise
        return True
