"""A docx or an odt: its text, and the pictures and files pasted into it."""

from dataclasses import replace

from bot.files.archive import Archive
from bot.files.content import Part
from bot.files.faults import MAX_BYTES, MAX_PARTS, MAX_TEXT_BYTES, CannotOpen, Cause, check_limit
from bot.files.formats import File, Format, detect
from bot.files.sight import passages_in
from bot.files.word.docx import read_docx
from bot.files.word.flow import lay_out
from bot.files.word.odt import read_odt

_PICTURES = r"(?:word/media|Pictures)/.+"
_DOCUMENTS = r"word/embeddings/.+\.(?:docx|xlsx?|doc|pdf)|word/[^/]+\.(?:html?|mht|rtf|docx|txt)"
_MARKUP = r"[^/]+\.xml|word/[^/]+\.xml"


def read_package(data: bytes, name: str, kind: Format) -> list[Part | File]:
    archive = Archive(data)
    check_limit(sum(archive.members[one].file_size for one in archive.matching(_MARKUP)), MAX_BYTES, "B")
    flow, runs = read_docx(archive) if kind is Format.DOCX else read_odt(archive)
    blocks = lay_out(flow, name)
    part = Part(name, blocks, unseen=passages_in(runs, name))
    check_limit(len(part.text), MAX_TEXT_BYTES, "characters")
    pictures, documents = archive.matching(_PICTURES), archive.matching(_DOCUMENTS)
    check_limit(len(pictures) + len(documents), MAX_PARTS, "parts")
    files = [archive.file(archive.members[member], name) for member in documents]
    media = (
        replace(archive.file(archive.members[member], name), may_be_logo=bool(blocks)) for member in pictures
    )
    files += [file for file in media if detect(file.data) is Format.PICTURE]
    if not (blocks or part.unseen or files):
        raise CannotOpen(Cause.EMPTY)
    return [part, *files] if blocks or part.unseen else [*files]
