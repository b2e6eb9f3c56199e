"""The styles of an OpenDocument file, so far as they decide what shows. Texts and spreadsheets share them."""

import re
from collections.abc import Iterable, Iterator

from bot.files.footnotes import raised
from bot.files.markup import Element, attribute, name_of
from bot.files.sight import Look, Run, colour_of

_ABOVE_THE_LINE = re.compile(r"super|[1-9]")
_POINTS = re.compile(r"(\d+(?:\.\d+)?)pt")
# What stands behind these is not known.
_FLOATING = frozenset({"frame", "custom-shape"})
_LONGEST_LINEAGE = 20


class Styles:
    """Each style's settings, with those that it inherits."""

    def __init__(self, styles: Iterable[Element]) -> None:
        own, parents = {}, {}
        for style in styles:
            name = attribute(style, "name")
            parents[name] = attribute(style, "parent-style-name")
            own[name] = {
                str(key).rpartition("}")[2]: str(value)
                for group in style
                for key, value in group.items()
                if value != "transparent"
            }
        self._settings: dict[str, dict[str, str]] = {}
        for name in own:
            settings, ancestor = dict[str, str](), name
            for _ in range(_LONGEST_LINEAGE):
                settings, ancestor = own.get(ancestor, {}) | settings, parents.get(ancestor, "")
            self._settings[name] = settings

    def look(self, style: str, around: Look) -> Look:
        """Of text in that style, within text of another look."""
        if not (settings := self._settings.get(style)):
            return around
        strike, points = (
            settings.get("text-line-through-style"),
            _POINTS.fullmatch(settings.get("font-size", "")),
        )
        return Look(
            is_struck=strike != "none" if strike else around.is_struck,
            is_hidden=around.is_hidden or settings.get("display") in ("none", "false"),
            ink=colour_of(settings["color"]) if "color" in settings else around.ink,
            paper=colour_of(settings["background-color"]) if "background-color" in settings else around.paper,
            points=float(points[1]) if points else around.points,
        )

    def unveil(self, element: Element, around: Look) -> Iterator[Run]:
        """Yields the element's runs, while it takes the veiled ones out of it and raises the marks of notes."""
        style, name = attribute(element, "style-name"), name_of(element)
        look = self.look(style, around)
        if name in _FLOATING:
            look = look._replace(paper=None)
        if name == "section" and attribute(element, "display") == "none":
            look = look._replace(is_hidden=True)
        if name == "deletion":
            look = look._replace(is_struck=True)
        veil = look.veil
        if element.text and _ABOVE_THE_LINE.match(self._settings.get(style, {}).get("text-position", "")):
            element.text = raised(element.text)
        yield Run(element.text or "", veil)
        element.text = None if veil else element.text
        for child in element:
            if name_of(child) not in ("change-info", "annotation"):
                yield from self.unveil(child, look)
            yield Run(child.tail or "", veil)
            child.tail = None if veil else child.tail
        if name in ("p", "h", "s", "tab", "line-break"):
            yield Run(" " if name in ("s", "tab") else "\n", veil)
