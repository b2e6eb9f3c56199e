"""What the cells add to a header: they bear out a composed heading, or leave no doubt about a column."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import islice

from bot.readers.books import answers
from bot.readers.books.faults import BadRow
from bot.readers.books.header import Header, Row, read_header
from bot.readers.books.headings import OwnHeadings, ranks, spaced
from bot.readers.books.titles import isins_in
from bot.readers.books.witness import are_dates, is_read, may_hold
from bot.readers.books.words import shows, vocabulary
from bot.readers.document import Kind
from bot.rules.forms import Direction

_Test = Callable[[str, set[str]], bool]

_ROWS_SAMPLED = 200
# "D" and "C" may be the cash's, and 541 any number.
_SHORTEST_TELLING_SIDE = 3
_LOOSELY_HEADED = frozenset({"side", "payment", "code", "counterparty"})
# Among the headings of an account, in the vocabulary. Sub-accounts and portfolios have the next.
_PARTICIPANT_RANK = 1
_DATES = ("trade_date", "intended_settlement_date")
_MINUS = ("-", "−", "–", "(")


def completed(header: Header, rows: list[Row], own: OwnHeadings) -> Header:
    """Left unused, such a column would pass one security for another, or lose an opt-out."""
    sample = rows[:_ROWS_SAMPLED]
    header = read_header(
        header.cells, header.kind, own, lambda field, index: may_hold(field, _texts(sample, index))
    )
    header = _with(header, "isin", _holds_isins, sample)
    header = _with(header, "isin", _holds_named_isins, sample)
    if header.kind is Kind.POSITIONS:
        return _with_finer_account(header, rows, own)
    for field in _DATES:
        header = _with(header, field, partial(_holds_dates, field), sample)
    header = _with(header, "opt_out", _holds_opt_out_flags, rows)
    if "opt_out" not in header.candidates:
        header = _with(header, "conditions", _holds_an_opt_out, rows)
    header = _with(header, "cross_border", _holds_borders, rows)
    header = _with(header, "cross_border", _holds_routes, sample)
    header = _with(header, "code", _holds_codes, sample)
    header = _with(header, "counterparty_bic", _holds_their_bics, sample)
    if "matching_status" not in header.candidates:
        header = _with(header, "status", _holds_statuses, sample)
    if not header.needed["side"]:
        header = _with(header, "side", _holds_sides, rows)
    return _signed(header) if _signs_are_sides(header, rows) else header


def overlooked(header: Header, rows: list[Row]) -> list[str]:
    """The unused headings whose cells look like something that the table then lacks, and that decides."""
    found, used = header.candidates.keys(), header.columns.values()
    sample = rows[:_ROWS_SAMPLED]
    tests: list[_Test] = [] if "isin" in found else [_mentions_isins]
    if header.kind is Kind.TRADES:
        if not found >= set(_DATES):
            tests.append(_may_date_a_trade)
        tests += [partial(_may_flag, field) for field in vocabulary("signs")["flag"] if field not in found]
        if not found & {"status", "matching_status"}:
            tests.append(_may_be_a_status)
    return [
        cell.text or cell.where
        for index, cell in enumerate(header.cells)
        if tests and index not in used and (texts := _texts(sample, index))
        if any(test(cell.text, texts) for test in tests)
    ]


def _mentions_isins(heading: str, texts: set[str]) -> bool:
    return not shows("proceeds", heading) and any(map(isins_in, texts))


def _may_date_a_trade(heading: str, texts: set[str]) -> bool:
    return not shows("report_date", spaced(heading)) and are_dates(texts)


def _may_flag(field: str, heading: str, texts: set[str]) -> bool:
    is_named = re.search(vocabulary("signs")["flag"][field], spaced(heading)) is not None
    return is_named and _are_flags(field if field in vocabulary("answers")["flag"] else "any", texts)


def _may_be_a_status(_heading: str, texts: set[str]) -> bool:
    return any(is_read(text, answers.status) for text in texts)


def _with(header: Header, field: str, holds: _Test, rows: list[Row]) -> Header:
    if field in header.candidates:
        return header
    held = {other: indexes for other, indexes in header.candidates.items() if _keeps(other, indexes, rows)}
    taken = {index for indexes in held.values() for index in indexes}
    found = [
        index
        for index, cell in enumerate(header.cells)
        if index not in taken and (texts := _texts(rows, index)) and holds(cell.text, texts)
    ]
    if not found:
        return header
    kept = {other: indexes for other, indexes in header.candidates.items() if not set(indexes) <= set(found)}
    return replace(header, candidates=kept | {field: found})


def _with_finer_account(header: Header, rows: list[Row], own: OwnHeadings) -> Header:
    """One participant's code on every row says whose table it is. The accounts are its sub-accounts."""
    rank_of = [ranks(cell.text, header.kind, own).get("account", 0) for cell in header.cells]
    chosen = header.columns.get("account")
    if chosen is None or int(rank_of[chosen]) != _PARTICIPANT_RANK:
        return header
    finer = [index for index, rank in enumerate(rank_of) if int(rank) == _PARTICIPANT_RANK + 1]
    finer = [index for index in finer if _varies(rows, index)]
    if not finer or _varies(rows, chosen):
        return header
    return replace(header, candidates=header.candidates | {"account": finer})


