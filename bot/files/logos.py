"""Pictures set into a mail or a letter: most are logos and banners, and a few are pasted screenshots."""

import re
from io import BytesIO

from bot.files.content import Part, Unreadable
from bot.files.isolation import isolated
from bot.files.ocr import read_picture
from bot.files.ocr.limits import PICTURE_FORMATS

_SMALLEST_STRIP = (400, 40)
_SMALLEST_PAGE = (500, 300)
_ISIN_LIKE = re.compile(r"\b[A-Z]{2}(?=[A-Z]{0,6}\d)[A-Z0-9]{10}\b")


def read_unless_logo(data: bytes, name: str) -> list[Part | Unreadable]:
    """A strip may be a banner or a few rows of a table. It counts only if it shows an ISIN."""
    size = isolated(size_of, data)
    if not _covers(size, _SMALLEST_STRIP):
        return []
    parts = isolated(read_picture, data, name)
    if _covers(size, _SMALLEST_PAGE):
        return parts
    return [part for part in parts if isinstance(part, Part) and _ISIN_LIKE.search(part.text)]


def size_of(data: bytes) -> tuple[int, int]:
    """In pixels. Nought for a broken picture, which showed its sender nothing either."""
    from PIL import Image

    try:
        with Image.open(BytesIO(data), formats=PICTURE_FORMATS) as picture:
            return picture.size
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        return 0, 0


def _covers(size: tuple[int, int], least: tuple[int, int]) -> bool:
    return size[0] >= least[0] and size[1] >= least[1]
