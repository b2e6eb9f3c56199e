"""Fetching a file that was dropped in Slack, without letting the token stray."""

from http import HTTPStatus
from http.client import HTTPException
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import HTTPRedirectHandler, Request, build_opener

from slack_sdk import WebClient

from bot.desk.outbox.transport import Unreachable
from bot.errors import Refused
from bot.files.faults import MAX_BYTES
from bot.settings.slack import SlackSettings
from bot.slack.api import faults_sorted

_TIMEOUT = 60


class _NoRedirect(HTTPRedirectHandler):
    def redirect_request(self, *_: object) -> None:
        return None


def download(client: WebClient, settings: SlackSettings, file: dict[str, Any]) -> tuple[str, bytes]:
    """The file's name and content. Raises Unreachable if it is worth trying again."""
    if file.get("file_access") == "check_file_info":
        with faults_sorted(settings):
            file = client.files_info(file=file["id"])["file"]
    name = file.get("name") or file["id"]
    url = file.get("url_private_download") or file.get("url_private") or ""
    if not _is_on_slack(url, settings):
        raise Refused("file-elsewhere", name=name)
    if file.get("size", 0) > MAX_BYTES:
        raise Refused("file-too-large", name=name, most=MAX_BYTES)
    request = Request(url, headers={"Authorization": f"Bearer {client.token}"})
    try:
        with build_opener(_NoRedirect).open(request, timeout=_TIMEOUT) as answer:
            content: bytes = answer.read(MAX_BYTES + 1)
            is_page = answer.headers.get_content_type() == "text/html"
            is_cut_short = bool(answer.length) and len(content) <= MAX_BYTES
    except HTTPError as fault:
        if fault.code >= HTTPStatus.INTERNAL_SERVER_ERROR or fault.code == HTTPStatus.TOO_MANY_REQUESTS:
            raise Unreachable(f"Slack's file server answers {fault.code}") from fault
        raise Refused("file-withheld", name=name) from fault
    except (OSError, HTTPException) as fault:
        raise Unreachable(f"Slack's file server does not answer ({fault})") from fault
    if len(content) > MAX_BYTES:
        raise Refused("file-too-large", name=name, most=MAX_BYTES)
    if is_cut_short:
        raise Unreachable("a download from Slack was cut short")
    # Without the files:read scope Slack answers 200, with its login page.
    if is_page and len(content) != file.get("size"):
        raise Refused("file-withheld", name=name)
    return name, content


def _is_on_slack(url: str, settings: SlackSettings) -> bool:
    return urlsplit(url)[:2] in {("https", settings.file_host), urlsplit(settings.base_url)[:2]}
