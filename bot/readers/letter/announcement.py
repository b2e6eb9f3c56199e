"""Telling a notice from a text that only speaks of an event."""

from datetime import timedelta

from bot.readers.cues import Cues
from bot.readers.letter.cast import Cast
from bot.readers.letter.changes import Changes
from bot.readers.letter.date_roles import FIELDS
from bot.readers.letter.event import EventType, types_told
from bot.readers.letter.mentions import OWN_FUND, Kind, last_of, may_be_a_fund
from bot.readers.letter.passage import Passage, blank
from bot.readers.letter.weighing import Record
from bot.rules.forms import Notice

_NOTICE_TITLE = Cues("events.notice_title")
_SECURITIES = Cues("events.securities")
_FUND_ROLE = Cues("events.fund_role")
_PROVIDER_EVENT = Cues("events.provider_event")
_THIRD_PARTY_EVENT = Cues("events.befalls_a_third_party")
_PROVIDER = Cues("words.provider")
_ISSUER = Cues("events.issuer")
_FUNDS_DO_NOT_MERGE = Cues("events.funds_do_not_merge")
_FUND = Cues("words.fund")
_UNIT = Cues("words.unit")
_REFERENCE_DOCUMENT = Cues("events.reference_document")
_CHATTER = Cues("events.chatter")
_DECIDED = Cues("events.decided")
_RESOLVED = Cues("events.resolved")
_CLAIM = Cues("events.claim")
_COMMENTARY = Cues("events.commentary")
_A_YEAR = timedelta(days=365)
_EVENT_DATES = set(FIELDS) - {"free_exit_until"}
_DEALING_DATES = {"last_trading_date", "nav_date", "record_date"}


def has_two_funds(cast: Cast) -> bool:
    """Whether the letter sets an absorbed fund against an absorbing one."""
    return cast.has_isins_on_both_sides or _says(_FUND_ROLE, list(cast.mentions))


def is_announcement(
    notice: Notice, naming: list[Passage], changes: Changes, cast: Cast, record: Record
) -> bool:
    """A notice names its securities and gives terms. The less formal it is, the more it must give.

    `naming` are the passages that name the event.
    """
    passages = list(cast.mentions)
    is_merger = notice.event_type == EventType.MERGER
    if (
        _says(_CLAIM, passages)
        or _is_between_companies(naming, cast, is_merger)
        or _is_commentary(naming, cast)
        or _is_a_finer_division(notice)
    ):
        return False
    has_isin = any(passage.isins for passage in passages)
    dated = {*record.evidence, *(finding.field for finding in record.findings)} & _EVENT_DATES
    has_news = bool(dated or changes.cancellation or changes.postponement)
    has_terms = any(
        leg.ratio or leg.price or leg.old_nav or (is_merger and leg.old_isin and leg.new_isin)
        for leg in notice.legs
    )
    if _says(_NOTICE_TITLE, passages) or _says(_FUND_ROLE, passages):
        is_stated = any(one.isins or _DECIDED.in_(one.folded) for one in naming) or len(set(naming)) > 1
        return (has_isin and is_stated) or (
            (has_isin or _says(_SECURITIES, passages)) and (has_news or has_terms)
        )
    if _says(_CHATTER, passages):
        return has_isin and has_news and (has_terms or len(dated) > 1)
    if has_isin:
        return has_news or has_terms or (_says(_RESOLVED, naming) and any(one.isins for one in naming))
    is_particular = has_terms or notice.security_name is not None
    if _says(_SECURITIES, passages):
        return has_news and (is_particular or cast.is_linked or bool(dated & _DEALING_DATES))
    is_of_two_funds = links_two_names(cast) and not _speaks_of_companies(cast)
    return is_particular and bool(dated & _DEALING_DATES or (dated and is_of_two_funds))


def is_thin(notice: Notice, cast: Cast) -> bool:
    """Whether the letter lacks what most notices of its kind give, and so may be about something else."""
    passages = list(cast.mentions)
    if any(_REFERENCE_DOCUMENT.opens(passage.folded) for passage in passages[:3]):
        return True
    if _is_long_past(notice, passages):
        return True
    if notice.event_type == EventType.MERGER:
        return not _shows_two_funds_merging(notice, cast)
    telling = list(filter(types_told, passages))
    if telling and all(_THIRD_PARTY_EVENT.in_(passage.folded) for passage in telling):
        return True
    if notice.event_type == EventType.LIQUIDATION:
        has_terms = notice.payment_date or notice.last_trading_date or any(leg.price for leg in notice.legs)
        return not (has_terms and any(map(_tells_of_securities, passages)))
    return not any(leg.ratio or leg.old_nav for leg in notice.legs)


