"""Messages in from Slack: a file dropped, a form pasted, or a command in a mention."""

import logging
from collections.abc import Iterator
from datetime import UTC, datetime

from slack_sdk import WebClient
from sqlalchemy import select

from bot import readers
from bot.desk import access
from bot.desk.intake.receiving import Arrival, receive
from bot.desk.outbox.transport import Rejected, Unreachable
from bot.desk.payloads import FilingReceipt
from bot.desk.unit_of_work import Desk, UnitOfWork
from bot.errors import Refused
from bot.files.faults import Cause
from bot.files.isolation import OutOfPatience, Patience
from bot.readers.document import Document, Kind
from bot.rules.forms import Notice
from bot.slack import blocks, cards, command_line, typed_text
from bot.slack.api import faults_sorted
from bot.slack.blocks import Block
from bot.slack.downloads import download
from bot.slack.faults import explain
from bot.slack.payloads import ThreadReply
from bot.store.columns import Json
from bot.store.origin import Origin, Thread
from bot.store.tables import Mark, SlackPost

log = logging.getLogger(__name__)

_WRITTEN_BY_A_PERSON = frozenset({None, "file_share", "thread_broadcast"})
_LEAST_VALUES = 3
# Other people's files wait meanwhile.
_SECONDS_TO_TELL_CHATTER = 10


def keep(desk: Desk, event: Json) -> None:
    """Store a message that is meant for the bot. Chatter leaves no trace."""
    settings = desk.settings.slack
    if event.get("bot_id") or event.get("subtype") not in _WRITTEN_BY_A_PERSON or "user" not in event:
        return
    is_addressed = event["type"] == "app_mention" or event.get("channel_type") == "im"
    is_watched = event["channel"] in {settings.channel, *settings.watch}
    if not is_addressed and not is_watched:
        return
    pasted = typed_text.pasted(event.get("text") or "")
    holds_document = any(map(_is_for_the_desk, readers.read(pasted.encode(), "message").documents))
    files = [file for file in event.get("files") or () if is_addressed or not _is_media(file)]
    if not (is_addressed or holds_document or files):
        return
    kept = {
        "user": event["user"],
        "thread": {"channel": event["channel"], "thread_ts": event.get("thread_ts") or event["ts"]},
        "is_addressed": is_addressed,
        "is_private": is_watched or event.get("channel_type") == "im",
        "files": files,
        "document": pasted if holds_document else None,
        "command": None if holds_document or event.get("files") else event.get("text") or "",
    }
    # A mention in a watched channel comes as two events, and any event may come again: the key is the same.
    key = f"{event['channel']}:{event['ts']}"
    with desk.work() as work:
        if work.session.get(SlackPost, key) is None:
            work.session.add(SlackPost(key=key, event=kept))


def catch_up(desk: Desk, client: WebClient) -> None:
    """Slack gives up on an event after a few minutes: read what was posted since the last look."""
    settings = desk.settings.slack
    for channel in filter(None, (settings.channel, *settings.watch)):
        try:
            _catch_up_on(desk, client, channel)
        except Rejected as fault:
            log.warning("could not look for missed Slack messages: %s", fault)


def handle_kept(desk: Desk, client: WebClient) -> int:
    """Returns how many were handled. A download that fails for now holds up no other message."""
    with desk.read_only() as work:
        posts = work.session.scalars(
            select(SlackPost).filter_by(is_handled=False).order_by(SlackPost.key)
        ).all()
    delays = []
    for post in posts:
        try:
            _handle(desk, client, post)
        except Unreachable as fault:
            delays.append(fault)
    if delays:
        raise delays[0]
    return len(posts)


