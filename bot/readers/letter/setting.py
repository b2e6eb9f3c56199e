"""The words around a date, and the topic that they give it.

The topic comes from what leads to the date: a label ("record date"), or a verb such as "will take place"
and that verb's subject. Failing those, it comes from what follows.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from bot.readers.cues import Cues, Hit, Lexicon
from bot.readers.dates import WrittenDate
from bot.readers.letter.labels import Dated
from bot.readers.letter.mentions import Kind, Mention, may_be_a_fund
from bot.readers.letter.passage import Passage, blank
from bot.readers.letter.topics import NEED_A_SUBJECT, TOPICS, topic_of

_RELATIVE = Cues("dates.relative_pronoun")
_DEADLINE = Cues("dates.deadline")
_RANGE_END = Cues("dates.range_end")
_SAME_DATE = Cues("dates.same_date")
_INFINITIVE = Cues("dates.infinitive")
_VERBS = Cues("layout.verbs")
_DATED_VALUES = Cues("dates.dated_values")
_ARTICLE = Cues("dates.before_dated_values")
_BARE_LABEL = Cues("dates.bare_label")
_LINK_VERBS = Lexicon("links.verb")
_DEED = Cues("dates.deed")
_UNTIL_THEN = Cues("dates.until_then")
_THEREAFTER = Cues("dates.thereafter")

_PURPOSE = re.compile(r"(?: inclus)? (?:pour|to|for) [a-z ]+(?=,? (?:et|and|puis|then|mais|but) )")
_LABEL_BEHIND = re.compile(r"(.{0,20}?)(?:: | {3})([^:]+?)[ .;]*")
_END_OF_ASIDE = re.compile(r"[^,)]{0,40}[,)]+ (?:le|on)(?: \w+(?:di|day))? ")

_OPENING_WORDS = 5


@dataclass(frozen=True)
class Setting:
    """Folded words: `lead` and `trail` stop at the neighbouring dates, and `earlier` precedes `lead`.

    `thereafter` is what the letter says will hold "after that date", and `until_then` before it.
    """

    earlier: str
    lead: str
    trail: str
    thereafter: str
    is_last: bool
    until_then: str

    @cached_property
    def lead_topics(self) -> list[Hit]:
        return TOPICS.scan(self.lead)

    @property
    def ends_a_range(self) -> bool:
        return _RANGE_END.fills(self.lead)

    @property
    def is_deadline(self) -> bool:
        return self.ends_a_range or _DEADLINE.in_(self.lead)

    @property
    def is_of_another_deed(self) -> bool:
        """Whether a verb in the past, whichever it is, leads to the date: "nous avons écrit le"."""
        return _DEED.closes(self.lead) and self.topic in (None, "event")

    @property
    def follows_an_unknown_verb(self) -> bool:
        """For "the merger will be notified on": the event is named, but something else is dated."""
        named = [hit.end for hit in self.lead_topics]
        return bool(named) and _VERBS.in_(self.lead[named[-1] :])

    @cached_property
    def topic(self) -> str | None:
        if _DATED_VALUES.opens(self.trail) and _ARTICLE.closes(self.lead):
            return "nav_date"
        if topic := topic_of(self.lead, self.earlier):
            # Orders may be "sent" or "filed" until a date: the verb is no act of its own.
            are_orders_due = topic == "act" and _DEADLINE.closes(self.lead)
            return "orders" if are_orders_due and "orders" in TOPICS.labels(self.lead) else topic
        if self.earlier:
            inherited = topic_of(self.earlier)
            if inherited in ("act", "other") and (resumed := self._topic_before_the_aside()):
                return resumed
            if self.is_deadline or not self.lead.strip(" ,").count(" "):
                return "orders" if inherited == "orders" and self.is_deadline else "other"
        if _DEED.closes(self.lead):
            return "act"
        if _LINK_VERBS.scan(self.lead):
            return "event"
        opens_its_sentence = not self.earlier and len(self.lead.split()) <= _OPENING_WORDS
        return self._topic_after() if self.is_last or opens_its_sentence else None

    def _topic_before_the_aside(self) -> str | None:
        """For "will be merged, under the law of 17 December 2010, on 3 May"."""
        if not _END_OF_ASIDE.fullmatch(self.lead):
            return None
        opening = self.earlier.rfind("(" if ")" in self.lead else ",")
        topic = topic_of(self.earlier[: max(opening, 0)])
        return topic if topic in ("effect", "event_verb") else None

    def _topic_after(self) -> str | None:
        """For "On 3 May, the fund will be merged". An infinitive shows a decision: "on 3 May to merge"."""
        if _INFINITIVE.opens(self.trail):
            return "act"
        hits = TOPICS.scan(self.trail)
        verb = next((hit for hit in hits if hit.label in ("happens", "event_verb", "act")), None)
        if verb and verb.label == "happens" and len(hits) > 1 and not self.trail[: verb.start].strip(" ,"):
            return topic_of(f"{self.trail[hits[1].start : hits[1].end]} {self.trail[: verb.end]}")
        if verb and hits[0].label != "orders":
            return topic_of(self.trail[: verb.end])
        return next((hit.label for hit in hits if hit.label not in NEED_A_SUBJECT), None)


def settings(dated: Dated, said: list[Mention]) -> Iterator[tuple[WrittenDate, Setting]]:
    passage = dated.passage
    words, dates = blank(passage.folded, [one for one in said if _names_a_fund(one)]), passage.dates
    # "Horizon 31 décembre 2026" is a fund.
    name_ends = {one.end for one in said if _names_a_fund(one) and may_be_a_fund(one)}
    for index, written in enumerate(dates):
        if written.start < passage.own or (passage.is_prose and written.start - 1 in name_ends):
            continue
        start = dates[index - 1].end if index else 0
        is_last = index + 1 == len(dates)
        trail = words[written.end : len(words) if is_last else dates[index + 1].start]
        behind = _label_behind(passage, words[: written.start], trail)
        cut = next((match.start() for match in _THEREAFTER.find(trail)), len(trail))
        if is_last and (_THEREAFTER.in_(dated.sequel) or _SAME_DATE.in_(dated.sequel)):
            trail = f"{trail} {dated.sequel}"
        until_then = next(
            (one for one in (trail, dated.sequel if is_last else "") if _UNTIL_THEN.in_(one)), ""
        )
        start += _purpose_length(words[start : written.start]) if index else 0
        earlier, lead = words[:start], words[start : written.start]
        if not is_last and (length := _purpose_length(trail)):
            lead, trail, cut = f"{trail[:length]} {lead}", "", 0
        if dated.labels:
            earlier, lead = "", f"{dated.labels[index]} {lead}"
        elif behind:
            lead, trail, cut = f"{behind[2]}: ", behind[1], len(behind[1])
        elif _is_a_label(passage, lead, trail):
            lead = f"{lead.rstrip()}: "
        elif dated.question and not index and _is_bare_answer(lead, trail[:cut]):
            lead = f"{dated.question} {lead}"
        yield written, Setting(earlier, lead, trail[:cut], trail[cut:], is_last, until_then)


def _purpose_length(gap: str) -> int:
    """In "until 3 May to redeem, and until 7 May to subscribe", a date's purpose follows it."""
    purpose = _PURPOSE.match(gap)
    return purpose.end() if purpose else 0


