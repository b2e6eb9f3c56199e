"""The messages of a chain that speak of one claim, in order of authority, and what their own words propose."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from bot.readers.reclaim.chain import Message
from bot.readers.reclaim.labels import Filled
from bot.readers.reclaim.pointers import LABELLED, Pointer
from bot.readers.reclaim.prose.mentions import Mention
from bot.readers.reclaim.prose.passage import Passage
from bot.readers.reclaim.prose.roles import Weighed, weigh_roles
from bot.readers.reclaim.prose.shapes import find_mentions
from bot.rules.forms import Reclaim

_FIELDS = frozenset(vars(Reclaim()))
_LIGHTEST_PROPOSED = 2
_FURTHEST_BEHIND = 3


@dataclass
class Voice:
    """A message, with the form in it if it has one. `age` is its rank, and `around` dates a day with no year.

    One that `is_claimants` comes from the firm that claims: only there does "we" mean the requestor.
    """

    message: Message
    form: Filled | None = None
    around: date | None = None
    age: int = 0
    is_claimants: bool = True

    @cached_property
    def passage(self) -> Passage:
        return Passage(self.message.part)

    @cached_property
    def mentions(self) -> list[Mention]:
        return find_mentions(self.passage, self.message.sent_on or self.around)

    @cached_property
    def weighed(self) -> list[Weighed]:
        return list(weigh_roles(self.passage, self.mentions))

    @cached_property
    def written_on(self) -> date | None:
        """By the letter's dateline, or else the mail's header."""
        datelines = (mention.readings[0] for mention in self.mentions if "dateline" in mention.traits)
        return next((day for day in datelines if isinstance(day, date)), self.message.sent_on)

    @cached_property
    def taken_back(self) -> set[object]:
        """The values that the message gives only as the ones that it corrects."""
        former, current = set[object](), set[object]()
        for weighed in self.weighed:
            (former if weighed.clue == "former" else current).update(weighed.mention.readings)
        return former - current

    def point(self, field: str, span: tuple[int, int], value: object, rule: str, weight: int) -> Pointer:
        """Propose that those words of the message give that value."""
        return Pointer(
            field=field,
            words=" ".join(self.passage.text[slice(*span)].split()),
            evidence=self.passage.evidence(*span),
            proposer="prose",
            rule=rule,
            weight=min(weight, LABELLED),
            readings=(value,),
            age=self.age,
            start=span[0],
        )

    def point_at(self, weighed: Weighed, field: str) -> Pointer:
        """Propose a mention for a field, at the weight that its words give it."""
        mention = weighed.mention
        pointer = self.point(field, (mention.start, mention.end), None, weighed.clue, weighed.weights[field])
        return replace(pointer, readings=mention.readings, traits=mention.traits, currency=mention.currency)

    def by_their_roles(self) -> Iterator[Pointer]:
        """Each mention, for the fields that it fits about as well as anything."""
        for weighed in self.weighed:
            for field in _FIELDS.intersection(weighed.weights):
                if weighed.weights[field] >= _LIGHTEST_PROPOSED and weighed.behind(field) <= _FURTHEST_BEHIND:
                    pointer = self.point_at(weighed, field)
                    yield replace(pointer, weight=pointer.weight - weighed.behind(field))
