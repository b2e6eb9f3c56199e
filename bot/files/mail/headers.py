"""Header values as text. They come in raw bytes of any encoding, in encoded words, or in both."""

import binascii
import re
from email.message import Message
from itertools import groupby

from bot.files.decoding import clean, decode

_END_OF_HEADERS = re.compile(rb"\r?\n\r?\n")
_ENCODED_WORD = re.compile(r"=\?([^?*\s]+)(?:\*[^?\s]*)?\?([bq])\?([^?]*)\?=", re.IGNORECASE)
_ENCODED_RUN = re.compile(rf"{_ENCODED_WORD.pattern}(?:\s*{_ENCODED_WORD.pattern})*", re.IGNORECASE)


class Headers:
    """A mail's headers by lower-case name, each on one line, with encoded words left as they are."""

    def __init__(self, mail: Message) -> None:
        self._values: dict[str, list[str]] = {}
        for name, value in mail.raw_items():
            self._values.setdefault(name.lower(), []).append(value)

    def __contains__(self, name: str) -> bool:
        return name in self._values

    def first(self, name: str) -> str:
        return _one_line(self._values[name][0]) if name in self._values else ""

    def every(self, name: str) -> list[str]:
        return [_one_line(value) for value in self._values.get(name, [])]


def head_and_body(raw: bytes) -> tuple[bytes, bytes]:
    """Without parsing either, which could fail or take long."""
    head, *body = _END_OF_HEADERS.split(raw, maxsplit=1)
    return head, b"".join(body)


def decode_words(value: str) -> str:
    """Unlike the standard library, this bears unknown charsets and a letter split between two words.

    >>> decode_words("suite =?utf-8?q?=C3?= =?utf-8?q?=A0?= OST")
    'suite à OST'
    >>> decode_words("=?latin-1?q?Soci=E9t=E9_?= =?utf-8?q?Lut=C3=A8ce?=")
    'Société Lutèce'
    """
    return " ".join(clean(_ENCODED_RUN.sub(_decode_run, value)).split())


def _one_line(value: str) -> str:
    if not value.isascii():
        value = decode(value.encode("utf-8", "surrogateescape"))
    return " ".join(clean(value).split())


def _decode_run(run: re.Match[str]) -> str:
    by_charset = groupby(_ENCODED_WORD.findall(run[0]), key=lambda word: word[0].lower())
    try:
        return "".join(
            decode(b"".join(_bytes_of(encoding, text) for _, encoding, text in words), charset)
            for charset, words in by_charset
        )
    except ValueError:
        return run[0]


def _bytes_of(encoding: str, text: str) -> bytes:
    return binascii.a2b_qp(text, header=True) if encoding in "qQ" else binascii.a2b_base64(f"{text}==")
