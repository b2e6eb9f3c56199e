"""Posting to Slack exactly once, and no faster than a channel takes."""

import time
from typing import Any

from slack_sdk import WebClient

from bot.slack.blocks import Block
from bot.store.tables import OutboxItem

_BURST = 10
_PAGE = 200
_PAGES_SEARCHED = 5


class Poster:
    def __init__(self, client: WebClient, posts_per_second: int) -> None:
        self._client = client
        self._interval = 1 / posts_per_second
        self._busy_until: dict[str, float] = {}

    def post(self, item: OutboxItem, channel: str, content: Block, thread_ts: str | None = None) -> str:
        """Returns the message's time stamp. It carries the item's key, in case the reply is lost."""
        key = item.key.strip("<>").partition("@")[0]
        if item.attempts > 1 and (ts := self._find(key, channel, thread_ts)):
            return ts
        self._wait_for(channel)
        answer = self._client.chat_postMessage(
            channel=channel,
            thread_ts=thread_ts,
            metadata={"event_type": "ostbot_post", "event_payload": {"key": key}},
            unfurl_links=False,
            unfurl_media=False,
            **content,
        )
        return str(answer["ts"])

    def _find(self, key: str, channel: str, thread_ts: str | None) -> str | None:
        cursor = None
        for _ in range(_PAGES_SEARCHED):
            page: dict[str, Any] = {
                "channel": channel,
                "cursor": cursor,
                "limit": _PAGE,
                "include_all_metadata": True,
            }
            if thread_ts:
                answer = self._client.conversations_replies(ts=thread_ts, **page)
            else:
                answer = self._client.conversations_history(**page)
            for message in answer["messages"]:
                if message.get("metadata", {}).get("event_payload", {}).get("key") == key:
                    return str(message["ts"])
            if not (cursor := (answer["response_metadata"] or {}).get("next_cursor")):
                break
        return None

    def _wait_for(self, channel: str) -> None:
        now = time.monotonic()
        busy_until = self._busy_until[channel] = max(self._busy_until.get(channel, now), now) + self._interval
        time.sleep(max(0, busy_until - now - _BURST * self._interval))
