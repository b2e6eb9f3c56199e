"""Hands a file to the module for its format. Native parsers, and those that a file can stall, run apart."""

from collections.abc import Iterable
from email.message import Message

from bot.files.allowance import Allowance
from bot.files.content import INSIDE, Part, Unreadable, WorthReading
from bot.files.faults import MAX_TEXT_BYTES, CannotOpen, Cause, check_limit
from bot.files.formats import File, Format, detect
from bot.files.isolation import isolated
from bot.files.mail.parts import files_in, parse_mail
from bot.files.mail.signed import signed_content
from bot.files.plain import read_plain

MAILS = (Format.MAIL, Format.MSG, Format.TNEF)

Found = Iterable[Part | Unreadable | File]
"""What was read, and the files inside that are still to be opened."""


def identify(file: File, allowance: Allowance) -> Format:
    kind = file.format or detect(file.data)
    if kind is Format.ZIP:
        from bot.files.archive import Archive

        archive = Archive(file.data)
        allowance.size.spend(archive.unpacked_size)
        return archive.format()
    if kind is Format.COMPOUND:
        from bot.files.compound import compound_format

        return isolated(compound_format, file.data)
    return kind


def mail_in(file: File, kind: Format) -> Message:
    if kind is Format.MAIL:
        return parse_mail(file.data)
    from bot.files.outlook.mime import outlook_mail

    return isolated(outlook_mail, file.data, kind)


def open_as(kind: Format, file: File, worth_reading: WorthReading | None) -> Found:
    if kind in MAILS:
        return files_in(mail_in(file, kind), inside=file.name)
    if kind is Format.PDF:
        return _pdf(file, worth_reading)
    if kind in _OPENERS:
        return _OPENERS[kind](file, kind)
    raise CannotOpen(Cause.ENCRYPTED if kind is Format.ENCRYPTED else Cause.UNSUPPORTED, kind.value)


def _text(file: File, _: Format) -> Found:
    return [Part(file.name, read_plain(file))]


def _html(file: File, _: Format) -> Found:
    from bot.files.html import read_html

    check_limit(len(file.data), MAX_TEXT_BYTES, "B")
    return [isolated(read_html, file.data, file.name, file.charset)]


def _pdf(file: File, worth_reading: WorthReading | None) -> Found:
    from bot.files.pdf import read_pdf

    return isolated(read_pdf, file.data, file.name, worth_reading)


def _picture(file: File, _: Format) -> Found:
    from bot.files.logos import read_unless_logo
    from bot.files.ocr import read_picture

    if file.may_be_logo:
        return read_unless_logo(file.data, file.name)
    return isolated(read_picture, file.data, file.name)


def _workbook(file: File, kind: Format) -> Found:
    from bot.files.sheets import read_workbook

    return read_workbook(file.data, file.name, kind)


def _document(file: File, kind: Format) -> Found:
    from bot.files.word.package import read_package

    return isolated(read_package, file.data, file.name, kind)


def _rtf(file: File, _: Format) -> Found:
    from bot.files.word.rtf import read_rtf

    return [isolated(read_rtf, file.data, file.name)]


def _zip(file: File, _: Format) -> Found:
    from bot.files.archive import Archive

    return Archive(file.data).files(inside=file.name)


def _signed(file: File, _: Format) -> Found:
    content = signed_content(file.data)
    return [File(f"{file.name}{INSIDE}signed", content)] if content else []


_OPENERS = {
    Format.TEXT: _text,
    Format.HTML: _html,
    Format.PICTURE: _picture,
    Format.XLSX: _workbook,
    Format.XLS: _workbook,
    Format.ODS: _workbook,
    Format.DOCX: _document,
    Format.ODT: _document,
    Format.RTF: _rtf,
    Format.ZIP: _zip,
    Format.SIGNED: _signed,
}
