"""The transfer request that follows a transformation in cash, however its sender retyped it."""

from bot.files.content import Part
from bot.readers.context import Context
from bot.readers.document import Document, Kind
from bot.readers.form import Form, find_forms, load_vocabulary, values
from bot.readers.reclaim.figures import FIGURES, read_figures
from bot.readers.reclaim.strays import stray_values
from bot.readers.signs import Sign
from bot.rules.forms import Direction, Reclaim

_VOCABULARY = load_vocabulary("reclaim")
_MONEY = ("claimed_amount", "trade_amount", "event_price")
_TRADE_MARKS = {"isin", "trade_reference", "quantity"}
# An invoice, a trade confirmation and an event's announcement each share some of the form's labels.
_CLAIM_MARKS = {"title", "requestor", "claimed_amount", "iban"}
_EVENT_MARKS = {"title", "event_type", "event_price", "coaf", "record_date", "opt_out", "trade_reference"}
# Without them, a table is one of trades or positions, whatever mail it came in.
_LIST_MARKS = ({"claimed_amount"}, {"event_price", "iban"})
_FEWEST_FIELDS = 4


def read_reclaims(part: Part, subject: str = "") -> list[Document]:
    """The claims that a part holds, if it is taken for one."""
    return read_claims(part, Context(subject=subject))[0]


def read_claims(part: Part, context: Context) -> tuple[list[Document], list[Sign]]:
    """The claims of a part, and the signs of a claim that their labels give."""
    forms = find_forms(part, _VOCABULARY, lambda form: _is_reclaim(form, context.subject))
    style_of_list = _style([form for form in forms if form.is_listed])
    claims = [_read(form, style_of_list if form.is_listed else _style([form]), part.name) for form in forms]
    return claims, _signs({name for form in forms for name in form.labelled})


def _signs(labelled: set[str]) -> list[Sign]:
    """The more of the form's fields a text labels, the less it can be anything else."""
    marks = {"demand": _CLAIM_MARKS, "trade": _TRADE_MARKS, "event": _EVENT_MARKS}
    signs = [Sign(name, 2) for name, fields in marks.items() if fields & labelled]
    return [*signs, Sign("form", len(labelled))] if labelled else []


def _is_reclaim(form: Form, subject: str) -> bool:
    if form.is_listed and not any(marks <= form.labelled for marks in _LIST_MARKS):
        return False
    labelled = form.labelled | ({"title"} if _VOCABULARY.meanings("title", subject) else set())
    marks = labelled & (_CLAIM_MARKS | _EVENT_MARKS)
    return (
        len(form.labelled - {"title"}) >= _FEWEST_FIELDS
        and bool(labelled & _TRADE_MARKS)
        and bool(marks & _CLAIM_MARKS)
        and len(marks) >= (_FEWEST_FIELDS if marks & _CLAIM_MARKS == {"iban"} else 2)
    )


def _style(forms: list[Form]) -> values.Style:
    return values.Style.of(
        (text for form in forms for text in form.written(*FIGURES)),
        (text for form in forms for text in form.date_texts),
    )


def _read(form: Form, style: values.Style, part: str) -> Document:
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
    return Document(Kind.RECLAIM, part, reclaim, form.evidence, findings)
