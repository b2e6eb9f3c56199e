"""Slack's Web API, with its failures sorted into those that the outbox knows."""

from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus
from http.client import HTTPException

from slack_sdk import WebClient
from slack_sdk.errors import SlackApiError, SlackRequestError

from bot.desk.outbox.transport import Rejected, Unanswered, Unreachable
from bot.settings.slack import SlackSettings
from bot.settings.values import secret

_TIMEOUT = 15
_PASSING = frozenset({"internal_error", "fatal_error", "service_unavailable", "request_timeout"})
# Faults of the set-up. Everything waits until they are mended, so that nothing is lost.
_FIXES = {
    "invalid_auth": "check the token in ${bot_token_env}",
    "not_authed": "check the token in ${bot_token_env}",
    "token_revoked": "install the app again, and put its new token in ${bot_token_env}",
    "account_inactive": "install the app again, and put its new token in ${bot_token_env}",
    "missing_scope": "update the app from config/slack-manifest.yaml, and install it again",
}
_NO_CHANNEL = frozenset({"not_in_channel", "channel_not_found", "is_archived"})


def client_for(settings: SlackSettings) -> WebClient:
    token = secret(settings.bot_token_env, "slack.bot_token_env")
    # The SDK's own retry posts a second time when a reply is lost.
    return WebClient(token, base_url=settings.base_url, timeout=_TIMEOUT, retry_handlers=[])


@contextmanager
def faults_sorted(settings: SlackSettings, channel: str | None = None) -> Iterator[None]:
    try:
        yield
    except SlackApiError as fault:
        raise _sorted(fault, settings, channel) from fault
    except (OSError, HTTPException, SlackRequestError) as fault:
        raise Unanswered(f"Slack does not answer; check slack.base_url and the network ({fault})") from fault


def error_of(fault: SlackApiError) -> str:
    data = getattr(fault.response, "data", None)
    return str(data.get("error", "")) if isinstance(data, dict) else ""


def _sorted(fault: SlackApiError, settings: SlackSettings, channel: str | None) -> Exception:
    status, error = getattr(fault.response, "status_code", HTTPStatus.BAD_GATEWAY), error_of(fault)
    if status == HTTPStatus.TOO_MANY_REQUESTS:
        headers = {name.lower(): value for name, value in fault.response.headers.items()}
        return Unreachable("Slack asks for a pause", wait=int(headers.get("retry-after", 30)))
    if status >= HTTPStatus.INTERNAL_SERVER_ERROR or not error or error in _PASSING:
        return Unanswered(f"Slack is failing ({error or status})")
    if error in _FIXES:
        return Unreachable(f"Slack says {error}: {_FIXES[error].format(**dict(settings))}")
    if error in _NO_CHANNEL:
        # Without the main channel nothing can go on; any other must not hold up the rest.
        kind = Unreachable if channel == settings.channel else Rejected
        return kind(f"Slack says {error}: check the id {channel}, and invite the bot to that channel")
    return Rejected(f"Slack says {error}")
