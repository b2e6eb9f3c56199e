"""Logs as one JSON object a line, with no secret, no IBAN and nothing of a mail."""

import json
import logging
import os
import re
import traceback
from collections.abc import Iterator
from datetime import UTC, datetime

from pydantic import BaseModel
from sqlalchemy import make_url
from sqlalchemy.exc import OperationalError

from bot.errors import SettingsError
from bot.settings import Settings

_IBAN = re.compile(r"\b[A-Z]{2}[0-9]{2}(?: ?[0-9A-Z]{4}){3,7}(?: ?[0-9A-Z]{1,3})?\b")
_TOKEN = re.compile(r"\b(?:xox[a-z]|xapp)-[\w-]+|\bticket=[\w-]+|\bBearer \S+")
_SHORTEST_SECRET = 4


class Formatter(logging.Formatter):
    def __init__(self, settings: Settings) -> None:
        super().__init__()
        secrets = [
            *(os.environ.get(name) for name in _secret_names(settings)),
            make_url(settings.storage.url).password,
        ]
        self._secrets = [secret for secret in secrets if secret and len(secret) >= _SHORTEST_SECRET]

    def format(self, record: logging.LogRecord) -> str:
        line: dict[str, object] = {
            "at": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "source": record.name,
            "thread": record.threadName,
            "message": self._cleaned(record.getMessage()),
        }
        if record.exc_info and (fault := record.exc_info[1]):
            line["fault"] = self._cleaned(_described(fault))
            line["trace"] = [
                f"{frame.filename}:{frame.lineno} {frame.name}"
                for frame in traceback.extract_tb(fault.__traceback__)
            ]
        return json.dumps(line, ensure_ascii=False)

    def _cleaned(self, text: str) -> str:
        for secret in self._secrets:
            text = text.replace(secret, "[secret]")
        return _TOKEN.sub("[secret]", _IBAN.sub("[iban]", text))


def configure(settings: Settings, level: int) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(Formatter(settings))
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.getLogger("bot").setLevel(level)


def _described(fault: BaseException) -> str:
    """An exception's message often quotes its input, so it is kept only for faults of the surroundings."""
    cause = fault.orig if isinstance(fault, OperationalError) else fault
    is_safe = isinstance(fault, OperationalError | OSError | SettingsError)
    return f"{type(fault).__name__}: {cause}" if is_safe else type(fault).__name__


def _secret_names(section: object) -> Iterator[str]:
    if isinstance(section, tuple):
        for item in section:
            yield from _secret_names(item)
    elif isinstance(section, BaseModel):
        for name, value in section:
            yield from [value] if name.endswith("_env") and isinstance(value, str) else _secret_names(value)
