"""What replaces each trade, given the rest of the books and what the event's case has already exported."""

from collections import ChainMap
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from bot.desk import history
from bot.desk.books.trades import finished_legs, key_of, shared_matching_keys, trades_on, twins_of
from bot.desk.unit_of_work import UnitOfWork
from bot.errors import Refused
from bot.rules.books import Trade, TradeStatus
from bot.rules.eligibility import Decision, Verdict
from bot.rules.event import Event
from bot.rules.findings import Finding, warning
from bot.rules.instructions import Drafted
from bot.rules.joining import isins
from bot.rules.replacement import Replacement, is_a_leg_of, replace_trade
from bot.store.tables import Case

# By the trade's reference and then the leg's, the terms on which each leg was exported.
ExportedLegs = dict[str, dict[str, str]]


def replacements(work: UnitOfWork, case: Case, event: Event) -> Iterator[Replacement]:
    """Decide what becomes of each trade on the event's securities."""
    old_isins = isins(event.notice)
    shared, exported = shared_matching_keys(work, old_isins), exported_by(case)
    finished = finished_legs(work, _new_isins(event))
    for trade in trades_on(work, old_isins):
        twins = twins_of(work, trade) if key_of(trade.matching_reference) in shared else []
        yield _followed_up(_among(twins, trade, event), exported.get(trade.reference, {}), finished)


def replacement_of(work: UnitOfWork, case: Case, event: Event, trade: Trade) -> Replacement:
    """Decide what becomes of one trade."""
    replacement = _among(twins_of(work, trade), trade, event)
    exported = exported_by(case).get(trade.reference, {})
    finished = finished_legs(work, _new_isins(event)) if replacement.instructions or exported else {}
    return _followed_up(replacement, exported, finished)


def exported_by(case: Case) -> Mapping[str, dict[str, str]]:
    """Give the terms on which the event's case last exported each leg, by trade."""
    return ChainMap(*(export.legs for export in reversed(history.Exported.all_in(case))))


def not_yet_recorded(case: Case, written: Iterable[tuple[Trade, Drafted]]) -> ExportedLegs:
    """Select the trades with a leg that is new or has changed, each with all that was ever exported for it."""
    before, news = exported_by(case), ExportedLegs()
    for trade, leg in written:
        known = before.get(trade.reference, {})
        if known.get(leg.reference) != _terms(leg):
            news.setdefault(trade.reference, dict(known))[leg.reference] = _terms(leg)
    return news


def outdated_warnings(outdated: Iterable[str]) -> list[Finding]:
    """Warn of the exported instructions that no longer hold, if there are any."""
    references = list(outdated)
    return [warning("exported-differs", references=references)] if references else []


def _among(twins: list[Trade], trade: Trade, event: Event) -> Replacement:
    """Of two rows for one trade, nothing says which is right: neither is instructed."""
    if any(is_a_leg_of(trade.reference, twin.reference) for twin in twins):
        return Replacement(trade, Verdict(Decision.NOT_ELIGIBLE, "is-a-replacement"))
    replacement = replace_trade(trade, event)
    rivals = (twin for twin in twins if not is_a_leg_of(twin.reference, trade.reference))
    if replacement.instructions and any(replace_trade(rival, event).instructions for rival in rivals):
        return Replacement(trade, Verdict(Decision.REVIEW, "repeated"))
    return replacement


def _followed_up(
    replacement: Replacement, exported: dict[str, str], finished: dict[str, TradeStatus]
) -> Replacement:
    if not exported and not finished:
        return replacement

    def status(reference: str) -> TradeStatus | None:
        return finished.get(key_of(reference))

    current = {leg.reference: _terms(leg) for leg in replacement.instructions}
    settled = tuple(leg for leg in replacement.instructions if status(leg.reference) is TradeStatus.SETTLED)
    return replace(
        replacement,
        instructions=tuple(leg for leg in replacement.instructions if leg not in settled),
        settled=settled,
        outdated=tuple(
            reference
            for reference, terms in exported.items()
            if current.get(reference) != terms and status(reference) is not TradeStatus.CANCELLED
        ),
    )


def _terms(leg: Drafted) -> str:
    """What the counterparty must match. A figure that is only written otherwise is the same."""
    figures = (figure and f"{figure.normalize():f}" for figure in (leg.quantity, leg.amount))
    parties = (leg.from_, leg.ours, leg.counterparty_bic)
    terms = (leg.type, leg.isin, *figures, leg.currency, leg.intended_settlement_date, *parties)
    return " ".join(str(term) for term in terms if term)


def _new_isins(event: Event) -> set[str]:
    legs = (*event.notice.legs, *(option.terms for option in event.notice.options or ()))
    proceeds = [leg.new_isin for leg in legs] + [
        other.new_isin for leg in legs for other in leg.other_proceeds or ()
    ]
    return set(filter(None, proceeds))


def require_open_to_instruct(case: Case) -> None:
    """Refuse to write instructions for a case that is over."""
    if case.state.is_final:
        raise Refused("closed-to-instructions", case=case.reference)
