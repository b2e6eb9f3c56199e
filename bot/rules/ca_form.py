"""The CA-Forms that a fund's agent sends, and the practice that any CA-Form must keep to (fund events, 3 to 5)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, time
from decimal import Decimal
from fractions import Fraction

from bot.plain import as_decimal, plain
from bot.rules.business_days import Calendar
from bot.rules.findings import Finding, error, warning
from bot.rules.forms import Function, Leg, Notice, Source, Status
from bot.rules.setup import Fund, Setup

LONGEST_RATIO = 15
_NAV_TOLERANCE = Fraction(1, 1000)
_CATEGORIES = {
    "SPLF": "Mandatory Distribution",
    "DVCA": "Mandatory Cash Distribution",
    "CHAN": "Mandatory General",
}


@dataclass(frozen=True, kw_only=True)
class Delivery:
    """How the new securities reach the custodians, and what the form says that is no field of a notice."""

    category: str
    written_ratio: tuple[str, str] | None
    brn: bool | None
    nature: str | None


def goes_through_eses(notice: Notice, setup: Setup) -> bool:
    """With options, or an absorbed fund outside ESES, the whole merger is bilateral and has no CA-Form."""
    return setup.outside_eses is not Fund.ABSORBED and not setup.choices and not notice.options


def announcement(notice: Notice, leg: Leg, setup: Setup, record_date: date | None) -> Notice:
    """One share class's form: preliminary, and without figures, until they are firm."""
    is_merger = notice.event_type == "MRGR"
    has_navs = leg.old_nav is not None and leg.new_nav is not None
    is_firm = (leg.ratio or leg.price) is not None and not leg.indicative and (has_navs or not is_merger)
    figures = leg if is_firm else Leg()
    return Notice(
        source=Source.CA_FORM,
        event_type=notice.event_type,
        status=notice.status,
        definitive=is_firm,
        security_name=notice.security_name,
        ex_date=notice.ex_date,
        last_trading_date=notice.last_trading_date,
        record_date=record_date,
        payment_date=notice.payment_date,
        currency=notice.currency,
        onel=bool(notice.onel or (is_merger and (setup.other_agent or setup.outside_eses is Fund.ABSORBING))),
        fractions=_fractions(notice, leg),
        closure=None if notice.event_type == "DVCA" else False,
        registered=notice.registered,
        legs=(
            Leg(
                old_isin=leg.old_isin,
                new_isin=leg.new_isin,
                decimals=leg.decimals,
                ratio=figures.ratio,
                price=figures.price,
                old_nav=figures.old_nav,
                new_nav=figures.new_nav,
            ),
        ),
    )


def dividend(form: Notice, per_unit: Decimal | None, *, onel: bool) -> Notice:
    """A gift is created without ONEL, for the MBR, and updated with it on the day, so that ESES pays nothing."""
    return replace(
        form, definitive=True, onel=onel, legs=(Leg(old_isin=form.legs[0].old_isin, price=per_unit),)
    )


def closure(notice: Notice, leg: Leg) -> Notice:
    return Notice(
        source=Source.CA_FORM,
        event_type="CHAN",
        definitive=True,
        security_name=notice.security_name,
        closure=True,
        legs=(Leg(old_isin=leg.old_isin),),
    )


def delivery(form: Notice, setup: Setup) -> Delivery:
    leg = form.legs[0]
    brn, nature = None, None
    if leg.new_isin:
        is_whole = leg.ratio is not None and leg.ratio.denominator == 1
        brn = bool(form.registered and not (setup.same_issuer and setup.administered and is_whole))
        nature = "000" if not form.registered else "045" if brn and not form.onel else "001"
    category = _CATEGORIES.get(form.event_type or "", "Mandatory Reorganisation")
    return Delivery(category=category, written_ratio=written_ratio(form), brn=brn, nature=nature)


