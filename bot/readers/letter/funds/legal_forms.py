"""Where an FCP merges with a SICAV, the legal form alone says which of the two is meant."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from bot.readers.cues import Hit, Lexicon
from bot.readers.letter.funds.mentions import Kind, Mention, Side
from bot.readers.letter.text.passage import Passage

_FORMS = Lexicon("funds.legal_form")
_LABEL_REACH = len(" (code ISIN : ")


def named_by_their_form(mentions: Mapping[Passage, list[Mention]]) -> list[Mention]:
    """A mention for each "le FCP" or "la SICAV" that no name follows."""
    sides: dict[str, set[Side]] = defaultdict(set)
    bare = []
    for passage, form, fund in _forms(mentions):
        if fund is None:
            bare.append((passage, form))
        elif fund.side:
            sides[form.label].add(fund.side)
    if sorted(map(sorted, sides.values())) != [[Side.NEW], [Side.OLD]]:
        return []
    return [
        Mention(Kind.NAME, form.label, passage, form.start, form.end, min(sides[form.label]))
        for passage, form in bare
    ]


def _forms(mentions: Mapping[Passage, list[Mention]]) -> Iterator[tuple[Passage, Hit, Mention | None]]:
    for passage, said in mentions.items():
        for form in _FORMS.scan(passage.folded):
            near = (one for one in said if one.end > form.start and one.start <= form.end + _LABEL_REACH)
            yield passage, form, next((one for one in near if _is_named(form, one)), None)


def _is_named(form: Hit, fund: Mention) -> bool:
    return fund.kind is Kind.ISIN or fund.start <= form.end + 1
