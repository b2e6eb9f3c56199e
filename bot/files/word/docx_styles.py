"""Which runs of a Word document show, by their own settings, their styles and what lies behind them."""

from collections.abc import Iterator

from bot.files.markup import Element, attribute, count_in, is_on, name_of
from bot.files.sight import BLACK, WHITE, Look, Run, colour_of

_HIGHLIGHTS = {"white": WHITE, "black": BLACK}
# For each element that has settings: their name, and that of its style among them.
_SETTINGS = {
    "r": ("rPr", "rStyle"),
    "p": ("pPr", "pStyle"),
    "tc": ("tcPr", None),
    "tr": ("trPr", None),
    "tbl": ("tblPr", None),
}
_LONGEST_LINEAGE = 20


class Styles:
    """A document's named styles, from its `styles.xml` if it has one."""

    def __init__(self, root: Element | None) -> None:
        styles = () if root is None else root.iterchildren("{*}style")
        self._styles = {attribute(style, "styleId"): style for style in styles}
        self._looks: dict[tuple[str, Look], Look] = {}

    def unveil(self, root: Element) -> Iterator[Run]:
        """Yields every run of a document, while it empties the veiled ones."""
        shapes = root.iter("{*}anchor", "{*}shape", "{*}rect")
        has_backdrop = root.find("{*}background") is not None or any(map(_lies_behind, shapes))
        return self._runs(root, Look(paper=None if has_backdrop else WHITE))

    def _runs(self, element: Element, look: Look) -> Iterator[Run]:
        name = name_of(element)
        if name == "Fallback":
            return
        look = self._look(element, name, look)
        if name == "r":
            yield Run(
                "".join(text.text or "" for text in element.iterchildren("{*}t", "{*}delText")), look.veil
            )
        for child in element:
            if len(child) and not str(child.tag).endswith("Pr"):
                yield from self._runs(child, look)
        if name == "p":
            yield Run(" ", look.veil)
        elif name == "r" and look.veil:
            # A text box that hangs from the run has settings of its own.
            element[:] = [child for child in element if child.find(".//{*}txbxContent") is not None]

    def _look(self, element: Element, name: str, around: Look) -> Look:
        if name in ("del", "moveFrom"):
            return around._replace(is_struck=True)
        if name == "txbxContent":
            return Look(is_hidden=around.is_hidden, paper=None)
        if name not in _SETTINGS or (settings := element.find(f"{{*}}{_SETTINGS[name][0]}")) is None:
            return around
        if name == "tbl" and settings.find("{*}tblStyle") is not None:
            around = around._replace(paper=None if self._is_shaded(settings) else around.paper)
        if style := _SETTINGS[name][1] and attribute(settings.find(f"{{*}}{_SETTINGS[name][1]}"), "val"):
            around = self._in_style(style, around)
        return _set(settings, around)

    def _in_style(self, name: str, around: Look) -> Look:
        if (name, around) not in self._looks:
            look = around
            for style in reversed(list(self._lineage(name))):
                for settings in style.iterchildren("{*}pPr", "{*}rPr"):
                    look = _set(settings, look)
            self._looks[name, around] = look
        return self._looks[name, around]

    def _is_shaded(self, table_settings: Element) -> bool:
        lineage = list(self._lineage(attribute(table_settings.find("{*}tblStyle"), "val")))
        return not lineage or any(style.find(".//{*}shd") is not None for style in lineage)

    def _lineage(self, name: str) -> Iterator[Element]:
        for _ in range(_LONGEST_LINEAGE):
            if (style := self._styles.get(name)) is None:
                return
            yield style
            name = attribute(style.find("{*}basedOn"), "val")


def _set(settings: Element, look: Look) -> Look:
    switches = settings.iterchildren("{*}strike", "{*}dstrike")
    if strikes := list(map(is_on, switches)):
        look = look._replace(is_struck=any(strikes))
    for setting in settings:
        match name_of(setting):
            case "del" if name_of(settings) == "trPr":
                look = look._replace(is_struck=True)
            case "vanish":
                look = look._replace(is_hidden=is_on(setting))
            case "color":
                look = look._replace(ink=colour_of(attribute(setting, "val")))
            case "sz":
                look = look._replace(points=count_in(attribute(setting, "val"), 0) / 2 or None)
            case "shd" if attribute(setting, "val") not in ("", "clear", "nil"):
                look = look._replace(paper=None)
            case "shd" if settings.find("{*}highlight") is None:
                look = look._replace(paper=colour_of(attribute(setting, "fill")) or look.paper)
            case "highlight" if (colour := attribute(setting, "val")) != "none":
                look = look._replace(paper=_HIGHLIGHTS.get(colour))
    return look


def _lies_behind(shape: Element) -> bool:
    return shape.get("behindDoc") in ("1", "true") or "z-index:-" in shape.get("style", "")