def _is_long_past(notice: Notice, passages: list[Passage]) -> bool:
    """An event that is much older than the text's own date, its first, is only recalled."""
    others = [day for passage in passages for day in passage.days if day != notice.payment_date]
    return bool(notice.payment_date and others and notice.payment_date < others[0] - _A_YEAR)


def _shows_two_funds_merging(notice: Notice, cast: Cast) -> bool:
    passages = list(cast.mentions)
    if _says(_FUNDS_DO_NOT_MERGE, passages) or _says(_PROVIDER_EVENT, passages):
        return _says(_FUND_ROLE, passages) or _links_two_isins(cast)
    if has_two_funds(cast) or any(leg.old_isin and leg.new_isin for leg in notice.legs):
        return True
    has_dealing = any(getattr(notice, name) for name in _DEALING_DATES)
    return cast.is_linked and (has_dealing or _names_two_funds(passages))


def _names_two_funds(passages: list[Passage]) -> bool:
    return any(types_told(one) and len(list(_FUND.find(one.folded))) > 1 for one in passages)


def _links_two_isins(cast: Cast) -> bool:
    return any(last_of(link.old, Kind.ISIN) and last_of(link.new, Kind.ISIN) for link in cast.links)


def links_two_names(cast: Cast) -> bool:
    return any(
        all(any(map(may_be_a_fund, party)) for party in (link.old, link.new)) and link.weight > 1
        for link in cast.links
    )


def _speaks_of_companies(cast: Cast) -> bool:
    """Names aside: "Smaller Companies" is a fund."""
    sentences = (blank(passage.folded, said) for passage, said in cast.mentions.items())
    return any(_PROVIDER.in_(words) or _ISSUER.in_(words) for words in sentences)


def _tells_of_securities(passage: Passage) -> bool:
    """Whether one passage names both the event and something that it can befall."""
    is_of_securities = passage.isins or _SECURITIES.in_(passage.folded) or _UNIT.in_(passage.folded)
    return bool(types_told(passage) and (is_of_securities or not passage.is_prose))


def _is_a_finer_division(notice: Notice) -> bool:
    """Units that are "fractionnées" into thousandths are not split."""
    has_only_decimals = [leg.decimals and not (leg.ratio or leg.old_nav) for leg in notice.legs]
    return notice.event_type == EventType.SPLIT and bool(notice.legs) and all(has_only_decimals)


def _is_commentary(naming: list[Passage], cast: Cast) -> bool:
    """A guide or an article speaks of events in general far more often than of one fund's."""
    funds = {OWN_FUND, *_funds_with_an_isin(cast)}
    particular = {
        passage
        for passage in naming
        if passage.isins or passage.dates or any(one.key in funds for one in cast.mentions[passage])
    }
    general = {passage for passage in naming if _COMMENTARY.in_(passage.folded)}
    return len(general) > len(particular - general) + 1


def _is_between_companies(naming: list[Passage], cast: Cast, is_merger: bool) -> bool:
    """A depositary's or manager's merger. Two funds overrule it: it may be the reason for their own."""
    passages = list(cast.mentions)
    if is_merger and _says(_FUNDS_DO_NOT_MERGE, passages) and _says(_PROVIDER_EVENT, passages):
        return not _says(_FUND_ROLE, passages)
    if has_two_funds(cast):
        return False
    names = {one.key for passage in naming for one in cast.mentions[passage] if one.kind is Kind.NAME}
    funds = _funds_with_an_isin(cast)
    is_of_a_fund = names & funds or _says(_SECURITIES, naming) or any(passage.isins for passage in naming)
    if _says(_PROVIDER_EVENT, passages):
        return is_merger or not is_of_a_fund
    return bool(is_merger and funds and len(names) > 1 and not is_of_a_fund)


def _funds_with_an_isin(cast: Cast) -> set[str]:
    return {owner.key for one, owner in cast.owners.items() if one.kind is Kind.ISIN}


def _says(cues: Cues, passages: list[Passage]) -> bool:
    return any(cues.in_(passage.folded) for passage in passages)
