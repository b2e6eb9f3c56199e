"""The real readers, made to hang, crash or swell inside a real worker when they meet a word that says so."""

import os
import re
import time
from pathlib import Path
from unittest.mock import patch

from bot import readers
from bot.desk.intake import lanes, order
from bot.files import isolation, opening
from bot.readers import reading

HANG, CRASH, SWELL, FAIL = b"!hang", b"!crash", b"!swell", b"!fail"
HANG_IN_THE_PARSER, HANG_AT_THE_END = b"!stall", b"!linger"


def install(monkeypatch, step_seconds=isolation.STEP_SECONDS):
    monkeypatch.setattr(readers, "_READ_FILE", f"{__name__}:read_file")
    monkeypatch.setattr(isolation, "STEP_SECONDS", step_seconds)
    monkeypatch.setattr(lanes, "PATIENCE_SECONDS", (1, 1.5, None))
    monkeypatch.setattr(order, "GRACE_SECONDS", 0)


def slow_until(path):
    """Words that take as long to read as that file takes to appear."""
    return f"!until:{path}\n"


def read_file(data, *arguments):

    read_part, read_plain = reading.read_part, opening.read_plain

    def troubled_reader(part, *rest):
        _make_trouble(part.text)
        return read_part(part, *rest)

    def troubled_parser(file):
        if HANG_IN_THE_PARSER in file.data:
            _hang()
        return read_plain(file)

    with (
        patch.object(reading, "read_part", troubled_reader),
        patch.object(opening, "read_plain", troubled_parser),
    ):
        result = reading.read_file(data, *arguments)
    if HANG_AT_THE_END in data:
        _hang()
    return result


def _make_trouble(text):
    troubles = {
        HANG: _hang,
        CRASH: os.abort,
        SWELL: lambda: bytearray(2 * isolation.MEMORY_BYTES),
        FAIL: lambda: {}[text],
    }
    for word, trouble in troubles.items():
        if word.decode() in text:
            trouble()
    for path in re.findall(r"!until:(\S+)", text):
        while not Path(path).exists():
            time.sleep(0.02)


def _hang():
    re.fullmatch("(a+)+b", "a" * 100)
