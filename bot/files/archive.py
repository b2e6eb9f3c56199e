"""Zip archives, and the Office documents that are zip archives inside."""

import re
import zlib
from collections.abc import Iterator
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from bot.files.content import INSIDE
from bot.files.faults import MAX_BYTES, MAX_PARTS, CannotOpen, Cause, check_limit, damaged_on
from bot.files.formats import File, Format
from bot.files.names import readable_name

_MOST_ENTRIES = 10_000
_DIRECTORY_ENTRY = b"PK\x01\x02"
_ENCRYPTED_FLAG = 0x1
_FAULTS = (BadZipFile, EOFError, NotImplementedError, OverflowError, ValueError, zlib.error)
_LITTER = re.compile(r"/$|(?:^|/)(?:__MACOSX/|~\$|(?:\.DS_Store|Thumbs\.db|desktop\.ini)$)")
_OPEN_DOCUMENT = b"application/vnd.oasis.opendocument."
_MAIN_MEMBERS = {
    Format.DOCX: r"word/document\d*\.xml",
    Format.XLSX: r"xl/workbook\.xml",
    Format.XLSB: r"xl/workbook\.bin",
    Format.SLIDES: r"ppt/presentation\.xml",
}


class Archive:
    def __init__(self, data: bytes) -> None:
        check_limit(data.count(_DIRECTORY_ENTRY), _MOST_ENTRIES, "parts")
        with damaged_on(*_FAULTS, detail=Format.ZIP.value):
            self._zip = ZipFile(BytesIO(data))
        self.members = {_path_of(member): member for member in self._zip.infolist()}

    @property
    def unpacked_size(self) -> int:
        return sum(member.file_size for member in self._zip.infolist())

    def matching(self, pattern: str) -> list[str]:
        return sorted(name for name in self.members if re.fullmatch(pattern, name))

    def read(self, name: str, limit: int = MAX_BYTES) -> bytes:
        if name not in self.members:
            raise CannotOpen(Cause.DAMAGED, Format.ZIP.value)
        return self._read(self.members[name], limit)

    def _read(self, member: ZipInfo, limit: int) -> bytes:
        if member.flag_bits & _ENCRYPTED_FLAG:
            raise CannotOpen(Cause.PROTECTED)
        # The library inflates bzip2 and LZMA with no bound.
        if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise CannotOpen(Cause.UNSUPPORTED, "zip: bzip2, LZMA, Deflate64")
        check_limit(member.file_size, limit, "B")
        with damaged_on(*_FAULTS, detail=Format.ZIP.value), self._zip.open(member) as stream:
            # Asked for no size, it would inflate a member that lies about its own before cutting it.
            return stream.read(member.file_size + 1)

    def format(self) -> Format:
        if "mimetype" in self.members and (declared := self.read("mimetype")).startswith(_OPEN_DOCUMENT):
            return self._open_document_format(declared.removeprefix(_OPEN_DOCUMENT))
        return next((kind for kind, main in _MAIN_MEMBERS.items() if self.matching(main)), Format.ZIP)

    def files(self, inside: str) -> Iterator[File]:
        # Not from `members`: two entries may have one name.
        members = [member for member in self._zip.infolist() if not _LITTER.search(_path_of(member))]
        check_limit(len(members), MAX_PARTS, "parts")
        if not members:
            raise CannotOpen(Cause.EMPTY)
        for member in members:
            yield self.file(member, inside)

    def file(self, member: ZipInfo, inside: str) -> File:
        path = f"{inside}{INSIDE}{readable_name(member.filename)}"
        try:
            return File(path, self._read(member, MAX_BYTES))
        except CannotOpen as refusal:
            return File(path, b"", refusal=refusal)

    def _open_document_format(self, kind: bytes) -> Format:
        manifest = "META-INF/manifest.xml"
        if manifest in self.members and b"encryption-data" in self.read(manifest):
            raise CannotOpen(Cause.PROTECTED)
        if kind.startswith(b"spreadsheet"):
            return Format.ODS
        return Format.ODT if kind.startswith(b"text") else Format.SLIDES


def _path_of(member: ZipInfo) -> str:
    return member.filename.replace("\\", "/")
