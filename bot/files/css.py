"""The little of CSS that decides whether a mail's text shows. What is not understood is taken to show."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from bot.files.markup import Element
from bot.files.sight import Colour, Look

Declarations = dict[str, str]

_COMMENT = re.compile(r"/\*.*?(?:\*/|$)|<!--|-->|@(?:import|charset)[^;]*;", re.DOTALL)
_STEP = re.compile(r"[.#]?[\w-]+")
_SELECTOR = re.compile(r"[\w.#\s>-]+")
_LENGTH = re.compile(r"(\d*\.?\d+)(px|pt|r?em|%)?")
_POINTS_IN = {"px": 0.75, "pt": 1, "rem": 12, None: 0.75}
_SHARE_OF_THE_PARENT = {"em": 1, "%": 0.01}
_USUAL_POINTS = 12
_NO_BACKGROUND = frozenset({"none", "transparent", "inherit", "initial", "unset"})
_STRUCK_TAGS = frozenset({"del", "s", "strike"})
_ATTRIBUTES = {"color": "color", "text": "color", "bgcolor": "background", "background": "background-image"}
_IMPORTANT = "!important"


class _Rule(NamedTuple):
    """`steps` has, for each element from the outermost, the tag, classes and id that it must have."""

    rank: tuple[int, int, int, int]
    steps: list[frozenset[str]]
    declarations: Declarations


class StyleSheet:
    """The rules of a page's `style` elements, less those for print or for a telephone.

    `has_unknown_paint` is set if a rule that was left out gives a background.
    """

    def __init__(self, root: Element) -> None:
        self.has_unknown_paint = False
        self._rules: defaultdict[str, list[_Rule]] = defaultdict(list)
        sheets = (sheet for sheet in root.iter("style") if sheet.get("media", "all") in ("all", "screen"))
        for order, (selectors, body) in enumerate(_blocks("".join(sheet.text or "" for sheet in sheets))):
            for selector in selectors.lower().split(","):
                self._add(selector, body, order)

    def of(self, element: Element) -> Declarations:
        """What the element's attributes, the rules and its own style declare, each overriding the last."""
        declared = {name: value.lower() for key, name in _ATTRIBUTES.items() if (value := element.get(key))}
        names = _names(element) if self._rules else ()
        rules = (
            rule for name in names for rule in self._rules.get(name, ()) if _matches(rule.steps, element)
        )
        layers = [rule.declarations for rule in sorted(rules, key=lambda rule: rule.rank)]
        for layer in [*layers, _declarations(element.get("style", ""))]:
            for name, value in layer.items():
                if _IMPORTANT in value or _IMPORTANT not in declared.get(name, ""):
                    declared[name] = value
        return {name: value.removesuffix(_IMPORTANT).strip() for name, value in declared.items()}

    def _add(self, selector: str, body: str, order: int) -> None:
        steps = [frozenset(_STEP.findall(step)) for step in selector.replace(">", " ").split()]
        if steps and all(steps) and _SELECTOR.fullmatch(selector):
            rank = (selector.count("#"), selector.count("."), len(steps), order)
            self._rules[min(steps[-1])].append(_Rule(rank, steps, _declarations(body)))
        elif "background" in body:
            self.has_unknown_paint = True


def is_left_out(element: Element, declared: Declarations) -> bool:
    """Whether the element takes no room on the page, or shows nothing of what it holds."""
    is_flat = declared.get("overflow") == "hidden" and any(
        _is_nought(declared.get(side)) for side in ("height", "max-height", "width", "max-width")
    )
    return is_flat or declared.get("display", "none" if "hidden" in element.attrib else "") == "none"


def look_of(element: Element, declared: Declarations, around: Look) -> Look:
    """How the element's own text is set."""
    decoration = declared.get("text-decoration", "") + declared.get("text-decoration-line", "")
    look = around
    if element.tag in _STRUCK_TAGS or "line-through" in decoration:
        look = look._replace(is_struck=True)
    if visibility := declared.get("visibility"):
        look = look._replace(is_hidden=visibility in ("hidden", "collapse"))
    if _is_nought(declared.get("opacity")) or declared.get("color") == "transparent":
        look = look._replace(is_hidden=True)
    if declared.get("color", "inherit") != "inherit" or element.tag == "a":
        look = look._replace(ink=_colour(declared.get("color", "")))
    if (background := declared.get("background", "none")) not in _NO_BACKGROUND:
        look = look._replace(paper=_colour(background))
    if declared.get("background-image", "none") not in _NO_BACKGROUND:
        look = look._replace(paper=None)
    if "font-size" in declared or "font" in declared or "size" in element.attrib:
        look = look._replace(points=_points(declared.get("font-size", ""), around.points))
    return look


def _blocks(css: str) -> Iterator[tuple[str, str]]:
    """The selectors and the body of each outermost block."""
    css = _COMMENT.sub("", css)
    depth = start = opening = 0
    for brace in re.finditer("[{}]", css):
        if brace[0] == "{":
            opening = opening if depth else brace.start()
            depth += 1
        elif not (depth := max(depth - 1, 0)):
            yield css[start:opening], css[opening + 1 : brace.start()]
            start = brace.end()


def _declarations(body: str) -> Declarations:
    pairs = (declaration.partition(":") for declaration in body.lower().split(";"))
    return {
        name.strip().replace("background-color", "background"): value.strip()
        for name, _, value in pairs
        if value
    }


def _names(element: Element) -> set[str]:
    classes = (f".{name}" for name in element.get("class", "").lower().split())
    return {str(element.tag), f"#{element.get('id', '').lower()}", *classes}


def _matches(steps: list[frozenset[str]], element: Element) -> bool:
    ancestors = map(_names, element.iterancestors())
    return steps[-1] <= _names(element) and all(
        any(step <= names for names in ancestors) for step in reversed(steps[:-1])
    )


def _is_nought(value: str | None) -> bool:
    return bool(value and (length := _LENGTH.fullmatch(value)) and not float(length[1]))


def _points(size: str, of_parent: float | None) -> float | None:
    if not (length := _LENGTH.fullmatch(size)):
        return None
    if length[2] in _SHARE_OF_THE_PARENT:
        return float(length[1]) * _SHARE_OF_THE_PARENT[length[2]] * (of_parent or _USUAL_POINTS)
    return float(length[1]) * _POINTS_IN[length[2]]


def _colour(value: str) -> Colour | None:
    from PIL.ImageColor import getrgb

    with suppress(ValueError):
        red, green, blue, *opacity = getrgb(value)
        return None if opacity else (red, green, blue)
    return None
