"""Leaves in an HTML page what a mail client shows of it."""

from collections.abc import Iterator

from lxml import etree

from bot.files.content import Unseen
from bot.files.css import StyleSheet, is_left_out, look_of
from bot.files.footnotes import raised
from bot.files.markup import Element
from bot.files.sight import WHITE, Look, Run, passages_in

_NEVER_SHOWN = ("head", "script", "style", "template", "title")
_PARTING_TAGS = frozenset({"br", "div", "li", "p", "td", "th"})


def unveil(root: Element, name: str) -> tuple[Unseen, ...]:
    """Takes out the text that is hidden or struck, and returns it. What takes no room is marked `hidden`."""
    sheet = StyleSheet(root)
    etree.strip_elements(root, *_NEVER_SHOWN, with_tail=False)
    _fill_in(root)
    for element in (inner for above_the_line in root.iter("sup") for inner in above_the_line.iter()):
        element.text = element.text and raised(element.text)
    return passages_in(_runs(root, sheet, Look(paper=None if sheet.has_unknown_paint else WHITE)), name)


def _fill_in(root: Element) -> None:
    """A form's answers are in its attributes."""
    for field in root.iter("input"):
        kind = field.get("type", "text").lower()
        if kind in ("checkbox", "radio"):
            field.text = " ☒ " if "checked" in field.attrib else " ☐ "
        elif kind not in ("hidden", "password", "submit", "reset", "button"):
            field.text = f" {field.get('value', '')} "
    for choice in list(root.iter("select")):
        options = list(choice.iter("option"))
        chosen = [option for option in options if "selected" in option.attrib] or options[:1]
        choice.text = ", ".join(option.text or "" for option in chosen)
        del choice[:]


def _runs(element: Element, sheet: StyleSheet, around: Look, *, is_gone: bool = False) -> Iterator[Run]:
    declared = sheet.of(element)
    look = look_of(element, declared, around)
    if is_gone := is_gone or is_left_out(element, declared):
        look = look._replace(is_hidden=True)
        element.set("hidden", "")
    elif "hidden" in element.attrib:
        del element.attrib["hidden"]
    veil = look.veil
    if element.text:
        yield Run(element.text, veil)
        element.text = _blanked(element.text) if veil else element.text
    for child in element:
        yield from _runs(child, sheet, look, is_gone=is_gone)
        if child.tail:
            yield Run(child.tail, veil)
            child.tail = _blanked(child.tail) if veil else child.tail
    if element.tag in _PARTING_TAGS:
        yield Run(" ", veil)


def _blanked(text: str) -> str | None:
    """A space between two words parts them, however it is set."""
    return " " if text.isspace() else None
