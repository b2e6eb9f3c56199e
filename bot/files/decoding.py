"""Bytes to clean text, whatever the encoding and whether or not it is declared truly."""

import codecs
import re
import unicodedata
from contextlib import suppress

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Labels that Python lacks, and those that senders give to a superset.
_ALIASES = {
    "windows-874": "cp874",
    "windows-31j": "cp932",
    "windows-950": "cp950",
    "iso-8859-8-i": "iso-8859-8",
    "cp-850": "cp850",
    "iso-8859-1": "cp1252",
    "latin1": "cp1252",
    "gb2312": "gb18030",
}
_WIDE_LABEL = re.compile(r"utf[-_]?(?:16|32)")
# A Western "É" before a no-break space or a closing mark, as in "QUANTITÉ :".
_UTF_8_BY_CHANCE = re.compile(rb"\xc9[\xa0\xbb\x85\x92\x94]")
_WESTERN_CODE_PAGES = ("cp1252", "cp850", "mac_roman")
_LIKELY = re.compile(r"[àâçéèêëîïôùûüœ€°«»\xa0]|(?<![a-z])[ÀÇÉÈ]|(?<=\b[dlnsDLNS])’")
_UNWANTED = re.compile(r"[\x00-\x08\x0e-\x1f\x7f\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff\ud800-\udfff]")
_TERMINAL_COLOUR = re.compile(r"\x1b\[[0-9;]{0,20}m")
_INVISIBLE = re.compile(r"[\x80-\x84\x86-\x9f\u034f\u061c\u2061-\u2069\ufe00-\ufe0f\ufffc]")
_STRUCK = re.compile(".\u0336")
# UTF-8 that an earlier program took for Windows-1252, as in "LutÃ¨ce".
_TWICE_ENCODED = re.compile(r"[ÃÂ][\xa0-\xbf€‡ˆ‰Š]|Å[“’]|â(?:‚¬|€[™˜œ“”¯¦\x9d])")
# An accent that was copied from a PDF may follow its letter or come before it. "l´écart" only has an apostrophe.
_LOOSE_ACCENT = re.compile(
    r"(?P<before>[eE])´(?!s\b)|(?P<letter>[aeuAEU](?=`[a-z])|[aeiouAEIOU](?=[ˆ¨])|[cC](?=¸))(?P<mark>.)"
    r"|(?<=[^\W\d])(?<!\b[cdjlmnstCDJLMNST])(?<![qQ]u)´(?P<after>e)"
)
_COMBINING = {"`": "\u0300", "ˆ": "\u0302", "¨": "\u0308", "¸": "\u0327"}
_TYPESET = re.compile(r"[\xa0\u2000-\u200a\u202f\u3000\ufb00-\ufb06\uff01-\uff5e]")
_STRETCH = re.compile(r".{1,200}[^\x00-\u02ff]{0,30}", re.DOTALL)


def decode(data: bytes, charset: str | None = None) -> str:
    """
    >>> decode("Lutèce".encode("cp850")), decode("Lutèce".encode(), "iso-8859-1")
    ('Lutèce', 'Lutèce')
    """
    if encoding := wide_encoding(data):
        return data.decode(encoding, "replace")
    label = (charset or "utf-8").strip().lower()
    # A program that builds its XML in memory declares UTF-16, however the text is then saved.
    declared = "utf-8" if _WIDE_LABEL.match(label) and b"\0" not in data else _ALIASES.get(label, label)
    # Other encodings all but never make valid UTF-8 by chance, so that outweighs the label.
    follows_label = data.isascii() or _UTF_8_BY_CHANCE.sub(b"", data).isascii()
    for encoding in (declared, "utf-8") if follows_label else ("utf-8-sig", declared):
        with suppress(LookupError, ValueError):
            return data.decode(encoding)
    return _guess(data)


def clean(text: str) -> str:
    """Composed accents, plain spaces, no ligatures, and nothing invisible or struck.

    >>> clean("12\\u202f500 béné\\ufb01ciaire\\u200b")
    '12 500 bénéficiaire'
    """
    text = _UNWANTED.sub("", _TERMINAL_COLOUR.sub("", text))
    if text.isascii() and "`" not in text:
        return text
    text = _TWICE_ENCODED.sub(_decoded_again, text)
    if any(accent in text for accent in ("´", *_COMBINING)):
        text = _LOOSE_ACCENT.sub(_attached, text)
    text = _INVISIBLE.sub("", _STRUCK.sub("", text) if "\u0336" in text else text)
    text = _TYPESET.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
    # A stretch at a time: composing takes the square of the length of a run of accents.
    stretches = _STRETCH.findall(text.replace("\N{NON-BREAKING HYPHEN}", "-"))
    return "".join(unicodedata.normalize("NFC", stretch) for stretch in stretches)


def _decoded_again(garbled: re.Match[str]) -> str:
    data = b"".join(character.encode("cp1252", "ignore") or b"\x9d" for character in garbled[0])
    return data.decode()


def _attached(loose: re.Match[str]) -> str:
    if loose["letter"]:
        return loose["letter"] + _COMBINING[loose["mark"]]
    return (loose["before"] or loose["after"]) + "\N{COMBINING ACUTE ACCENT}"


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, by its mark or by the zero in every other byte of Latin text."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2], data[1:400:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) * 4 > len(high) * 3 and 0 not in low:
            return encoding
    return None


def _guess(data: bytes) -> str:
    # Statistical detection mistakes short French texts for Baltic ones; it only gets what is not Western.
    if len(data.decode("ascii", "ignore")) * 2 < len(data):
        from charset_normalizer import from_bytes

        if best := from_bytes(data).best():
            return str(best)
    readings = (data.decode(encoding, "replace") for encoding in ("utf-8", *_WESTERN_CODE_PAGES))
    return max(readings, key=lambda text: len(_LIKELY.findall(text)) - text.count("\ufffd"))
