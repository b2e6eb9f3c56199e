"""A notice put together from the readings of its event, dates and legs."""

import re
from itertools import pairwise

from bot.files.content import Part
from bot.readers.document import Document, Kind
from bot.readers.letter.announcement import has_two_funds, is_announcement, is_thin, links_two_names
from bot.readers.letter.cast import Cast
from bot.readers.letter.changes import Changes, changes_in
from bot.readers.letter.doubts import doubtful_isins, doubtful_status, doubtful_type
from bot.readers.letter.event import (
    EventType,
    events_named,
    is_only_recalled,
    likeliest_types,
    types_told,
    without_history,
)
from bot.readers.letter.fund_name import fund_name
from bot.readers.letter.layout import passages_of
from bot.readers.letter.legs import read_legs
from bot.readers.letter.pairing import Pair, pairs_in
from bot.readers.letter.passage import Passage
from bot.readers.letter.sentences import LONGEST_PASSAGE
from bot.readers.letter.timetable import read_timetable
from bot.readers.letter.weighing import Candidate, Record
from bot.rules.findings import warning
from bot.rules.forms import Notice, Status

_COAF = re.compile(r"\bCOAF\b[^:\d]{0,30}?[ :)]+((?=[A-Z]*\d)[A-Z0-9]{8,35})\b")


def notice_in(part: Part, subject: str) -> Document | None:
    body = without_history(passages_of(part))
    title = Passage(" ".join(subject.split())[:LONGEST_PASSAGE], "subject")
    document = _read(part.name, body)
    if title.text and _lacks_what_the_title_says(document, title, body):
        return _read(part.name, [title, *body]) or document
    return document


def _lacks_what_the_title_says(document: Document | None, title: Passage, body: list[Passage]) -> bool:
    """A subject is shared by every attachment and every reply, so it only completes a part."""
    if document is None:
        return any(passage.dates for passage in body) and bool(title.isins or any(one.isins for one in body))
    changes = changes_in([title])
    lacks_isins = bool(title.isins) and not any(passage.isins for passage in body)
    return lacks_isins or bool(changes.cancellation or changes.postponement)


def _read(name: str, passages: list[Passage]) -> Document | None:
    named = events_named(passages)
    if not named:
        return None
    cast = Cast(passages)
    kind, *rival_kinds = likeliest_types(named, has_two_funds(cast) or links_two_names(cast))
    if kind.is_split and is_only_recalled(named[kind], passages):
        return None
    record = Record()
    changes = changes_in(passages)
    pairs = pairs_in(cast, kind)
    announcing = {
        *filter(types_told, named[kind]),
        *(link.old[0].passage for link in cast.links if link.old and link.new),
    }
    timetable = read_timetable(cast, announcing, kind, changes, record)
    legs, currency = read_legs(cast, pairs, kind, timetable.get("payment_date"), record)
    notice = Notice(
        event_type=record.settle(
            "event_type", [Candidate(one.value, 1, named[one][0]) for one in (kind, *rival_kinds)]
        ),
        status=Status.CANCELLED if changes.cancellation else Status.ACTIVE,
        coaf=record.settle("coaf", _coafs(passages)),
        security_name=record.settle("security_name", fund_name(cast, pairs, kind)),
        currency=currency,
        legs=legs,
        **timetable,
    )
    if change := changes.cancellation or changes.postponement or changes.hint or changes.recall:
        record.evidence["status"] = change.evidence
    if not is_announcement(notice, named[kind], changes, cast, record):
        return None
    if len(named) > 1:
        record.caution(*doubtful_type(named, kind, cast))
    _note_doubts(notice, kind, changes, cast, pairs, record)
    return Document(Kind.NOTICE, name, notice, record.evidence, record.findings)


def _note_doubts(
    notice: Notice, kind: EventType, changes: Changes, cast: Cast, pairs: list[Pair], record: Record
) -> None:
    reports_outcome = any(leg.indicative is False for leg in notice.legs)
    is_changed = changes.cancellation or changes.postponement
    record.caution(*doubtful_status(changes, cast, reports_outcome=reports_outcome))
    record.caution(*doubtful_isins(cast, pairs, kind))
    if not pairs and (unplaced := sorted({isin.key for isin in cast.isins})):
        record.findings.append(warning("unplaced-isins", field="legs", isins=unplaced[:10]))
    if not is_changed and is_thin(notice, cast):
        record.findings.append(warning("thin-notice", field="kind"))


def _coafs(passages: list[Passage]) -> list[Candidate[str]]:
    """The reference may stand on the line below its label."""
    return [
        Candidate(coaf, 1, passage)
        for above, passage in pairwise([Passage("", ""), *passages])
        for coaf in _COAF.findall(f"{above.text[-40:]} {passage.text}")
    ]