def _is_a_label(passage: Passage, lead: str, trail: str) -> bool:
    """For "Effet 18/06/2027", a line of a timetable with no colon."""
    is_alone = len(passage.dates) == 1 and not passage.is_prose and not trail.strip(" .")
    return is_alone and _BARE_LABEL.fills(lead)


def _label_behind(passage: Passage, lead: str, trail: str) -> re.Match[str] | None:
    """For "18 June 2027, 2 p.m.: last orders", a line of a timetable that puts its date first."""
    is_first = len(passage.dates) == 1 and not passage.is_prose and not lead.strip()
    label = _LABEL_BEHIND.fullmatch(trail) if is_first else None
    # A dash also stands between a letter's own date and its title.
    names_a_step = label and any(one.endswith("_date") or one == "orders" for one in TOPICS.labels(label[2]))
    return label if names_a_step or ": " in trail else None


def _is_bare_answer(lead: str, trail: str) -> bool:
    """Whether only the question above says what the date is for."""
    main_clause = trail[: next((match.start() for match in _RELATIVE.find(trail)), len(trail))]
    is_explained_after = TOPICS.scan(main_clause) and _VERBS.in_(main_clause)
    return not (TOPICS.scan(lead) or _DEED.closes(lead) or is_explained_after)


def _names_a_fund(mention: Mention) -> bool:
    """The words of "Europe Dividend" announce no dividend. "Record Date" only looks like a name."""
    if mention.kind is Kind.ROLE:
        return mention.passage.is_prose
    is_a_label = any(label.endswith("_date") for label in TOPICS.labels(mention.key))
    return mention.kind is Kind.NAME and bool(mention.side) and mention.passage.is_prose and not is_a_label
