from datetime import date
from decimal import Decimal

from bot.files.content import Cell, Part, Table
from bot.readers.deposit import read_deposit_slip
from bot.rules.findings import info, warning
from tests.support.swift import NEW, OLD, THIRD

HEADER = [
    "Deposit date",
    "ISIN of the absorbed fund",
    *(f"Units presented in NDC 051 to receive {isin}" for isin in (NEW, THIRD)),
]


def slip(*lines):
    rows = [
        [Cell(str(value), f"row {number}", None if isinstance(value, str) else value) for value in row]
        for number, row in enumerate([HEADER, *lines], 1)
    ]
    (document,) = read_deposit_slip(Part("slip", [Table(rows)]))
    return document


def quantities(document):
    return [choice.quantity for choice in document.fields.choices]


def test_lines_add_up_and_their_total_is_not_counted():
    document = slip(["12/04/2027", OLD, "100", "-"], ["", OLD, "20,5", "7"], ["Total", "", "120,5", "7"])
    assert (document.fields.deposit_date, document.fields.isin) == (date(2027, 4, 12), OLD)
    assert (quantities(document), document.findings) == ([Decimal("120.5"), 7], [])


def test_units_on_a_line_with_no_isin_are_reported():
    document = slip(["", OLD, "100", ""], ["", "", "", "40"], ["Signed by", "", "J. Martin", ""])
    assert quantities(document) == [100, None]
    assert document.findings == [warning("unplaced-value", text="40", where="row 3")]


def test_a_typed_cell_does_not_settle_the_decimal_mark_of_a_written_one():
    document = slip(["", OLD, Decimal("250.5"), "1,250"])
    assert quantities(document) == [Decimal("250.5"), None]
    assert [finding.code for finding in document.findings] == ["ambiguous-value"]


def test_a_date_that_cannot_be_read_is_reported():
    document = slip(["31/04/2027", OLD, "100", ""])
    assert document.findings == [info("illegible-value", field="deposit_date", text="31/04/2027")]
