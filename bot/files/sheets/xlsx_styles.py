"""What the styles of an Excel workbook do to a cell: to the meaning of its number, and to whether it shows."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from bot.files.archive import Archive
from bot.files.faults import MAX_UNPACKED_BYTES
from bot.files.footnotes import raised
from bot.files.markup import Element, attribute, count_in, is_on, parse_xml, stream_xml
from bot.files.sheets.values import PERCENT, PLAIN, NumberFormat, number_format, shows_nothing
from bot.files.sight import BLACK, WHITE, Colour, Look, Run, colour_of

_BUILT_IN_FORMATS = {"9": PERCENT, "10": PERCENT}
_STYLES, _STRINGS = "xl/styles.xml", "xl/sharedStrings.xml"
# The rest of a theme or a palette varies with the workbook, and is taken to show.
_FIXED_COLOURS = {
    "theme": {"0": WHITE, "1": BLACK},
    "indexed": {"0": BLACK, "1": WHITE, "8": BLACK, "9": WHITE},
}


class RichRun(NamedTuple):
    """A piece of a cell's text. One with no font of its own takes the cell's."""

    text: str
    font: Look | None


class Styles:
    """`formats` has those that change what a number means, and `looks` every style's, by the style's index."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        root = parse_xml(archive.read(_STYLES) if _STYLES in archive.members else b"<styleSheet/>")
        codes = {
            attribute(code, "numFmtId"): attribute(code, "formatCode")
            for code in root.iterfind("{*}numFmts/{*}numFmt")
        }
        formats = _BUILT_IN_FORMATS | {key: number_format(code) for key, code in codes.items()}
        fonts = dict(enumerate(map(_font, root.iterfind("{*}fonts/{*}font"))))
        papers = dict(enumerate(map(_paper, root.iterfind("{*}fills/{*}fill"))))
        self.formats: dict[int, NumberFormat] = {}
        self.looks: dict[int, Look] = {}
        for index, style in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
            key = attribute(style, "numFmtId")
            if formats.get(key, PLAIN) != PLAIN:
                self.formats[index] = formats[key]
            self.looks[index] = fonts.get(count_in(style.get("fontId"), 0), Look())._replace(
                paper=papers.get(count_in(style.get("fillId"), 0), WHITE),
                is_hidden=shows_nothing(codes.get(key, "")),
            )

    @cached_property
    def rich_strings(self) -> dict[int, list[RichRun]]:
        """The shared strings that change font midway, by their index."""
        xml = self._archive.read(_STRINGS, MAX_UNPACKED_BYTES) if _STRINGS in self._archive.members else b""
        strings = enumerate(stream_xml(xml, "si")) if b"rPr" in xml else ()
        return {index: runs for index, string in strings if (runs := list(rich_runs(string)))}


def rich_runs(string: Element) -> Iterator[RichRun]:
    """The runs of a shared or an inline string, with the marks of its notes raised."""
    for run in string.iterchildren("{*}r"):
        text, font = run.findtext("{*}t") or "", run.find("{*}rPr")
        is_raised = attribute(run.find("{*}rPr/{*}vertAlign"), "val") == "superscript"
        yield RichRun(raised(text) if is_raised else text, None if font is None else _font(font))


def set_in(cell: Look, runs: list[RichRun]) -> list[Run]:
    """The runs as they show in a cell of that look."""
    return [
        Run(text, (font._replace(paper=cell.paper, is_hidden=cell.is_hidden) if font else cell).veil)
        for text, font in runs
    ]


def _font(font: Element) -> Look:
    points = count_in(attribute(font.find("{*}sz"), "val").partition(".")[0], 0)
    return Look(is_on(font.find("{*}strike")), ink=_colour(font.find("{*}color")), points=points or None)


def _paper(fill: Element) -> Colour | None:
    if (pattern := fill.find("{*}patternFill")) is None:
        return None
    kind = pattern.get("patternType", "none")
    return WHITE if kind == "none" else _colour(pattern.find("{*}fgColor")) if kind == "solid" else None


def _colour(colour: Element | None) -> Colour | None:
    if colour is None or colour.get("tint", "0").strip("0."):
        return None
    fixed = (colours.get(colour.get(key, "")) for key, colours in _FIXED_COLOURS.items())
    return next(filter(None, fixed), None) or colour_of(colour.get("rgb", ""))
