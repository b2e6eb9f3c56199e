"""The sides that position gives, in lists and in tables that have lost their grid."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from bot.readers.letter.funds.clauses import is_defined_term
from bot.readers.letter.funds.links import Link
from bot.readers.letter.funds.mentions import Kind, Mention, Side, may_be_a_fund
from bot.readers.letter.text.passage import Passage

Row = tuple[list[Mention], list[Mention]]
SideOf = Callable[[str], Side | None]


@dataclass
class Listing:
    """The lines below one heading ("Merging fund:"), or below two that head a column each."""

    sides: list[Side] = field(default_factory=list)
    lines: list[Passage] = field(default_factory=list)
    isins: list[Mention] = field(default_factory=list)
    names: list[Mention] = field(default_factory=list)


def listings(mentions: Mapping[Passage, list[Mention]], side_of: SideOf) -> list[Listing]:
    named_columns = _named_columns(mentions, side_of)
    found = [Listing()]
    follows_a_heading = False
    for passage, said in mentions.items():
        own = [one for one in said if not one.is_in_heading]
        roles = [one for one in own if one.side]
        sides = list(dict.fromkeys(one.side for one in roles if one.side and not is_defined_term(one)))
        if passage in named_columns:
            roles, sides = own, [named_columns[passage]]
        current = found[-1]
        has_both_columns = len(current.sides) > 1 and not follows_a_heading
        is_complete = bool(current.isins) or has_both_columns or ":" in passage.text
        follows_a_heading = bool(sides) and not passage.is_prose
        if passage.is_prose or (roles and (is_complete or not sides)) or _labels_another_fund(current, own):
            found.append(current := Listing())
        if passage.introduces:
            current.sides += [side for side in sides if side not in current.sides]
        if not passage.is_prose:
            current.lines.append(passage)
            current.isins += (one for one in own if one.kind is Kind.ISIN)
            current.names += (one for one in own if one.kind is Kind.NAME)
    _shift_trailing_roles(found)
    return [listing for listing in found if listing.sides]


def _shift_trailing_roles(found: list[Listing]) -> None:
    """A table whose last column is the role puts each one below its ISIN, and none below the last role."""
    for sided, run in groupby(range(len(found)), key=lambda index: len(found[index].sides) == 1):
        indexes = list(run)
        rows = found[indexes[0] - 1 : indexes[-1] + 1] if sided and indexes[0] and len(indexes) > 1 else []
        if rows and not (rows[0].sides or rows[-1].isins) and all(len(row.isins) == 1 for row in rows[:-1]):
            for row, below in pairwise(rows):
                row.sides, row.names = below.sides, row.names[-1:]
            rows[-1].sides = []


def _labels_another_fund(listing: Listing, line: list[Mention]) -> bool:
    """Below "Absorbed: Nordic, ISIN", a line with another label and another name does not add to the list."""
    if len(listing.lines) != 1 or not listing.isins or ":" not in listing.lines[0].text:
        return False
    is_a_class = any(one.kind is Kind.CLASS for one in line)
    labelled = (one for one in line if may_be_a_fund(one) and one.passage.text[: one.start].endswith(": "))
    return not is_a_class and any(labelled)


def _named_columns(mentions: Mapping[Passage, list[Mention]], side_of: SideOf) -> dict[Passage, Side]:
    """The two funds' names, alone on successive lines that no role heads, head a column each."""
    columns: dict[Passage, Side] = {}
    has_roles = False
    for (above, said), (below, next_said) in pairwise(mentions.items()):
        has_roles = not above.is_prose and (has_roles or any(one.side for one in said))
        names = [one for one in said + next_said if one.kind is Kind.NAME and one.text == one.passage.text]
        sides = [side for name in names if (side := side_of(name.key))]
        if set(sides) == set(Side) and not has_roles:
            columns.update(zip((above, below), sides, strict=True))
    return columns


def column_links(
    listing: Listing, classes: Mapping[Mention, str], owners: Mapping[Mention, Mention], weight: int
) -> Iterator[Link]:
    """The ISINs below two headings, whether the file gives them row by row or column by column."""
    isins = listing.isins
    is_old_first = listing.sides[0] is Side.OLD
    funds = [owners[isin].key if isin in owners else None for isin in isins]
    lines = [list(line) for _, line in groupby(isins, key=lambda isin: isin.passage)]
    cut = _end_of_first_column([classes.get(isin) for isin in isins], funds)
    rows: list[Row] = []
    are_kept = [one.key for one in isins[::2]] == [one.key for one in isins[1::2]]
    if cut and len(lines) == len(isins) and not are_kept:
        rows = [(isins[:cut], isins[cut:])]
    elif len(lines) > 1 and max(map(len, lines)) > 1:
        rows = [(line[:-1], line[-1:]) if is_old_first else (line[:1], line[1:]) for line in lines]
        rows = [(left + right, []) if is_old_first and not left else (left, right) for left, right in rows]
    elif len(isins) % 2 == 0:
        rows = [([first], [second]) for first, second in zip(isins[::2], isins[1::2], strict=True)]
    return (Link(left, right, weight) if is_old_first else Link(right, left, weight) for left, right in rows)


def _end_of_first_column(classes: list[str | None], funds: list[str | None]) -> int | None:
    """A column ends where a second fund takes over for good, or where the list of classes starts again."""
    runs = [len(list(run)) for _, run in groupby(funds)]
    if len(runs) == 2:
        return runs[0]
    half = len(classes) // 2
    return half if half > 1 and classes[:half] == classes[half:] and len(set(classes)) == half else None
