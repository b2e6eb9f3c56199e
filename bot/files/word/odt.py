"""OpenDocument text, as it reads once every tracked change is accepted."""

import re
from collections.abc import Iterator

from bot.files.archive import Archive
from bot.files.footnotes import raised
from bot.files.markup import Element, attribute, count_in, name_of, parse_xml
from bot.files.word.flow import WIDEST_SPAN, Flow

_UNSEEN = frozenset({"tracked-changes", "annotation", "placeholder", "note-citation", "title", "desc"})
_CHARACTERS = {"tab": "\t", "line-break": "\n"}
_BOXES = frozenset({"frame", "custom-shape", "note"})
_LONGEST_GAP = 200
_ABOVE_THE_LINE = re.compile(r"super|[1-9]")


def read_odt(archive: Archive) -> Flow:
    members = [*archive.matching(r"styles\.xml"), "content.xml"]
    return [item for member in members for item in _flow(_as_printed(parse_xml(archive.read(member))))]


def text_of(paragraph: Element) -> str:
    return "".join(_characters(paragraph, [])) if len(paragraph) else paragraph.text or ""


def _as_printed(root: Element) -> Element:
    """Less the text that its style hides or strikes out, and with its note marks raised."""
    styles = {
        attribute(one.getparent(), "name"): one for one in root.iterfind(".//{*}style/{*}text-properties")
    }
    for element in list(root.iter("{*}p", "{*}h", "{*}span")):
        style = styles.get(attribute(element, "style-name"))
        if (
            attribute(style, "display") == "none"
            or attribute(style, "text-line-through-style", "none") != "none"
        ):
            element.text = None
            del element[:]
        elif element.text and _ABOVE_THE_LINE.match(attribute(style, "text-position")):
            element.text = raised(element.text)
    return root


def _flow(parent: Element) -> Flow:
    flow: Flow = []
    for element in _seen(parent, "p", "h", "table"):
        if name_of(element) == "table":
            flow.append([_row(row) for row in _seen(element, "table-row")])
        else:
            boxes: Flow = []
            flow += ["".join(_characters(element, boxes)), *boxes]
    return flow


def _seen(parent: Element, *names: str) -> Iterator[Element]:
    for child in parent:
        if name_of(child) in names:
            yield child
        elif name_of(child) not in _UNSEEN:
            yield from _seen(child, *names)


def _characters(element: Element, boxes: Flow) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        name = name_of(child)
        if name == "s":
            yield " " * min(count_in(attribute(child, "c")), _LONGEST_GAP)
        elif name in _CHARACTERS:
            yield _CHARACTERS[name]
        elif name in _BOXES:
            boxes += _flow(child)
        elif name not in _UNSEEN:
            yield from _characters(child, boxes)
        yield child.tail or ""


def _row(row: Element) -> list[Flow]:
    cells: list[Flow] = []
    for cell in _seen(row, "table-cell", "covered-table-cell"):
        held = _flow(cell) if name_of(cell) == "table-cell" else []
        # Only an empty cell is repeated: repeats within repeats would multiply a small file without end.
        repeats = 1 if any(held) else min(count_in(attribute(cell, "number-columns-repeated")), WIDEST_SPAN)
        cells += [held] * repeats
    return cells
