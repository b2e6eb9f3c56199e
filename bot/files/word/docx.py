"""Word documents, as they read once every tracked change is accepted.

Read from the XML: python-docx passes over content controls, text boxes and tracked insertions.
"""

from collections.abc import Iterator

from bot.files.archive import Archive
from bot.files.content import Veil
from bot.files.footnotes import raised
from bot.files.markup import Element, attribute, count_in, is_on, name_of, parse_xml
from bot.files.sight import Run
from bot.files.word.docx_styles import Styles
from bot.files.word.flow import WIDEST_SPAN, Flow, Grid

_UNSEEN = frozenset({"del", "moveFrom", "Fallback", "pPr", "rPr", "sdtPr", "tblPr", "trPr", "tcPr"})
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_WINGDINGS = {
    "FE": "☒",
    "FD": "☒",
    "78": "☒",
    "FC": "☒",
    "A8": "☐",
    "6F": "☐",
    "71": "☐",
    "E0": "→",
    "E8": "→",
}
_WINGDINGS_2 = {"52": "☒", "53": "☒", "54": "☒", "A3": "☐"}


def read_docx(archive: Archive) -> tuple[Flow, list[Run]]:
    """What shows, and every run of text with its veil."""
    styles = Styles(
        next((parse_xml(archive.read(name)) for name in archive.matching(r"word/styles\.xml")), None)
    )
    flow: Flow = []
    runs: list[Run] = []
    for pattern in ("header", "document", "(?:footnotes|endnotes)", "footer"):
        # The first page, the odd ones and the even ones often have the same header.
        for xml in dict.fromkeys(map(archive.read, archive.matching(rf"word/{pattern}\d*\.xml"))):
            root = parse_xml(xml)
            runs += styles.unveil(root)
            flow += _flow(root)
    for name in archive.matching(r"word/comments\.xml"):
        for comment in parse_xml(archive.read(name)):
            runs += [Run(" "), *(Run(run.text, Veil.COMMENT) for run in styles.unveil(comment))]
    return flow, runs


def _flow(parent: Element) -> Flow:
    flow: Flow = []
    for element in _seen(parent, "p", "tbl"):
        if name_of(element) == "tbl":
            flow.append(_grid(element))
        else:
            boxes: Flow = []
            flow += ["".join(_characters(element, boxes)), *boxes]
    return flow


def _seen(parent: Element, *names: str) -> Iterator[Element]:
    """The nearest elements of these names, through content controls and other wrappers."""
    for child in parent:
        name = name_of(child)
        if name in names:
            yield child
        elif name not in _UNSEEN:
            if name == "sdt" and is_on(child.find("{*}sdtPr/{*}showingPlcHdr")):
                # An unfilled control shows a prompt, but a cell that it wraps still takes its column.
                for text in child.iter("{*}t"):
                    text.text = ""
            yield from _seen(child, *names)


def _characters(paragraph: Element, boxes: Flow) -> Iterator[str]:
    for element in _seen(paragraph, "t", "sym", "ffData", "txbxContent", *_CHARACTERS):
        match name := name_of(element):
            case "t":
                yield raised(element.text or "") if _is_raised(element) else element.text or ""
            case "sym":
                symbols = _WINGDINGS_2 if attribute(element, "font") == "Wingdings 2" else _WINGDINGS
                yield symbols.get(attribute(element, "char")[-2:].upper(), " ")
            case "ffData":
                yield _choice(element)
            case "txbxContent":
                boxes += _flow(element)
            case _:
                yield _CHARACTERS[name]


def _choice(field: Element) -> str:
    """The older check boxes and lists keep their answer in their settings, not in the text."""
    if (box := field.find("{*}checkBox")) is not None:
        state = box.find("{*}checked")
        return "☒" if is_on(box.find("{*}default") if state is None else state) else "☐"
    entries = field.findall("{*}ddList/{*}listEntry")
    default = attribute(field.find("{*}ddList/{*}default"), "val")
    chosen = count_in(attribute(field.find("{*}ddList/{*}result"), "val", default), 0)
    return attribute(entries[chosen], "val") if chosen < len(entries) else ""


def _grid(table: Element) -> Grid:
    return [_row(row) for row in _seen(table, "tr") if row.find("{*}trPr/{*}del") is None]


def _row(row: Element) -> list[Flow]:
    cells: list[Flow] = [[]] * _columns(row.find("{*}trPr/{*}gridBefore"), 0)
    for cell in _seen(row, "tc"):
        merge = cell.find("{*}tcPr/{*}vMerge")
        is_covered = merge is not None and attribute(merge, "val") != "restart"
        cells.append([] if is_covered else _flow(cell))
        cells += [[]] * (_columns(cell.find("{*}tcPr/{*}gridSpan"), 1) - 1)
    return cells


def _columns(setting: Element | None, default: int) -> int:
    return min(count_in(attribute(setting, "val"), default), WIDEST_SPAN)


def _is_raised(text: Element) -> bool:
    run = text.getparent()
    return run is not None and attribute(run.find("{*}rPr/{*}vertAlign"), "val") == "superscript"
