"""What a file is, told from its content: names and declared types lie."""

import re
from dataclasses import dataclass
from enum import StrEnum

from bot.files.decoding import wide_encoding
from bot.files.faults import CannotOpen


class Format(StrEnum):
    """The value is the name that people know the format by."""

    MAIL = "eml"
    TEXT = "txt"
    HTML = "HTML"
    PDF = "PDF"
    DOC = "Word 97-2003"
    DOCX = "docx"
    ODT = "odt"
    XLS = "xls"
    XLSX = "xlsx"
    XLSB = "xlsb"
    ODS = "ods"
    OFFICE_XML = "Office XML 2003, flat ODF"
    SLIDES = "PowerPoint, Impress"
    ZIP = "zip"
    OTHER_ARCHIVE = "7z, rar, gzip"
    COMPOUND = "msg, xls, doc"
    MSG = "msg"
    TNEF = "winmail.dat"
    RTF = "RTF"
    PICTURE = "image"
    SIGNED = "S/MIME"
    ENCRYPTED = "S/MIME, PGP"
    UNKNOWN = ""


@dataclass(frozen=True, slots=True)
class File:
    """A file on its own or out of a container, which may know its charset and vouch for its format.

    `refusal` is why the container could not give its data.
    """

    name: str
    data: bytes
    charset: str | None = None
    format: Format | None = None
    may_be_logo: bool = False
    refusal: CannotOpen | None = None


_CMS = rb"(?s:\x30.{1,5}\x06)"
_PKCS7 = rb"\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07"
_AUTHENTICATED_ENVELOPE = rb"\x0b\x2a\x86\x48\x86\xf7\x0d\x01\x09\x10\x01\x17"
_RIGHTS_MANAGED = rb"\x76\xe8\x04\x60\xc4\x11\xe3\x86"
_SIGNATURES = {
    Format.PDF: rb"%PDF-|(?s:.{0,1024})[\r\n\xbf\x00 ]%PDF-\d\.\d\s*[\r\n]%[^\r\n]*[\x80-\xff]",
    Format.ZIP: rb"PK(?:\x03\x04|\x05\x06)",
    Format.COMPOUND: rb"\xd0\xcf\x11\xe0",
    Format.TNEF: rb"\x78\x9f\x3e\x22",
    Format.RTF: rb"\{\\rtf",
    Format.PICTURE: rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|"
    rb"(?s:BM.{4}\0{4}|RIFF.{4}WEBP|.{4}ftyphei)",
    Format.SIGNED: _CMS + _PKCS7 + rb"\x02",
    Format.ENCRYPTED: rb"\s*-----BEGIN PGP MESSAGE-----|%b|%b(?:%b\x03|%b)"
    % (_RIGHTS_MANAGED, _CMS, _PKCS7, _AUTHENTICATED_ENVELOPE),
    Format.OTHER_ARCHIVE: rb"7z\xbc\xaf|Rar!\x1a|\x1f\x8b\x08",
}
_HEAD = 65_536
_CONTROLS = re.compile(rb"[\x00-\x08\x0e-\x19]+")
_PRINTED = re.compile(rb"[\s -~]")
_STRAYS_ALWAYS_ALLOWED = 2
_MARKUP = re.compile(
    r"\W{0,200}(?:<\?xml[^>]{0,200}>\s*)?(?:<!--(?s:.*?)-->\s*)*+"
    r"<(?:!doctype html|(?:html|head|body|meta|style|table|div|p|h\d|span|font|b|br|pre)[\s>])",
    re.IGNORECASE,
)
_OFFICE_XML = re.compile(r"\W{0,9}<\?xml[^>]*>\s*<(?:\?mso-application|(?:ss:)?Workbook\s|office:document\s)")
_MAIL_PREAMBLE = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:From (?!\s*:)[^\n]*\n)?")
_HEADER_BLOCK = re.compile(rb"(?:[!-9;-~]+[ \t]*:[^\n]*\n(?:[ \t][^\n]*\n)*)+")
_HEADER_NAME = re.compile(rb"^([!-9;-~]+)[ \t]*:", re.MULTILINE)
_MACHINE_HEADERS = frozenset(
    b"message-id mime-version content-type content-transfer-encoding return-path delivered-to".split()
)
_TYPED_HEADERS = frozenset(
    b"from to cc bcc subject date sender reply-to in-reply-to references received importance"
    b" auto-submitted precedence".split()
)


def detect(data: bytes) -> Format:
    """A zip or a compound file must be opened to learn more, and a text decoded.

    >>> detect(b"From: ost@agent.example\\nSubject: LAP\\n\\nBonjour"), detect(b"From: Paris\\nISIN: FR00")
    (<Format.MAIL: 'eml'>, <Format.TEXT: 'txt'>)
    """
    if is_mail(data):
        return Format.MAIL
    for kind, signature in _SIGNATURES.items():
        if re.match(signature, data):
            return kind
    head = data[:_HEAD]
    encoding = wide_encoding(head)
    if not encoding and _is_binary(head):
        return Format.UNKNOWN
    text = head.decode(encoding or "utf-8", "ignore")
    if _MARKUP.match(text):
        return Format.HTML
    return Format.OFFICE_XML if _OFFICE_XML.match(text) else Format.TEXT


def _is_binary(head: bytes) -> bool:
    """A text may hold a stray control character, or have some on each of its lines."""
    head = head.rstrip(b"\0")
    controls = _CONTROLS.findall(head)
    if sum(map(len, controls)) * 100 <= len(head):
        return False
    is_mostly_printed = len(_PRINTED.findall(head)) * 3 > len(head) * 2
    return not is_mostly_printed or len(controls) > len(head.splitlines()) + _STRAYS_ALWAYS_ALLOWED


def is_mail(data: bytes) -> bool:
    """A form's "Label: value" lines look like headers, so the names must be a mail's own."""
    block = _HEADER_BLOCK.match(from_first_header(data[:_HEAD]))
    if not block:
        return False
    names = set(_HEADER_NAME.findall(block[0].lower()))
    if names & _MACHINE_HEADERS:
        return len(names) > 1
    all_known = all(name in _TYPED_HEADERS or name.startswith((b"x-", b"list-")) for name in names)
    return all_known and len(names) > 1 and b"from" in names and b"@" in block[0]


def is_entity(data: bytes) -> bool:
    """A piece of a mail, as a signature wraps it: headers that give its type, and no sender."""
    block = _HEADER_BLOCK.match(data[:_HEAD])
    return bool(block and b"content-type" in _HEADER_NAME.findall(block[0].lower()))


def from_first_header(data: bytes) -> bytes:
    """A saved mail as it was sent, less a byte-order mark, blank lines or an mbox line before it."""
    if encoding := wide_encoding(data):
        data = data.decode(encoding, "replace").encode()
    if b"\n" not in data:
        data = data.replace(b"\r", b"\n")
    preamble = _MAIL_PREAMBLE.match(data)
    return data[preamble.end() :] if preamble else data
