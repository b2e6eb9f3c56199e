from pathlib import Path

import pytest

from bot.readers import read
from tests.support.samples import IBAN, OLD_FUND, letter

RIB = IBAN[4:]
OURS = [
    f"isin={OLD_FUND}",
    "quantity=12,5",
    "settlement_date=11/03/2027",
    "counterparty_bic=ARMOFRPPXXX",
    "year=2015",
]


def confirmation(kind, comment, contact=f"ROB/{RIB}\nADD/SCI DES TILLEULS"):
    return (
        f"{{1:F01LUTEFRPPAXXX0000000000}}{{2:I{kind}ARMOFRPPXXXXN}}{{4:\n:16R:GENL\n:20C::SEME//C1\n:23G:NEWM\n:16S:GENL\n"
        f":16R:TRADDET\n:98A::ESET//20270312\n:35B:ISIN {OLD_FUND}\n:70E::SPRO//{comment}\n:16S:TRADDET\n"
        ":16R:FIAC\n:36B::ESTT//UNIT/40,\n:97A::SAFE//001/L10/0\n:16S:FIAC\n"
        f":16R:SETDET\n:22F::SETR//OWNE\n:16R:SETPRTY\n:95P::REAG//LUTEFRPPXXX\n:70C::PACO//{contact}\n:16S:SETPRTY\n:16S:SETDET\n-}}"
    )


def decoded(text):
    return read(text.encode(), "pasted.txt").documents[0]


@pytest.mark.parametrize(
    ("flags", "comment"),
    [
        ([], "TP2008    NBEN"),
        (["--owner-change"], "TP2008    YBEN"),
        (["--stock-options"], "TP2008STOPNBEN"),
        (["--stock-options", "--owner-change"], "TP2008STOPYBEN"),
    ],
)
def test_the_table_of_comments(office, flags, comment):
    assert office.do("calc", "transfer", "--year", "2008", *flags)["comment"] == comment
    assert f":70E::SPRO//COM/{comment}" in office.type("calc", "transfer", "--year", "2008", *flags).stdout


@pytest.mark.parametrize(
    ("text", "stock_options", "owner_change"),
    [
        ("COM/TP2015 NBEN", False, False),
        ("TP2015__NBEN", False, False),
        (":70E::SPRO//COM/TP2015STOPNBEN", True, False),
        ("<SttlmInstrPrcgAddtlDtls>COM/TP2015 STOPYBEN <SttlmInstrPrcgAddtlDtls>", True, True),
        ("COM/TP2015STOP", True, None),
    ],
)
def test_the_looser_spellings_are_read(text, stock_options, owner_change):
    transfer = decoded(text).fields
    assert (transfer.year, transfer.stock_options, transfer.owner_change) == (
        2015,
        stock_options,
        owner_change,
    )


@pytest.mark.parametrize(
    ("account", "codes"),
    [
        (f"ROB/{RIB}", []),
        (f"IBB/{RIB}", ["not-rob"]),
        (f"IBB/{IBAN}", ["not-rob"]),
        (f"ROB/{IBAN}", ["invalid-rib"]),
        (f"ROB/{RIB[:21]}", ["invalid-rib"]),
    ],
)
def test_the_table_of_account_prefixes(office, account, codes):
    office.receive(f"COM/TP2015    NBEN\n{account}\n")
    assert office.codes() == codes


def test_a_cost_price_is_in_cents_and_digits_only():
    transfer = decoded("COM/TP2015 NBEN CBL/12345678901234563 CBT/1").fields
    assert (str(transfer.cost_price), transfer.cost_quality) == ("123456789012345.63", 1)
    with_a_comma = decoded("COM/TP2015 NBEN CBL/123,45")
    assert (with_a_comma.fields.cost_price, with_a_comma.findings[0].code) == (None, "illegible-value")


@pytest.mark.parametrize(
    ("words", "named"),
    [
        (["--rib", RIB[:-1] + "0"], "--rib"),
        (["--cost-price", "1.234"], "--cost-price"),
        (["--from-nature", "000", "--to-nature", "001"], "--to-nature"),
    ],
)
def test_what_breaks_the_practice_is_refused(office, words, named):
    assert office.do("calc", "transfer", "--year", "2015", *words, status=2)["error"]["message"].startswith(
        named
    )


@pytest.mark.parametrize("kind", ["544", "546"])
def test_a_change_of_owner_is_reported_by_the_next_business_day(office, kind):
    office.receive(confirmation(kind, "COM/TP2015    YBEN\nCBL/1250\nCBT/3"))
    fields = office.case()["fields"]
    assert [fields[name] for name in ("quantity", "rib", "client", "cost_price")] == [
        "40",
        RIB,
        "SCI DES TILLEULS",
        "12.50",
    ]
    assert "MiFID report today" in office.run("2027-03-15T09:00")


def test_our_own_transfer_is_written_in_both_standards_and_warns_of_an_event(office):
    case = office.do(
        "open", "transfer", *OURS, "from_nature=001", "to_nature=001", "cost_price=12,50", "cost_quality=3"
    )
    assert office.refusal("export", "1") == "cannot-export"
    assert "event-under-way" not in [one["code"] for one in case["findings"]]
    office.receive(letter())
    office.do("set", "1", "rib", IBAN)
    office.do("set", "1", "client", "Société Civile Immobilière des Tilleuls de Saône")
    assert office.codes() == ["event-under-way"]
    mt, mx = (
        read(Path(name).read_bytes(), name).documents[0].fields for name in office.do("export", "1")["files"]
    )
    for message in (mt, mx):
        trade = message.trade
        assert (trade.code, trade.nature, trade.counterparty_nature, trade.partial) == (
            "OWNE",
            "001",
            "001",
            False,
        )
        assert (trade.trade_date, trade.amount) == (trade.intended_settlement_date, None)
        assert all(
            part in "".join(message.narratives)
            for part in ["COM/TP2015    NBEN", "CBL/1250", f"ROB/{RIB}", "ADD/SOCIETE"]
        )
    assert office.do("reminders")["reminders"][0]["case"] == "OST-2"


def test_a_transfer_is_not_written_for_a_closing_day_nor_once_it_is_closed(office):
    office.do("open", "transfer", *OURS, f"rib={RIB}", "client=Dupont")
    office.do("set", "1", "settlement_date", "13/03/2027")
    assert (office.codes(), office.refusal("export", "1")) == (["not-a-business-day"], "cannot-export")
    office.do("set", "1", "settlement_date", "15/03/2027")
    office.do("close", "1")
    assert office.refusal("export", "1") == "closed-to-instructions"


def test_a_long_name_keeps_to_the_four_lines_of_its_field(office):
    name = (
        "Societe Civile Immobiliere Internationale et Interprofessionnelle Mediterraneenne Transfrontaliere"
    )
    answer = office.do("calc", "transfer", "--year", "2015", "--rib", RIB, "--client", name)
    lines = answer["mt542"]["SETPRTY"][-1].removeprefix(":70C::PACO//").splitlines()
    assert (len(lines), max(map(len, lines))) == (4, 35)
    assert "".join(lines[1:]) == f"ADD/{name.upper()}"


def test_a_transfer_of_nothing_is_written_in_neither_standard(office):
    office.do("open", "transfer", *OURS, f"rib={RIB}", "client=Dupont", "quantity=0")
    assert office.refusal("export", "1") == "cannot-write"
