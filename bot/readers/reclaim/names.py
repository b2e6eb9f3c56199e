"""What the name of a firm looks like, and what tells one firm from another."""

import re
from collections.abc import Iterator

from bot.readers.cues import Cues, fold

_LEGAL_FORM, _FIRM, _TEAM, _NEVER = (
    Cues(f"claims.names.{key}") for key in ("legal_form", "firm", "team", "never")
)
_CITIES = Cues("claims.names.cities")
_BIC = re.compile(r"\b[A-Z]{6}[A-Z0-9]{2}XXX\b|\b[A-Z]{6}(?:\d\w|\w\d)\w{0,3}\b")
_SMALL_WORDS = {
    "de",
    "du",
    "des",
    "d",
    "l",
    "la",
    "le",
    "les",
    "et",
    "of",
    "and",
    "the",
    "van",
    "della",
    "delle",
    "dei",
    "do",
    "da",
    "dos",
    "y",
    "e",
    "und",
    "für",
    "voor",
    "aux",
    "au",
    "der",
    "di",
    "del",
    "en",
}
_DANGLING = re.compile(
    r"^(?:(?:d[eu]s?|de la|la|le|les|et|and|of|the|for|pour|&)\s+|[ld]['’]|\W)+"
    r"|(?:\s+(?:d[eu]s?|la|le|les|et|and|of|the|&)|[^\w.)])+$",
    re.IGNORECASE,
)
_PARTING = re.compile(
    r"\s[-–—/]+\s|[|·•\t:;()<>\"]|,(?! ?(?:[A-Z]\.){2}| ?(?:Ltd|Inc|LLC)\b)|(?<=[a-z]{4})\.\s"
)
_MOST_WORDS = 8


def telling_words(name: str) -> list[str]:
    """The words that other firms' names do not have.

    >>> telling_words("Service OST, Banque des Cévennes S.A.")
    ['cevennes']
    """
    folded = fold(name)
    for cues in (_TEAM, _FIRM, _LEGAL_FORM):
        folded = _blanked(folded, cues)
    return [word for word in re.findall(r"[a-z]{3,}", folded) if word not in _SMALL_WORDS]


def sounds_like_a_firm(name: str) -> bool:
    """Whether it has a word of the trade, or a legal form."""
    return _FIRM.in_(fold(name)) or has_legal_form(name)


def has_legal_form(name: str) -> bool:
    """Whether it ends as "S.A." or "plc" do."""
    return _LEGAL_FORM.closes(fold(name))


def names_in(line: str) -> Iterator[str]:
    """The names that stand by themselves in a line of a signature or a letterhead, less any team's.

    >>> list(names_in("Claims team | Zuiderzee Bank N.V. | 14 Ferry Wharf")), list(names_in("OST Valmont Titres"))
    (['Zuiderzee Bank N.V.'], ['Valmont Titres'])
    """
    for piece in _PARTING.split(_BIC.sub("|", line)):
        edges = [0, *(edge for team in _teams(fold(piece)) for edge in team), len(piece)]
        for start, end in zip(edges[::2], edges[1::2], strict=True):
            name = _DANGLING.sub("", piece[start:end].strip())
            name = name if re.search(r"\b\w\.\w\.$", name) else name.rstrip(".")
            name = _without_city(name)
            if _is_name(name):
                yield " ".join(name.split())


def _teams(folded: str) -> Iterator[tuple[int, int]]:
    """Where a line names a team. In "Harrow Fixed Income Ltd", "Income" names none."""
    firm_words = _FIRM.spans(folded)
    for team in _TEAM.find(folded):
        is_inside = any(word.start < team.start() < word.end for word in firm_words)
        if not is_inside and not _LEGAL_FORM.fills(folded[team.end() :]):
            yield team.span()


def _without_city(name: str) -> str:
    rest, _, last = name.rpartition(" ")
    is_apart = (
        name.isupper() and _CITIES.fills(fold(last)) and sounds_like_a_firm(rest) and telling_words(rest)
    )
    return rest if is_apart and fold(rest).split()[-1] not in _SMALL_WORDS else name


def _is_name(text: str) -> bool:
    words = re.findall(r"[^\s'’]+", text)
    is_capitalised = all(
        word[0].isupper() or word == "&" or word in _SMALL_WORDS or _LEGAL_FORM.fills(word) for word in words
    )
    return (
        0 < len(words) <= _MOST_WORDS
        and is_capitalised
        and not re.search(r"[\d@%=]", text)
        and not _NEVER.in_(fold(text))
        and bool(telling_words(text))
    )


def _blanked(folded: str, cues: Cues) -> str:
    for match in list(cues.find(folded)):
        folded = folded[: match.start()] + " " * len(match[0]) + folded[match.end() :]
    return folded
