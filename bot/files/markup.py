"""The XML inside Office documents, read by local name, with entities and the network off."""

from collections.abc import Iterator
from io import BytesIO

from lxml import etree

from bot.files.faults import damaged_on

Element = etree._Element


def parse_xml(data: bytes) -> Element:
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    with damaged_on(etree.XMLSyntaxError, detail="XML"):
        return etree.fromstring(data, parser)


def stream_xml(data: bytes, *names: str, lenient: bool = False) -> Iterator[Element]:
    """The elements of these names, each dropped once it is read, so that the tree stays small."""
    tags = [f"{{*}}{name}" for name in names]
    with damaged_on(etree.XMLSyntaxError, detail="XML"):
        for _, element in etree.iterparse(
            BytesIO(data), tag=tags, resolve_entities=False, no_network=True, recover=lenient
        ):
            yield element
            element.clear()


def name_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def attribute(element: Element | None, name: str, default: str = "") -> str:
    for key, value in () if element is None else element.items():
        if str(key).rpartition("}")[2] == name:
            return str(value)
    return default


def count_in(text: str | None, default: int = 1) -> int:
    """
    >>> count_in("3"), count_in("-3"), count_in(None)
    (3, 1, 1)
    """
    return int(text[:18]) if text and text.isdecimal() else default


def is_on(switch: Element | None) -> bool:
    """Office writes a setting that is on as an element, unless its value says otherwise."""
    return switch is not None and attribute(switch, "val") not in ("0", "false", "off")
