"""From text and tables to typed documents, each value with its evidence."""

from collections.abc import Mapping, Sequence

from bot.readers.document import Reading


def read(data: bytes, name: str, columns: Mapping[str, Sequence[str]] | None = None) -> Reading:
    """All that a file or a mail says. Never raises: what cannot be read is an `unreadable` document.

    `columns` gives the desk's own headers for the columns of its tables.
    """
    # Imported on use, so that a command that only parses a date does not load every vocabulary.
    from bot.readers.reading import read_file

    return read_file(data, name, columns or {})


def read_the_sound(
    files: Mapping[int, tuple[bytes, str]], columns: Mapping[str, Sequence[str]]
) -> dict[int, Reading]:
    """The readings of these files, given by number with their names, less any with an unreadable part."""
    readings = {number: read(data, name, columns) for number, (data, name) in files.items()}
    return {number: reading for number, reading in readings.items() if reading.is_whole}
