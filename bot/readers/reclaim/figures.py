"""A claim's four figures, and what its own arithmetic says of the way to read them."""

from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, permutations
from typing import Any

from bot.readers.form import Entry, Form, load_vocabulary, values
from bot.readers.form.filling import Parser, ambiguous
from bot.readers.form.pence import says_pence
from bot.readers.numbers import Mark
from bot.rules.findings import info
from bot.rules.money import round_cash
from bot.rules.reclaim import difference

FIGURES = ("quantity", "event_price", "trade_amount", "claimed_amount")
_MONEY = FIGURES[1:]
_MOST_STRAYS_TRIED = 6


@dataclass(frozen=True)
class Figures:
    quantity: Decimal | None
    event_price: Decimal | None
    trade_amount: Decimal | None
    claimed_amount: Decimal | None
    in_percent: bool

    @property
    def add_up(self) -> bool:
        """To the cent: a claim of 2.375 fits a difference of 2.375, and is no proof that 2,375 is meant."""
        if self.quantity is None or self.event_price is None or self.claimed_amount is None:
            return False
        owed = difference(self.quantity, self.event_price, self.trade_amount, in_percent=self.in_percent)
        return owed.amount == round_cash(Fraction(self.claimed_amount), None)


def read_figures(form: Form, style: values.Style) -> Figures:
    for entry in _placed_by_arithmetic(form, style):
        form.add(entry)
    if not style.shows_a_mark:
        style = _settled_by_arithmetic(form, style)
    if any(map(says_pence, form.entries("currency"))):
        return _in_pence(form, style)
    figures = _taken(form, style)
    if figures.add_up or not (percentage := _percentage_that_adds_up(figures)):
        return figures
    as_written = f"{figures.event_price}{' %' if figures.in_percent else ''}"
    form.findings.append(ambiguous("event_price", [as_written, f"{percentage} %"]))
    del form.evidence["event_price"]
    return replace(figures, event_price=None, in_percent=False)


def _placed_by_arithmetic(form: Form, style: values.Style) -> list[Entry]:
    """Numbers under unknown labels, if there is just one way for them to make the form add up."""
    missing = [name for name in FIGURES if not form.entries(name)]
    unknown = (
        entry for entry in form.passages if entry.name == "unknown" and bool(entry.item) == form.is_listed
    )
    strays = [entry for entry in unknown if style.number(entry)] if missing else []
    if not 0 < len(strays) <= _MOST_STRAYS_TRIED or _taken(form.draft(), style).add_up:
        return []
    trials = (
        [replace(entry, name=name, is_guess=True) for name, entry in zip(names, entries, strict=True)]
        for count in (1, 2)
        for names in combinations(missing, count)
        for entries in permutations(strays, count)
    )
    fitting = [trial for trial in trials if _taken(form.draft(*trial), style).add_up]
    return fitting[0] if len(fitting) == 1 else []


def _settled_by_arithmetic(form: Form, style: values.Style) -> values.Style:
    """The style under which the form adds up, if "12,500" can be read two ways and just one does."""
    doubtful = [entry for name in FIGURES for entry in form.entries(name) if len(style.number(entry)) > 1]
    styles = [replace(style, mark=mark) for mark in Mark] if doubtful else []
    fitting = [one for one in styles if _taken(form.draft(), one).add_up]
    if len(fitting) != 1:
        return style
    form.findings += [
        info("settled-by-arithmetic", field=entry.name, text=entry.text, value=fitting[0].number(entry)[0])
        for entry in doubtful
    ]
    return fitting[0]


def _in_pence(form: Form, style: values.Style) -> Figures:
    """Under a currency of GBX the price is in pence. The amounts are often in pounds, which the sum must tell."""
    styles = [replace(style, in_pence=frozenset(names)) for names in (_MONEY, _MONEY[:1])]
    trials = {_taken(form.draft(), trial): trial for trial in styles}
    fitting = [trial for figures, trial in trials.items() if figures.add_up or len(trials) == 1]
    if len(fitting) == 1:
        return _taken(form, fitting[0])
    figures = _taken(form, styles[0])
    for name in _MONEY[1:]:
        if len(readings := {getattr(trial, name) for trial in trials}) > 1:
            form.findings.append(ambiguous(name, sorted(readings)))
            del form.evidence[name]
            blank: dict[str, Any] = {name: None}
            figures = replace(figures, **blank)
    return figures


def _percentage_that_adds_up(figures: Figures) -> Decimal | None:
    """A spreadsheet may drop the sign of 101.25 %, or hold it as 1.0125."""
    if figures.event_price is None:
        return None
    price = figures.event_price.scaleb(2) if figures.in_percent else figures.event_price
    return Decimal(f"{price:f}") if replace(figures, event_price=price, in_percent=True).add_up else None


def _taken(form: Form, style: values.Style) -> Figures:
    price = form.take("event_price", style.unsigned)
    return Figures(
        quantity=form.take("quantity", style.unsigned),
        event_price=price,
        trade_amount=form.take("trade_amount", _unless_free(style.unsigned)),
        claimed_amount=form.take("claimed_amount", style.size),
        in_percent=price is not None and any(map(values.is_percent, form.entries("event_price"))),
    )


def _unless_free(parse: Parser[Decimal]) -> Parser[Decimal]:
    def amounts(entry: Entry) -> list[Decimal] | None:
        found = parse(entry)
        return None if not found and load_vocabulary("reclaim").meanings("payment", entry.text) else found

    return amounts