def written_ratio(form: Notice) -> tuple[str, str] | None:
    """New for old, as the form wants it: a split counts only the additional units.

    >>> written_ratio(Notice(event_type="SPLF", legs=(Leg(ratio=Fraction(10)),)))
    ('9', '1')
    """
    leg = form.legs[0]
    if leg.ratio is None:
        return None
    ratio = leg.ratio - 1 if form.event_type == "SPLF" and leg.keeps_its_isin else leg.ratio
    if form.event_type == "SPLR" or as_decimal(ratio) is None:
        return str(ratio.numerator), str(ratio.denominator)
    return plain(ratio), "1"


def mbr_times(
    payment_date: date, *, onel: bool, calendar: Calendar
) -> dict[int, tuple[date, tuple[time, ...]]]:
    """When Euroclear produces its reports of positions, by business days before payment (annex 1)."""
    evening = () if onel else (time(22),)
    times = {3: (time(22),), 2: (time(22),), 1: (time(12), *evening), 0: evening}
    return {days: (calendar.add(payment_date, -days), clocks) for days, clocks in times.items() if clocks}


def check(form: Notice) -> Iterator[Finding]:
    if form.function is Function.CREATION and (form.coaf or form.corp):
        yield error("references-on-creation", field="coaf")
    if form.function in (Function.UPDATE, Function.WITHDRAWAL) and not form.coaf:
        yield error("missing-field", field="coaf")
    if form.coaf and form.corp and form.coaf != form.corp:
        yield error("references-differ", coaf=form.coaf, corp=form.corp)
    if form.status is Status.ACTIVE and form.legs:
        yield from _check_terms(form, form.legs[0])
        yield from (warning("missing-field", field=field) for field in _gaps(form, form.legs[0]))


def _check_terms(form: Notice, leg: Leg) -> Iterator[Finding]:
    keeps_its_isin = form.event_type in ("SPLF", "SPLR") and leg.keeps_its_isin
    if form.closure and (form.event_type == "MRGR" or keeps_its_isin):
        yield error("closure-asked", field="closure", keeps_its_isin=keeps_its_isin)
    if form.fractions and (expected := _fractions(replace(form, fractions=None), leg)) not in (
        None,
        form.fractions,
    ):
        yield warning("wrong-fractions", field="fractions", expected=expected)
    if form.event_type == "DVCA" and leg.price is not None and leg.price <= 0:
        yield error("nil-dividend", field="legs.0.price")
    if (written := written_ratio(form)) and len(written[0]) > LONGEST_RATIO:
        yield error("too-long", field="legs.0.ratio", most=LONGEST_RATIO)
    if leg.ratio and leg.old_nav and leg.new_nav and not leg.price:
        by_navs = Fraction(leg.old_nav) / Fraction(leg.new_nav)
        if abs(leg.ratio / by_navs - 1) > _NAV_TOLERANCE:
            yield warning(
                "ratio-against-navs",
                field="legs.0.ratio",
                ratio=leg.ratio,
                old_nav=leg.old_nav,
                new_nav=leg.new_nav,
            )


def _gaps(form: Notice, leg: Leg) -> Iterator[str]:
    needed: dict[str, object] = {}
    if form.event_type == "MRGR":
        needed |= {
            "legs.0.new_isin": leg.new_isin,
            "last_trading_date": form.last_trading_date,
            "fractions": form.fractions,
        }
        if form.definitive:
            needed |= {
                "legs.0.ratio": leg.ratio,
                "legs.0.old_nav": leg.old_nav,
                "legs.0.new_nav": leg.new_nav,
            }
    if form.event_type == "DVCA":
        needed |= {"legs.0.price": leg.price, "currency": form.currency}
    return (field for field, value in needed.items() if value is None)


def _fractions(notice: Notice, leg: Leg) -> str | None:
    if notice.event_type == "SPLF":
        return "DIST"
    if leg.decimals is None or not leg.new_isin:
        return notice.fractions
    return "DIST" if leg.decimals else "CINL"