def _catch_up_on(desk: Desk, client: WebClient, channel: str) -> None:
    with desk.read_only() as work:
        mark = work.session.get(Mark, f"slack:{channel}")
    with faults_sorted(desk.settings.slack, channel):
        if mark:
            pages = client.conversations_history(
                channel=channel, oldest=f"{mark.at.timestamp():.6f}", limit=200
            )
            messages = [message for page in pages for message in page["messages"]]
        else:
            # On first sight of a channel, what it already holds is left alone.
            messages = client.conversations_history(channel=channel, limit=1)["messages"]
    for message in reversed(messages) if mark else ():
        keep(desk, {**message, "type": "message", "channel": channel})
    if messages or not mark:
        newest = max((float(message["ts"]) for message in messages), default=0)
        with desk.work() as work:
            work.session.merge(Mark(name=f"slack:{channel}", at=datetime.fromtimestamp(newest, UTC)))


def _is_for_the_desk(document: Document) -> bool:
    """People talk of mergers all day: a notice names a security, and says more of it."""
    if isinstance(document.fields, Notice):
        return any(leg.old_isin for leg in document.fields.legs) and len(document.evidence) >= _LEAST_VALUES
    return document.kind not in {Kind.OTHER, Kind.UNREADABLE}


def _is_media(file: Json) -> bool:
    return str(file.get("mimetype")).startswith(("video/", "audio/"))


def _is_chatter(desk: Desk, name: str, content: bytes) -> bool:
    """A damaged, protected or long file may be a claim. A holiday picture or a menu is not."""
    try:
        patience = Patience(_SECONDS_TO_TELL_CHATTER)
        documents = readers.read(content, name, desk.settings.columns, patience=patience).documents
    except OutOfPatience:
        return False
    codes = {finding.code for document in documents for finding in document.findings}
    return not any(document.fields for document in documents) and codes <= {Cause.PICTURE, Cause.UNSUPPORTED}


def _handle(desk: Desk, client: WebClient, post: SlackPost) -> None:
    event = post.event
    found = list(_contents(desk, client, event))
    with desk.work() as work:
        stored = work.session.get_one(SlackPost, post.key)
        if stored.is_handled:
            return
        stored.is_handled, stored.event = True, {}
        for arrival in found:
            _take(work, event, arrival)
    # Marked as handled first: after a crash, a command is better typed again than run twice.
    if event["command"] is not None and not found:
        content = _answer(desk, event)
        with desk.work() as work:
            _reply(work, event, content)


def _contents(desk: Desk, client: WebClient, event: Json) -> Iterator[Arrival | Refused]:
    if not access.is_operator(desk.settings.rights, event["user"]):
        yield Refused("not-an-operator", actor=event["user"])
        return
    origin = Origin(by=event["user"], thread=Thread(**event["thread"]))
    if event["document"]:
        yield Arrival(event["document"].encode(), "slack-message.txt", origin)
    for file in event["files"]:
        try:
            name, content = download(client, desk.settings.slack, file)
        except Refused as refused:
            yield refused
        except Rejected:
            yield Refused("file-withheld", name=file.get("name") or file["id"])
        else:
            if event["is_addressed"] or not _is_chatter(desk, name, content):
                yield Arrival(content, name, origin)


def _take(work: UnitOfWork, event: Json, found: Arrival | Refused) -> None:
    if isinstance(found, Refused):
        _reply(work, event, cards.words(work.texts().refusal(found)))
    elif not (receipt := receive(work, found)).is_new:
        work.post(FilingReceipt(Thread(**event["thread"]), receipt.message_id, is_new=False))


def _answer(desk: Desk, event: Json) -> Block:
    if not event["is_private"]:
        return cards.words(desk.texts.say("slack.not-here"))
    words = typed_text.words(typed_text.without_leading_mention(event["command"]))
    if command_line.gives_files(words):
        return cards.words(desk.texts.say("slack.too-long-here"))
    try:
        text = command_line.run(command_line.SlackCall(desk, event["user"]), words)
    except command_line.NeedsReview as review:
        return cards.pointer(desk.texts.say("slack.review-first"), review.case, desk.texts)
    except Exception as fault:
        return cards.words(explain(fault, desk.texts))
    if len(text) > blocks.LONGEST_ANSWER:
        return cards.words(desk.texts.say("slack.too-long-here"))
    return blocks.message(text, blocks.code(text))


def _reply(work: UnitOfWork, event: Json, content: Block) -> None:
    work.post(ThreadReply(content=content, **event["thread"]))