def _varies(rows: list[Row], index: int) -> bool:
    entries = (text for text in _texts(rows, index) if not shows("total", text))
    return len(list(islice(entries, 2))) > 1


def _keeps(field: str, indexes: list[int], rows: list[Row]) -> bool:
    """A loose heading, such as "Settlement type", gives its column up if the cells are plainly another field's."""
    if field not in _LOOSELY_HEADED:
        return True
    sample = rows[:_ROWS_SAMPLED]
    return field != "counterparty" and any(may_hold(field, _texts(sample, index)) for index in indexes)


def _texts(rows: list[Row], index: int) -> set[str]:
    """A caption, which fills one cell, says nothing of its column."""
    cells = (row[index] for row in rows if index < len(row) and (index or any(one.text for one in row[1:])))
    return {cell.text for cell in cells} - {"", "-"}


def _holds_isins(heading: str, texts: set[str]) -> bool:
    isins = sum(isins_in(text) == [text] for text in texts)
    return isins * 2 >= len(texts) and not shows("proceeds", heading)


def _holds_named_isins(heading: str, texts: set[str]) -> bool:
    isins = sum(answers.isin_beside_a_name(text) is not None for text in texts)
    return isins * 2 > len(texts) and not shows("proceeds", heading) and not shows("remark", heading)


def _holds_dates(field: str, heading: str, texts: set[str]) -> bool:
    """Above dates, "Traded" and "Due" need not say "date"."""
    is_named = field in ranks(f"{heading} date", Kind.TRADES, {}) and not shows("maturity", heading)
    return is_named and are_dates(texts)


def _holds_opt_out_flags(heading: str, texts: set[str]) -> bool:
    return _names("opt_out", heading) and _are_flags("opt_out", texts)


def _holds_an_opt_out(_heading: str, texts: set[str]) -> bool:
    return shows("opt_out", "\n".join(texts))


def _holds_borders(heading: str, texts: set[str]) -> bool:
    return _names("cross_border", heading) and _are_flags("cross_border", texts)


def _holds_routes(_heading: str, texts: set[str]) -> bool:
    """Yes and no, or "external", would need a heading to say of what."""
    is_telling = any(shows("cross_border", text) for text in texts)
    return is_telling and _are_flags("cross_border", texts)


def _holds_codes(_heading: str, texts: set[str]) -> bool:
    """Other lists of ISO's share some of these codes, but not TRAD."""
    return "TRAD" in texts and texts <= set(vocabulary("answers")["transaction_codes"].split())


def _holds_their_bics(heading: str, texts: set[str]) -> bool:
    """A name such as BARCLAYS has the shape of a BIC too."""
    is_telling = any(text.endswith("XXX") for text in texts)
    return is_telling and shows("counterparty", heading) and _all_read(texts, answers.bic)


def _holds_statuses(heading: str, texts: set[str]) -> bool:
    """Other things are open or cancelled, but only an instruction is matched."""
    if shows("not_our_status", heading) or not _all_read(texts, answers.status):
        return False
    return any(
        answers.status(text).stages & {answers.Stage.MATCHED, answers.Stage.UNMATCHED} for text in texts
    )


def _holds_sides(heading: str, texts: set[str]) -> bool:
    is_telling = all(len(text) >= _SHORTEST_TELLING_SIDE and not text.isdigit() for text in texts)
    return is_telling and not shows("not_our_side", heading) and _all_read(texts, answers.side)


def _names(sign: str, heading: str) -> bool:
    return shows(sign, heading) and not shows("negation", heading)


def _are_flags(field: str, texts: set[str]) -> bool:
    return _all_read(texts, lambda text: answers.flag(text, field))


def _all_read(texts: set[str], read: Callable[[str], object]) -> bool:
    return all(is_read(text, read) for text in texts)


def _signs_are_sides(header: Header, rows: list[Row]) -> bool:
    """A minus may also mark a reversal. It is a side only if both signs occur, and every row bears it out."""
    columns = header.columns
    witness = "side" if "side" in columns else "amount"
    if not columns.keys() >= {"quantity", witness, "reference"}:
        return False
    if not any(map(_is_negative, _texts(rows, columns["quantity"]))):
        return False
    indexes = (columns["quantity"], columns[witness], columns["reference"])
    filled = ([row[index].text for index in indexes] for row in rows if len(row) > max(indexes))
    seen = {
        (_is_negative(quantity), other)
        for quantity, other, reference in filled
        if quantity and other and reference and not shows("total", reference)
    }
    delivers = _is_delivery if witness == "side" else lambda amount: not _is_negative(amount)
    return len({minus for minus, _ in seen}) == 2 and all(minus == delivers(other) for minus, other in seen)


def _is_negative(text: str) -> bool:
    return text.startswith(_MINUS) or text.endswith("-")


def _is_delivery(text: str) -> bool | None:
    try:
        return answers.side(text).direction is Direction.DELIVERY
    except BadRow:
        return None


def _signed(header: Header) -> Header:
    candidates = dict(header.candidates)
    candidates["signed_quantity"] = candidates.pop("quantity")
    return replace(header, candidates=candidates)
