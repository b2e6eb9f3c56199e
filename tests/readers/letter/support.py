from bot.files import unpack
from bot.files.content import Line, Part
from bot.readers.context import Context
from bot.readers.document import Kind
from bot.readers.parts import read_part


def part(text):
    return Part("letter", [Line(line, f"line {number}") for number, line in enumerate(text.split("\n"), 1)])


def notices(data, name="notice.txt", **context):
    """Those that the file surely holds, read in this process."""
    parts = unpack(data.encode() if isinstance(data, str) else data, name).parts
    choices = (read_part(piece, Context(**context), {}) for piece in parts)
    return [document for choice in choices for document in choice.documents if document.kind is Kind.NOTICE]


def notice(text, **context):
    (document,) = notices(text, **context)
    return document


def codes(document):
    return [finding.code for finding in document.findings]
