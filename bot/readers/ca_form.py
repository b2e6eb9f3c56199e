"""The CA-Form, by which a paying agent announces an event to Euroclear (fund events, 3.1.1 and annex 4)."""

import re
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from bot.files.content import Part
from bot.readers import numbers
from bot.readers.document import Document, Evidence, Kind
from bot.readers.form import Entry, Form, abridged, find_forms, load_vocabulary, shapes, units, values
from bot.readers.form.filling import ambiguous
from bot.readers.form.words import fold
from bot.readers.reclaim import read_reclaims
from bot.rules.forms import Function, Leg, Notice, Source, Status

_VOCABULARY = load_vocabulary("ca_form")
_OWN_LABELS = {"title", "function", "definitive", "caev", "agent", "corp", "onel", "fractions", "closure"}
_FEWEST_OWN_LABELS = 2
_FEWEST_FIELDS = 4
_DATES_AND_CODES = (
    "old_isin",
    "new_isin",
    "coaf",
    "corp",
    "record_date",
    "payment_date",
    "last_trading_date",
)
_FEWEST_WORDS_IN_A_SENTENCE = 4
_NUMBERS = ("ratio", "new_quantity", "old_quantity", "price")
_NARRATED_NAVS = {name: re.compile(_VOCABULARY.patterns[name], re.VERBOSE) for name in ("old_nav", "new_nav")}
_CUE = re.compile(_VOCABULARY.patterns["cue"])
_OLD_FIRST = re.compile(_VOCABULARY.patterns["old_first"], re.VERBOSE)
_NAV_TOLERANCE = Fraction(1, 100)


def read_ca_forms(part: Part) -> list[Document]:
    if not _CUE.search(abridged(part).text.lower()):
        return []
    forms = find_forms(part, _VOCABULARY, _is_ca_form)
    # A reclaim may quote the CA-Form's labels.
    if not forms or _are_described(forms) or read_reclaims(part):
        return []
    return [_read(form, part.name) for form in forms]


def _is_ca_form(form: Form) -> bool:
    own = form.labelled & _OWN_LABELS
    return len(own) >= _FEWEST_OWN_LABELS and len(form.labelled) >= _FEWEST_FIELDS


def _are_described(forms: list[Form]) -> bool:
    """A guide to the form has its labels too, with sentences where the dates and codes would be."""
    entries = [entry for form in forms for name in _DATES_AND_CODES for entry in form.entries(name)]
    return sum(map(_is_sentence, entries)) * 2 > len(entries)


def _is_sentence(entry: Entry) -> bool:
    is_long = len(entry.text.split()) >= _FEWEST_WORDS_IN_A_SENTENCE
    return is_long and not shapes.is_date(entry) and not values.isin(entry)


def _read(form: Form, part: str) -> Document:
    _add_narrated_navs(form)
    style = values.Style.of(form.written(*_NUMBERS), form.date_texts)
    function = form.take("function", form.choice("function"))
    notice = Notice(
        source=Source.CA_FORM,
        event_type=form.take("caev", form.event_type, "event_type")
        or form.take("event_type", form.event_type),
        status=Status.CANCELLED if function == Function.WITHDRAWAL else Status.ACTIVE,
        function=Function(function) if function else None,
        definitive=form.take("definitive", form.yes_or_no("definitive")),
        coaf=form.take("coaf", values.event_reference),
        corp=form.take("corp", values.event_reference),
        security_name=form.take("security_name", values.name),
        payment_date=form.take("payment_date", style.day),
        nav_date=form.take("nav_date", style.day),
        ex_date=form.take("ex_date", style.day),
        record_date=form.take("record_date", style.day),
        last_trading_date=form.take("last_trading_date", style.day),
        currency=form.currency("currency")
        or form.currency("announced_currency", "price")
        or _nav_currency(form),
        onel=form.take("onel", form.yes_or_no("onel")) if form.entries("onel") else False,
        fractions=form.take("fractions", form.choice("fractions")),
        closure=form.take("closure", form.yes_or_no("closure")),
    )
    if notice.status is Status.CANCELLED:
        form.evidence["status"] = form.evidence["function"]
    leg = _leg(form, style, notice)
    legs = (leg,) if leg != Leg() else ()
    return Document(Kind.NOTICE, part, replace(notice, legs=legs), form.evidence, form.findings)


