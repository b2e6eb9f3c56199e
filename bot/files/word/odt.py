"""OpenDocument text, as it reads once every tracked change is accepted."""

from collections.abc import Iterator

from bot.files.archive import Archive
from bot.files.markup import Element, attribute, count_in, name_of, parse_xml
from bot.files.odf_styles import Styles
from bot.files.sight import Look, Run
from bot.files.word.flow import WIDEST_SPAN, Flow

_UNSEEN = frozenset({"tracked-changes", "annotation", "placeholder", "note-citation", "title", "desc"})
_CHARACTERS = {"tab": "\t", "line-break": "\n"}
_BOXES = frozenset({"frame", "custom-shape", "note"})
_LONGEST_GAP = 200


def read_odt(archive: Archive) -> tuple[Flow, list[Run]]:
    """What shows, and every run of text with its veil."""
    roots = [parse_xml(archive.read(member)) for member in (*archive.matching(r"styles\.xml"), "content.xml")]
    styles = Styles(style for root in roots for style in root.iter("{*}style"))
    runs = [run for root in roots for run in styles.unveil(root, Look())]
    return [item for root in roots for item in _flow(root)], runs


def text_of(paragraph: Element) -> str:
    return "".join(_characters(paragraph, [])) if len(paragraph) else paragraph.text or ""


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
