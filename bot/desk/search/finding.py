"""Answering a search."""

import re
from collections.abc import Sequence
from typing import TypedDict

from sqlalchemy import func, select

from bot.desk.summary import SummaryView, summary_view
from bot.desk.unit_of_work import UnitOfWork
from bot.desk.views.mail import MailSummary, mail_summaries
from bot.errors import Refused
from bot.store import full_text
from bot.store.tables import Case, CaseTerms, MailTerms, MailText, Unindexed
from bot.store.terms import Spellings, folded, readings_of

_MOST_WORDS = 40
_SCANNED_FOR_AN_EXCERPT = 30_000
_BEFORE, _EXCERPT = 40, 140


class MailHit(MailSummary):
    """A message that was found, with the words around the match."""

    excerpt: str | None


class SearchResult(TypedDict):
    """What a search found, and whether there are `more` cases or mail."""

    cases: list[SummaryView]
    mail: list[MailHit]
    more: dict[str, bool]
    loose: bool
    unindexed: int


def search(work: UnitOfWork, query: str, limit: int) -> SearchResult:
    """The latest cases and messages that hold all the words.

    If nothing holds them as they are written, it is `loose`: the pieces of a reference or a figure are looked for
    apart. `unindexed` counts what cannot be found yet.
    """
    readings = readings_of(query)
    if not readings:
        raise Refused("nothing-to-search", text=query)
    if len(readings[0]) > _MOST_WORDS:
        raise Refused("too-many-words", most=_MOST_WORDS)
    connection = work.session.connection()
    for wanted in readings:
        case_ids = full_text.latest(connection, CaseTerms, wanted, limit + 1)
        message_ids = full_text.latest(connection, MailTerms, wanted, limit + 1)
        if case_ids or message_ids:
            break
    cases = work.session.scalars(select(Case).where(Case.id.in_(case_ids[:limit])).order_by(Case.id.desc()))
    shown = message_ids[:limit]
    excerpts = _excerpts(work, shown, wanted)
    return {
        "cases": [summary_view(case) for case in cases],
        "mail": [
            {**mail, "excerpt": excerpts.get(number)}
            for number, mail in zip(shown, mail_summaries(work, shown), strict=True)
        ],
        "more": {"cases": len(case_ids) > limit, "mail": len(message_ids) > limit},
        "loose": bool(case_ids or message_ids) and wanted is not readings[0],
        "unindexed": work.count(select(Unindexed.number)),
    }


def _excerpts(
    work: UnitOfWork, message_ids: Sequence[int], wanted: Sequence[Spellings]
) -> dict[int, str | None]:
    """The words around the longest term that can be seen as it is, but for spaces and marks."""
    terms = sorted((term for spellings in wanted for term in spellings), key=len, reverse=True)
    patterns = [_loosely(term) for term in terms]
    starts = select(MailText.message_id, func.substr(MailText.text, 1, _SCANNED_FOR_AN_EXCERPT))
    rows = work.session.execute(starts.where(MailText.message_id.in_(message_ids)))
    return {number: _excerpt(text, patterns) for number, text in rows}


def _loosely(term: str) -> re.Pattern[str]:
    between = "" if term.rstrip("*").isalpha() else "[ .,'/_@+-]?"
    return re.compile(r"(?<![^\W_])" + between.join(filter(str.isalnum, term)))


def _excerpt(text: str, patterns: Sequence[re.Pattern[str]]) -> str | None:
    plain_text = folded(text)
    match = next(filter(None, (pattern.search(plain_text) for pattern in patterns)), None)
    if match is None:
        return None
    # Folding keeps the lines, and nearly the columns.
    line = text.split("\n")[plain_text.count("\n", 0, match.start())]
    column = match.start() - plain_text.rfind("\n", 0, match.start()) - 1
    start = line.rfind(" ", 0, max(0, column - _BEFORE)) + 1
    start = start if column - start < _EXCERPT / 2 else column
    words = " ".join(line[start : start + _EXCERPT].split())
    return f"{'…' if start else ''}{words}{'…' if line[start + _EXCERPT :] else ''}"
