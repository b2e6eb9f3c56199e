"""A verified call to the token endpoint, and its failures in words that name the fix."""

import os
from http import HTTPStatus
from pathlib import Path
from typing import Any

import requests
from urllib3.exceptions import InvalidHeader
from urllib3.util import Retry

from bot.desk.outbox.transport import Unreachable
from bot.mail.oauth.grant import Grant, Token
from bot.settings.mail import OAuthSettings

_TIMEOUT = 30
_USUAL_WAIT = 30
_LONGEST_WAIT = 3600
_LONGEST_REASON = 300


class _Session(requests.Session):
    """Raises at the first bad answer: the providers' libraries would retry at once, or hide its Retry-After."""

    def __init__(self, ca_file: Path | None) -> None:
        super().__init__()
        self._authority = str(ca_file) if ca_file else True

    def request(self, *arguments: Any, **options: Any) -> requests.Response:
        # REQUESTS_CA_BUNDLE overrides a session's own `verify`; a redirect would carry the secret elsewhere.
        options.update(verify=self._authority, allow_redirects=False, timeout=_TIMEOUT)
        response = super().request(*arguments, **options)
        if response.status_code != HTTPStatus.OK:
            raise _Refusal(response)
        return response


class _Refusal(Exception):
    def __init__(self, response: requests.Response) -> None:
        try:
            body = dict(response.json())
        except (ValueError, TypeError):
            body = {}
        self.code = str(body.get("error", f"HTTP {response.status_code}"))
        self.wait = _wait(response)
        first_line, *_ = str(body.get("error_description") or "no reason given").splitlines()
        super().__init__(f"{self.code}: {first_line}")


def fetch_token(grant: Grant, settings: OAuthSettings, setting: str) -> Token:
    wait = None
    try:
        with _Session(settings.ca_file) as session:
            return grant.fetch(session)
    except _Refusal as refusal:
        wait, reason = refusal.wait, _without_secrets(str(refusal), settings)[:_LONGEST_REASON]
        fix = grant.fixes.get(refusal.code, f"check {setting}")
        problem = "the service is busy, and will be asked again" if wait else f"it is refused; {fix}"
    except Exception as fault:
        # Only the name of the fault: the libraries quote what they were answered, which may hold a token.
        cause = fault.__cause__ if isinstance(fault.__cause__, OSError) else fault
        problem, reason = _explain(cause, setting), type(cause).__name__
    raise Unreachable(f"no token from {settings.url}: {problem} ({reason})", wait)


def _explain(fault: BaseException, setting: str) -> str:
    match fault:
        case requests.exceptions.SSLError():
            return f"the certificate is not trusted; check {setting}.endpoint, or set {setting}.ca_file"
        case requests.ConnectionError() | requests.Timeout():
            return f"no connection; check {setting}.endpoint, the firewall and $HTTPS_PROXY"
        case _:
            return f"the answer is not a token; check {setting}.endpoint"


def _wait(response: requests.Response) -> float | None:
    status = response.status_code
    if status != HTTPStatus.TOO_MANY_REQUESTS and status < HTTPStatus.INTERNAL_SERVER_ERROR:
        return None
    try:
        return min(max(Retry().parse_retry_after(response.headers["Retry-After"]), 1), _LONGEST_WAIT)
    except (KeyError, InvalidHeader):
        return _USUAL_WAIT


def _without_secrets(text: str, settings: OAuthSettings) -> str:
    for name in (settings.client_secret_env, settings.refresh_token_env):
        if value := os.environ.get(name):
            text = text.replace(value, f"${name}")
    return text
