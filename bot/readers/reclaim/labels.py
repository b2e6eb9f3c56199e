"""The labelled values of a claim: the market's form however its sender retyped it, a table, or a loose list."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from bot.files.content import Part
from bot.readers import dates
from bot.readers.form import Entry, Form, find_forms, load_vocabulary, values
from bot.readers.form.entry import Layout
from bot.readers.form.vocabulary import NOT_FIELDS
from bot.readers.reclaim import date_order
from bot.readers.reclaim.figures import FIGURES, read_figures
from bot.readers.reclaim.pointers import LABELLED, PLAIN, Pointer
from bot.readers.reclaim.strays import stray_values
from bot.rules.findings import Finding, Severity, warning
from bot.rules.forms import Direction, Reclaim
from bot.rules.reclaim import REQUIRED

_VOCABULARY = load_vocabulary("reclaim")
_MONEY = ("claimed_amount", "trade_amount", "event_price")
TRADE_MARKS = {"isin", "trade_reference", "quantity"}
# An invoice, a trade confirmation and an event's announcement each share some of the form's labels.
_CLAIM_MARKS = {"title", "requestor", "claimed_amount", "iban"}
_EVENT_MARKS = {"title", "event_type", "event_price", "coaf", "record_date", "opt_out", "trade_reference"}
# Without them, a table is one of trades or positions, whatever mail it came in.
_LIST_MARKS = ({"claimed_amount"}, {"event_price", "iban"})
_FEWEST_FIELDS = 4
_FIELDS_IN_A_FORM = 18
_FIELDS_BESIDE_BOTH_FIRMS = 12
_FIRMS = ("requestor", "counterparty")
# In a loose list, the other fields are found by their shape, and their label is one clue among others.
_SHAPELESS = frozenset(
    {"requestor", "requestor_account", "counterparty", "counterparty_account", "security_name", "direction"}
    | {"event_type", "opt_out", "intermediary_bank", "beneficiary_bank"}
)
_NAMES = ("requestor", "counterparty", "security_name", "intermediary_bank", "beneficiary_bank")


@dataclass(frozen=True)
class Filled:
    """What the labels of one claim give, and what stood in the way."""

    claim: Reclaim
    form: Form
    findings: list[Finding]
    is_one_of_several: bool = False

    @cached_property
    def decided(self) -> set[str]:
        """The fields on which a form has the last word: with a value, a blank or a doubt."""
        doubted = {finding.field or "" for finding in self.findings if finding.severity is Severity.ERROR}
        return {*self.form.labelled, *self.form.evidence, *doubted, "opt_out"} if self.is_a_form else set()

    @cached_property
    def is_a_form(self) -> bool:
        """Whether it is laid out as a form, so that a label has the last word on its field, even a blank one."""
        count = sum(
            not any(entry.is_guess for entry in self.form.entries(name)) for name in self.form.labelled
        )
        is_headed = count >= _FIELDS_BESIDE_BOTH_FIRMS and all(map(self._is_plainly_labelled, _FIRMS))
        return self.form.is_listed or self.is_one_of_several or is_headed or count >= _FIELDS_IN_A_FORM

    @property
    def is_whole(self) -> bool:
        """Whether it is a form that leaves the sentences around it nothing to add: they have no figure."""
        around = (entry.text for entry in self.form.passages if entry.name in NOT_FIELDS)
        return self.decided >= {*REQUIRED, "event_type"} and not any(
            re.search(r"\d", text) for text in around
        )

    def proposals(self, age: int) -> Iterator[Pointer]:
        """Every value of a form; of a loose list, those that only a label can show."""
        is_a_form = self.is_a_form
        for field, evidence in self.form.evidence.items():
            if is_a_form or (field in _SHAPELESS and self._is_plainly_labelled(field)):
                yield Pointer(
                    field=field,
                    words=evidence.text,
                    evidence=evidence,
                    proposer="form" if is_a_form else "list",
                    rule="label",
                    weight=LABELLED if is_a_form or field in _NAMES else PLAIN + 3,
                    readings=(getattr(self.claim, field),),
                    age=age,
                    traits=frozenset(
                        {"percent"} if field == "event_price" and self.claim.price_in_percent else ()
                    ),
                )

    def illegible(self) -> Iterator[Finding]:
        """What stood under a label of a loose list, and was no value."""
        return (
            finding
            for finding in self.findings
            if finding.code == "illegible-value" and self._is_plainly_labelled(finding.field or "")
        )

    def _is_plainly_labelled(self, field: str) -> bool:
        entries = self.form.entries(field)
        is_beside = all(
            entry.layout in (Layout.BESIDE, Layout.UNDER_HEADER) and not entry.is_guess for entry in entries
        )
        return (
            bool(entries)
            and is_beside
            and not (field in _NAMES and any(_holds_more(entry) for entry in entries))
        )


def read_labels(part: Part, subject: str = "") -> list[Filled]:
    """Each claim whose values stand under labels."""
    forms = find_forms(part, _VOCABULARY, lambda form: _is_reclaim(form, subject))
    style_of_list = _style([form for form in forms if form.is_listed])
    read = [_read(form, style_of_list if form.is_listed else _style([form])) for form in forms]
    are_several = len(read) > 1 and all(filled.claim.claimed_amount and filled.claim.isin for filled in read)
    return [replace(filled, is_one_of_several=are_several) for filled in read]


def _holds_more(entry: Entry) -> bool:
    """As "Bond: VIADUC 2027, ISIN FR0015195011" holds more than a name."""
    return re.search(r"[A-Z]{2}[A-Z0-9]{9}|[A-Z]{2}\d\d \w{4}|\bBIC\b", entry.text) is not None


def _is_reclaim(form: Form, subject: str) -> bool:
    if form.is_listed and not any(marks <= form.labelled for marks in _LIST_MARKS):
        return False
    labelled = form.labelled | ({"title"} if _VOCABULARY.meanings("title", subject) else set())
    marks = labelled & (_CLAIM_MARKS | _EVENT_MARKS)
    return (
        len(form.labelled - {"title"}) >= _FEWEST_FIELDS
        and bool(labelled & TRADE_MARKS)
        and bool(marks & _CLAIM_MARKS)
        and len(marks) >= (_FEWEST_FIELDS if marks & _CLAIM_MARKS == {"iban"} else 2)
    )


def _style(forms: list[Form]) -> values.Style:
    style = values.Style.of((text for form in forms for text in form.written(*FIGURES)), ())
    days = [text for form in forms for text in form.date_texts]
    return replace(style, month_first=date_order.is_month_first(days))


def _read(form: Form, style: values.Style) -> Filled:
    figures = read_figures(form, style)
    direction = form.take("direction", form.choice("direction", "instruction"))
    reclaim = Reclaim(
        requestor=form.take("requestor", values.name),
        requestor_account=form.take("requestor_account", values.reference),
        counterparty=form.take("counterparty", values.name),
        counterparty_account=form.take("counterparty_account", values.reference),
        event_type=form.take("event_type", form.event_type),
        isin=form.take("isin", values.isin),
        security_name=form.take("security_name", values.name),
        ex_date=form.take("ex_date", style.day),
        payment_date=form.take("payment_date", style.day),
        record_date=form.take("record_date", style.day),
        coaf=form.take("coaf", values.event_reference) or form.take("corp", values.event_reference, "coaf"),
        event_price=figures.event_price,
        price_in_percent=figures.in_percent,
        trade_date=form.take("trade_date", style.day),
        trade_amount=figures.trade_amount,
        direction=Direction(direction) if direction else None,
        intended_settlement_date=form.take("intended_settlement_date", style.day),
        quantity=figures.quantity,
        trade_reference=form.take("trade_reference", values.reference),
        opt_out=form.take("opt_out", form.yes_or_no("opt_out")),
        currency=form.currency("currency", *_MONEY),
        claimed_amount=figures.claimed_amount,
        value_date=form.take("value_date", style.day),
        intermediary_bank=form.take("intermediary_bank", values.name),
        intermediary_bic=form.take("intermediary_bic", values.bic),
        beneficiary_bank=form.take("beneficiary_bank", values.name),
        beneficiary_bic=form.take("beneficiary_bic", values.bic),
        iban=form.take("iban", values.iban),
    )
    findings = form.findings + stray_values(form, reclaim, style)
    if style.month_first and not dates.shows_month_first(form.date_texts):
        findings.append(warning("month-first"))
    return Filled(reclaim, form, findings)
