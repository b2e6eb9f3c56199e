"""What the words before a date speak of: a label, or a verb and that verb's subject."""

from bot.readers.cues import Cues, Hit, Lexicon

TOPICS = Lexicon("dates.topic")
_PREPOSITION = Cues("dates.preposition")
_STANDS_FOR_THE_EVENT = Cues("dates.stands_for_the_event")
_COORDINATION = Cues("dates.coordination")
NEED_A_SUBJECT = ("happens", "planned", "onset")
_NO_SUBJECTS = (*NEED_A_SUBJECT, "act", "computed")
_RELATIVE = Cues("dates.relative_pronoun")


def topic_of(lead: str, earlier: str = "") -> str | None:
    """The last topic named. The event's mere name yields to any other: "approved the merger on"."""
    hits = [hit for hit in TOPICS.scan(lead) if not _is_a_remark(hit, lead)]
    telling = [hit for hit in hits if hit.label != "event"] or hits
    if not telling:
        return None
    last = telling[-1]
    if label := _label_shared_with(last, telling, lead):
        return label
    if last.label == "computed":
        return "nav_computed" if any(hit.label == "nav_date" for hit in hits) else "act"
    if last.label not in NEED_A_SUBJECT:
        return last.label
    nearest = last.label == "planned" or _RELATIVE.closes(lead[: last.start])
    subject = _subject(lead[: last.start], nearest) or _subject(earlier, nearest)
    if _COORDINATION.closes(lead[: last.start]):
        subject = _first_subject(earlier + lead[: last.start]) or subject
    if subject in ("event", "event_verb"):
        return "effect" if last.label == "happens" else "event_verb"
    if subject is None and last.label == "happens":
        return (
            "effect" if _STANDS_FOR_THE_EVENT.in_(earlier + lead[: last.start] or "it") else "unnamed_effect"
        )
    return subject or ("event" if last.label == "planned" else None)


def _is_a_remark(hit: Hit, lead: str) -> bool:
    """What a closed bracket says in passing has no bearing on a date beyond it."""
    is_in_brackets = lead.rfind("(", 0, hit.start) > lead.rfind(")", 0, hit.start) and ")" in lead[hit.end :]
    return hit.label in ("act", "other") and is_in_brackets


def _label_shared_with(last: Hit, hits: list[Hit], lead: str) -> str | None:
    """In "Effective date and first listing", the date is the first's as much as the second's."""
    if last.label not in ("act", "other", "proceeds") or not lead.rstrip().endswith(":"):
        return None
    labels = (hit for hit in hits if hit.label.endswith("_date"))
    return next((hit.label for hit in labels if _COORDINATION.in_(lead[hit.end : last.start])), None)


def _first_subject(words: str) -> str | None:
    """A second verb shares the first one's: "the merger uses the values of 3 May and takes effect"."""
    return next((hit.label for hit in TOPICS.scan(words) if hit.label not in _NO_SUBJECTS), None)


def _subject(words: str, nearest: bool) -> str | None:
    """The last noun that no preposition governs. A participle or "which" takes the nearest instead."""
    nouns = [hit for hit in TOPICS.scan(words) if hit.label not in _NO_SUBJECTS]
    free = [hit for hit in nouns if nearest or not _PREPOSITION.closes(words[: hit.start])]
    return free[-1].label if free else next((hit.label for hit in nouns if hit.label != "other"), None)
