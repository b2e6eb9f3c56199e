"""What a file unpacks to, in plain strings and lists."""

from bot.files import unpack
from bot.files.content import Line, Part


def parts(data, name="mail.eml"):
    """The text of each part by its name, or why it has none."""
    found = unpack(data if isinstance(data, bytes) else data.as_bytes(), name).parts
    return {part.name: part.text.strip() if isinstance(part, Part) else part.cause for part in found}


def blocks(data):
    """The lines with words in them, and the tables, of a file of one part."""
    [part] = unpack(data, "file").parts
    return [
        block.text if isinstance(block, Line) else [[cell.text for cell in row] for row in block.rows]
        for block in part.blocks
        if not isinstance(block, Line) or block.text
    ]


def refusal(data):
    part = unpack(data, "file").parts[-1]
    return part.cause, part.detail


def unseen(data):
    """What was set aside in a file of one part, and why."""
    [part] = unpack(data, "file").parts
    return [(passage.veil, passage.text) for passage in part.unseen]
