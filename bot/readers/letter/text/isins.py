"""ISINs in running text, where they may be spaced out or glued to their neighbours."""

import re

from bot.readers.cues import Hit, entry
from bot.rules.identifiers import ISIN_AS_A_WORD, is_isin

_DOMICILE = "|".join(entry("funds.domiciles"))
# One run of characters in ten passes the check digit by chance, hence the narrower shape.
_GLUED_OR_SPACED = re.compile(rf"(?=((?:{_DOMICILE}) ?[0-9](?: ?[A-Z0-9]){{8}} ?[0-9])(?![0-9]{{9}}))")
_USUAL_SHAPE = re.compile(rf"(?:{_DOMICILE})[0-9]")


def find_isins(text: str) -> list[Hit]:
    """A mistyped ISIN is found too, so that it keeps its place in a list and can be reported.

    >>> [hit.label for hit in find_isins("A-accLU00903251830.25% et FR 0092 495 235")]
    ['LU0090325183', 'FR0092495235']
    """
    found = {
        match.start(): Hit(match[0], *match.span())
        for match in ISIN_AS_A_WORD.finditer(text)
        if _USUAL_SHAPE.match(match[0]) or is_isin(match[0])
    }
    for match in _GLUED_OR_SPACED.finditer(text):
        if is_isin(isin := match[1].replace(" ", "")):
            found[match.start()] = Hit(isin, *match.span(1))
    return [found[start] for start in sorted(found)]
