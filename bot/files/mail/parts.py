"""The files in a mail: its bodies and its attachments, through every forwarded mail."""

import binascii
import quopri
import re
from collections.abc import Iterator
from contextlib import suppress
from email import message_from_bytes
from email.message import Message
from email.utils import collapse_rfc2231_value
from itertools import count
from typing import Any

from bot.files.content import BODY, INSIDE
from bot.files.faults import MAX_NESTING, MAX_PARTS, CannotOpen, Cause, check_limit
from bot.files.formats import File, Format, detect, from_first_header, is_entity
from bot.files.mail.flowed import unflow
from bot.files.mail.headers import Headers, decode_words
from bot.files.mail.signed import signed_content
from bot.files.names import readable_name

_MAILS = ("message/rfc822", "message/global")
_KEPT_ELSEWHERE = ("message/partial", "message/external-body")
_BODIES = {"text/plain": Format.TEXT, "text/html": Format.HTML, "text/rtf": Format.RTF}
_WITHOUT_CONTENT = re.compile(
    r"message/|text/rfc822-headers|"
    r"application/(?:x-)?(?:pkcs7-signature|pgp-(?:signature|keys)|applefile)"
)
_NOT_SHOWN = re.compile(rb"<(style|script|title)\b|<!--")
_PADDED_SOFT_BREAK = re.compile(rb"=[ \t]+(?=\r?\n)")
_BOUNDARY = re.compile(r'boundary=(?:"([^"]+)"|([^\s;]+))', re.IGNORECASE)
_LARGEST_ATTACHED_LOGO = 20_000
# A mail takes a few levels and a few parts for each file in it, and for each mail that it forwards.
_MOST_MIME_PARTS = 4 * MAX_PARTS
_MOST_MIME_LEVELS = 4 * MAX_NESTING


class _TolerantMessage(Message):
    def get_boundary(self, failobj: Any = None) -> Any:
        """The library raises on another parameter that is both numbered and not, and would lose the mail."""
        try:
            return super().get_boundary(failobj)
        except (TypeError, ValueError):
            boundary = _BOUNDARY.search(str(self["content-type"]))
            return boundary[1] or boundary[2] if boundary else failobj


def parse_mail(data: bytes) -> Message:
    numbers = count()

    def counted_part() -> Message:
        check_limit(next(numbers), _MOST_MIME_PARTS, "parts")
        return _TolerantMessage()

    try:
        # The default here is compat32: the newer policy is four times slower, and raises on real mail.
        return message_from_bytes(from_first_header(data), counted_part)
    except RecursionError:
        raise CannotOpen(Cause.OVER_LIMIT, f"> {_MOST_MIME_LEVELS} levels") from None


def files_in(mail: Message, inside: str = "") -> Iterator[File]:
    return _walk(mail, f"{inside}{INSIDE}" if inside else "", depth=0)


def has_words(html: bytes) -> bool:
    return bool(re.search(rb"(?:^|>)\s*(?!&nbsp;)[^<\s]", b"".join(_shown(html))))


def _shown(html: bytes) -> Iterator[bytes]:
    """Without its style sheets, scripts and comments, which Outlook puts even in an empty body."""
    start, lower = 0, html.lower()
    while opening := _NOT_SHOWN.search(lower, start):
        yield html[start : opening.start()]
        closing = lower.find(b"</" + opening[1] if opening[1] else b"-->", opening.end())
        if closing < 0:
            return
        start = closing if opening[1] else closing + len(b"-->")
    yield html[start:]


def _walk(part: Message, path: str, depth: int) -> Iterator[File]:
    check_limit(depth, _MOST_MIME_LEVELS, "levels")
    kind = part.get_content_type()
    if _is_encrypted(part, kind):
        yield File(path + BODY, kind.encode(), format=Format.ENCRYPTED)
    elif kind in _MAILS and _children(part):
        yield from _walk(_forwarded(part), f"{path}{_file_name(part) or 'forward.eml'}{INSIDE}", depth + 1)
    elif kind in _KEPT_ELSEWHERE:
        yield File(path + BODY, b"", refusal=CannotOpen(Cause.UNSUPPORTED, kind))
    elif _WITHOUT_CONTENT.match(kind):
        return
    elif kind == "multipart/alternative" and _children(part):
        yield from _alternatives(part, path, depth)
    elif part.is_multipart():
        for child in _children(part):
            yield from _walk(child, path, depth + 1)
    else:
        yield from _leaf(part, kind, path, depth)