def _leg(form: Form, style: values.Style, notice: Notice) -> Leg:
    # The narrative is free text: its decimal mark need not be that of the form's cells.
    nav_style = replace(style, mark=values.Style.of(form.written(*_NARRATED_NAVS), []).mark or style.mark)
    leg = Leg(
        old_isin=form.take("old_isin", values.isin, "legs.0.old_isin"),
        new_isin=form.take("new_isin", values.isin, "legs.0.new_isin"),
        old_nav=form.take("old_nav", nav_style.unsigned, "legs.0.old_nav"),
        new_nav=form.take("new_nav", nav_style.unsigned, "legs.0.new_nav"),
        decimals=form.take("decimals", values.small_count, "legs.0.decimals"),
        price=form.take("price", style.unsigned, "legs.0.price"),
    )
    _join_quantities(form)
    ratio = form.take("ratio", lambda entry: _ratios(entry, style, leg), "legs.0.ratio")
    if ratio is not None and notice.event_type == "SPLF":
        ratio = _total_of_a_split(form, leg, ratio)
    return leg if ratio is None else replace(leg, ratio=ratio, indicative=notice.definitive is False)


def _total_of_a_split(form: Form, leg: Leg, stated: Fraction) -> Fraction | None:
    """A split on the same ISIN is a distribution: the form counts the additional units only (3.7)."""
    is_new_isin_unread = not leg.new_isin and any(one.field == "legs.0.new_isin" for one in form.findings)
    if is_new_isin_unread or (leg.new_isin and not leg.old_isin):
        del form.evidence["legs.0.ratio"]
        form.findings.append(ambiguous("legs.0.ratio", [stated, stated + 1]))
        return None
    return stated + 1 if leg.keeps_its_isin else stated


def _join_quantities(form: Form) -> None:
    """A ratio given in two cells is read as if it were written in one."""
    for new, old in zip(form.entries("new_quantity"), form.entries("old_quantity"), strict=False):
        form.add(Entry("ratio", "", f"{new.text} / {old.text}", new.where))


def _ratios(entry: Entry, style: values.Style, leg: Leg) -> list[Fraction]:
    """New units for one old: "1,0777", "9 TN / 1 TA", "1 for 5" or "5 old for 1 new"."""
    terms = [numbers.values(text, style.mark) for text in values.numerals(entry.text)]
    if len(terms) == 1:
        terms.append([Decimal(1)])
    elif _OLD_FIRST.search(fold(entry.text)) or _OLD_FIRST.search(fold(entry.label)):
        terms.reverse()
    if len(terms) != 2:
        return []
    ratios = [Fraction(new) / Fraction(old) for new in terms[0] for old in terms[1] if new > 0 and old > 0]
    if len(ratios) > 1 and leg.old_nav and leg.new_nav:
        by_navs = Fraction(leg.old_nav) / Fraction(leg.new_nav)
        return [ratio for ratio in ratios if abs(ratio / by_navs - 1) < _NAV_TOLERANCE] or ratios
    return ratios


def _add_narrated_navs(form: Form) -> None:
    narrative = fold(" ".join(" ".join(f"{one.label} {one.text}" for one in form.passages).split()))
    where = next((entry.where for entry in form.entries("narrative")), form.passages[-1].where)
    for name, wording in _NARRATED_NAVS.items():
        if not form.entries(name):
            for match in wording.finditer(narrative):
                form.add(Entry(name, "", match["nav"].upper(), where))


def _nav_currency(form: Form) -> str | None:
    """Two funds may differ in currency, and then the event has none of its own."""
    entries = [entry for name in _NARRATED_NAVS for entry in form.entries(name)]
    found = {code: entry for entry in entries for code in units.currencies(entry.text)}
    if len(found) != 1 or any(finding.field == "currency" for finding in form.findings):
        return None
    code, entry = found.popitem()
    form.evidence["currency"] = Evidence(entry.text, entry.where)
    return code
