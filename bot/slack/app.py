"""The Bolt app, and its link to Slack: a socket that we open, or signed requests that Slack sends."""

import logging
import re
from collections.abc import Callable
from time import monotonic

from slack_bolt import Ack, App
from slack_bolt.authorization import AuthorizeResult
from slack_sdk import WebClient

from bot import web
from bot.desk.outbox.transport import Unreachable
from bot.desk.unit_of_work import Desk
from bot.settings.values import secret
from bot.slack import inbox
from bot.slack.api import client_for, faults_sorted
from bot.slack.listeners import Listeners
from bot.store.columns import Json

log = logging.getLogger(__name__)

_ANY = re.compile(".*")
_THREADS = 16
_CATCH_UP_SECONDS = 300


class SlackDoor:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._settings = settings = desk.settings.slack
        self._client = client_for(settings)
        self._listeners = Listeners(desk, self._client)
        self._hang_up: Callable[[], None] | None = None
        self._next_catch_up = 0.0
        if settings.mode == "http":
            self._serve(self._app(secret(settings.signing_secret_env, "slack.signing_secret_env")))
        else:
            self._app_token = secret(settings.app_token_env, "slack.app_token_env")

    def step(self) -> int:
        """Connect if need be, and handle the messages that were kept. Raises Unreachable."""
        if self._hang_up is None:
            self._connect()
        if monotonic() >= self._next_catch_up:
            self._next_catch_up = monotonic() + _CATCH_UP_SECONDS
            try:
                inbox.catch_up(self._desk, self._client)
            except Unreachable as fault:
                log.warning("could not look for missed Slack messages: %s", fault)
        return inbox.handle_kept(self._desk, self._client)

    def close(self) -> None:
        if self._hang_up:
            self._hang_up()
        self._listeners.close()

    def _app(self, signing_secret: str | None) -> App:
        def authorize(enterprise_id: str | None, team_id: str | None) -> AuthorizeResult:
            # Bolt's own check calls Slack, and acknowledges an event that it then drops if the call fails.
            return AuthorizeResult(enterprise_id=enterprise_id, team_id=team_id, bot_token=self._client.token)

        # Listeners run before the acknowledgement: Slack is never told of an event that is not yet stored.
        app = App(
            client=WebClient(base_url=self._settings.base_url, retry_handlers=[]),
            authorize=authorize,
            signing_secret=signing_secret,
            request_verification_enabled=signing_secret is not None,
            ignoring_self_events_enabled=False,
            process_before_response=True,
            logger=_bolt_logger(),
        )
        listeners = self._listeners

        @app.command(_ANY)
        def command(ack: Ack, body: Json) -> None:
            ack(listeners.command(body) or "")

        @app.action(_ANY)
        def click(ack: Ack, body: Json) -> None:
            ack()
            listeners.click(body)

        @app.view(_ANY)
        def submission(ack: Ack, body: Json) -> None:
            ack(listeners.submission(body) or "")

        @app.event("message")
        @app.event("app_mention")
        def message(event: Json) -> None:
            inbox.keep(self._desk, event)

        @app.event("app_home_opened")
        def home_opened(event: Json) -> None:
            if event.get("tab") == "home":
                listeners.home_opened(event["user"])

        return app

    def _connect(self) -> None:
        from slack_bolt.adapter.socket_mode import SocketModeHandler

        with faults_sorted(self._settings):
            url = self._client.apps_connections_open(app_token=self._app_token)["url"]
        handler = SocketModeHandler(self._app(None), self._app_token, ping_interval=5, concurrency=_THREADS)
        handler.client.wss_uri = url
        # From here on, the client reconnects by itself.
        handler.client.connect()
        self._hang_up = handler.client.close
        log.info("connected to Slack")

    def _serve(self, app: App) -> None:
        from slack_bolt.adapter.wsgi import SlackRequestHandler

        host, port = self._settings.host, self._settings.port
        self._hang_up = web.serve(
            SlackRequestHandler(app), host, port, threads=_THREADS, setting="slack.port"
        )


def _bolt_logger() -> logging.Logger:
    logger = logging.getLogger("slack_bolt")
    logger.setLevel(logging.ERROR)
    return logger
