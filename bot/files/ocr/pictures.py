"""A picture file as pages: one for a PNG or a JPEG, as many as it has for a TIFF."""

from collections.abc import Iterator
from io import BytesIO

from PIL import Image, ImageOps

from bot.files.content import Part, Unreadable
from bot.files.faults import CannotOpen, Cause, check_limit
from bot.files.layout.flow import blocks_of
from bot.files.ocr.limits import MAX_PIXELS, PICTURE_FORMATS
from bot.files.ocr.scans import read_scans


def read_frames(data: bytes, name: str) -> list[Part | Unreadable]:
    try:
        with Image.open(BytesIO(data), formats=PICTURE_FORMATS) as picture:
            pages, unread = read_scans(name, range(1, _page_count(picture) + 1), _frames(picture))
    except CannotOpen as fault:
        return [Unreadable(name, fault.cause.value, fault.detail)]
    except Image.DecompressionBombError:
        return [Unreadable(name, Cause.OVER_LIMIT.value, f"> {MAX_PIXELS} pixels")]
    except (OSError, SyntaxError, ValueError, EOFError):
        return [Unreadable(name, Cause.DAMAGED.value, "image")]
    words = sum(len(page.words) for page in pages)
    return [*([Part(name, blocks_of(pages, name), words)] if pages else []), *unread]


def _page_count(picture: Image.Image) -> int:
    """The further frames of any other format are an animation or a preview."""
    count: int = getattr(picture, "n_frames", 1) if picture.format == "TIFF" else 1
    return count


def _frames(picture: Image.Image) -> Iterator[Image.Image]:
    for index in range(_page_count(picture)):
        picture.seek(index)
        check_limit(picture.width * picture.height, MAX_PIXELS, "pixels")
        yield _in_grey(ImageOps.exif_transpose(_with_square_pixels(picture)))


def _with_square_pixels(picture: Image.Image) -> Image.Image:
    """A fax has half as many dots down the page as across it."""
    across, down = map(float, picture.info.get("dpi", (1, 1)))
    if not 1.2 * down < across < 3 * down:
        return picture
    return picture.resize((picture.width, round(picture.height * across / down)))


def _in_grey(picture: Image.Image) -> Image.Image:
    if picture.mode.startswith("I;16"):
        return picture.convert("I").point(lambda level: level / 257).convert("L")
    if picture.has_transparency_data:
        picture = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture.convert("RGBA"))
    return picture.convert("L")