def _alternatives(part: Message, path: str, depth: int) -> Iterator[File]:
    """The last version of the body with words in it, as it keeps the tables, and every version's files."""
    versions = [list(_walk(child, path, depth + 1)) for child in _children(part)]
    bodies = [[file for file in files if file.name == path + BODY] for files in versions]
    yield from next((files for files in reversed(bodies) if any(map(_has_words, files))), [])
    yield from (file for files in versions for file in files if file.name != path + BODY)


def _leaf(part: Message, kind: str, path: str, depth: int) -> Iterator[File]:
    data = _payload(part)
    name = _file_name(part)
    charset = _parameter(part, "charset") or None
    if kind.endswith("pkcs7-mime") and (entity := _signed_entity(data)):
        yield from _walk(parse_mail(entity), path, depth + 1)
    elif name or kind not in _BODIES or data.startswith(b"%PDF-"):
        may_be_logo = _is_embedded(part) or len(data) <= _LARGEST_ATTACHED_LOGO
        is_drawing = kind.startswith("image/") and detect(data) in (Format.TEXT, Format.UNKNOWN)
        if not (may_be_logo and is_drawing):
            yield File(path + (name or "attachment"), data, charset, may_be_logo=may_be_logo)
    elif data.strip():
        if _parameter(part, "format").lower() == "flowed":
            data = unflow(data, delete_space=_parameter(part, "delsp").lower() == "yes")
        yield File(path + BODY, data, charset, _BODIES[kind])


def _payload(part: Message) -> bytes:
    if _transfer_encoding(part) == "quoted-printable":
        # Relays may pad lines with spaces (RFC 2045), which the library takes for the end of a soft break.
        del part["content-transfer-encoding"]
        return quopri.decodestring(_PADDED_SOFT_BREAK.sub(b"=", _payload(part)))
    data = part.get_payload(decode=True)
    return data if isinstance(data, bytes) else b""


def _transfer_encoding(part: Message) -> str:
    return str(part.get("content-transfer-encoding", "")).strip().lower()


def _children(part: Message) -> list[Message]:
    payload = part.get_payload()
    return [child for child in payload if isinstance(child, Message)] if isinstance(payload, list) else []


def _forwarded(part: Message) -> Message:
    """The standard forbids encoding an attached mail, so the parser does not undo it. Senders still do it."""
    inner = _children(part)[0]
    encoding = _transfer_encoding(part)
    if encoding == "base64" and not inner.keys():
        try:
            return parse_mail(binascii.a2b_base64(f"{inner.get_payload()}=="))
        except ValueError:
            return inner
    if encoding == "quoted-printable" and "=3D" in str(inner.get("content-type")):
        return parse_mail(quopri.decodestring(inner.as_bytes()))
    return inner


def _is_encrypted(part: Message, kind: str) -> bool:
    is_enveloped = kind.endswith("pkcs7-mime") and "enveloped" in _parameter(part, "smime-type").lower()
    return is_enveloped or kind == "multipart/encrypted"


def _signed_entity(data: bytes) -> bytes | None:
    """What an opaque signature wraps. If it cannot be had, the part is left to be refused as a file."""
    with suppress(CannotOpen):
        if detect(data) is Format.SIGNED and is_entity(content := signed_content(data)):
            return content
    return None


def _is_embedded(part: Message) -> bool:
    return "content-id" in part and part.get_content_disposition() != "attachment"


def _has_words(body: File) -> bool:
    return body.format is not Format.HTML or has_words(body.data)


def _file_name(part: Message) -> str:
    name = _parameter(part, "filename", "content-disposition") or _parameter(part, "name")
    return readable_name(decode_words(name))


def _parameter(part: Message, name: str, header: str = "content-type") -> str:
    value = Headers(part).first(header)
    if name not in value.lower():
        return ""
    # Parsed from the decoded header, since the parser would blank out the raw bytes of "réclamation.pdf".
    decoded = Message()
    decoded[header] = value
    try:
        return collapse_rfc2231_value(decoded.get_param(name, "", header))
    except (TypeError, ValueError):
        return ""
