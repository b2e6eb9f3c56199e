import io
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest

from tests.support.samples import BOND, IBAN, NEW_FUND, OLD_FUND, claim, letter, mail, mt564, trades

MERGER = mt564("MRGR", OLD_FUND, ":92D::NEWO//1,0005/1,", new_isin=NEW_FUND, option=":22F::DISF//DIST\n")
SPLIT = mt564("SPLR", terms=":92D::NEWO//2,/3,", new_isin=NEW_FUND)
POSITIONS = (
    f"Account;Name;ISIN;Quantity\n021;=1+1;{OLD_FUND};1,0\n022;Sud;{OLD_FUND};0,5\n023;Nord;{OLD_FUND};many\n"
)


def confirmation(quantity):
    return (
        "{1:F01LUTEFRPPAXXX0000000000}{2:O5451200270308SICVFRPPAXXX00000000002703081200N}{4:\n"
        ":16R:GENL\n:20C::SEME//C"
        + quantity
        + "\n:23G:NEWM\n:16R:LINK\n:20C::RELA//0001T\n:16S:LINK\n:16S:GENL\n"
        f":16R:TRADDET\n:98A::ESET//20270308\n:35B:ISIN {BOND}\n:16S:TRADDET\n"
        f":16R:FIAC\n:36B::ESTT//UNIT/{quantity},\n:16S:FIAC\n"
        ":16R:SETDET\n:22F::SETR//TRAD\n:16S:SETDET\n-}"
    )


def rows(name, sheet=0):
    return list(openpyxl.load_workbook(name).worksheets[sheet].iter_rows())


def test_positions_give_a_workbook_and_an_advice_for_each_account(office):
    assert "line 4" in office.receive(MERGER, POSITIONS)
    assert office.codes("2", "error") == ["bad-row"]
    assert office.refusal("export", "1") == "no-decimals"
    office.do("set", "1", "decimals", "3")
    (totals,) = office.do("set", "1", "new_nav", "10000")["books"]["totals"]
    assert [totals[name] for name in ("new_quantity", "indemnity", "paid", "reconciles")] == [
        "1.500",
        "7.50",
        "5.00",
        True,
    ]

    office.do("export", "1")
    account, name, *_ = rows("OST-1-positions.xlsx")[-2]
    assert (account.value, name.value, name.data_type) == ("021", "=1+1", "s")
    first, second = Path("OST-1-advices.txt").read_text().split("\f")
    assert "Paid bilaterally" in first
    assert "Not paid" in second
    assert "022" not in first


def test_an_indicative_ratio_gives_a_labelled_estimate_and_pays_nothing(office):
    office.receive(letter(), POSITIONS)
    for field, value in {"ratio": "1.0005", "indicative": "yes", "decimals": "3", "new_nav": "10000"}.items():
        totals = office.do("set", "1", field, value)["books"]["totals"]
    assert (totals[0]["indemnity"], totals[0]["paid"]) == ("7.50", None)
    assert "ESTIMATE ONLY" in office.type("show", "1").stdout


def test_a_new_table_replaces_the_positions_on_its_isin(office):
    office.receive(mt564("SPLR", OLD_FUND, ":92D::NEWO//1,/5,", new_isin=OLD_FUND), POSITIONS)
    office.receive(f"Account,ISIN,Quantity\nX,{OLD_FUND},800\nY,{OLD_FUND},200\n")
    assert office.refusal("export", "1") == "no-decimals"
    office.do("set", "1", "decimals", "0")
    assert office.case()["books"]["totals"][0]["new_quantity"] == "200"


def test_bilateral_trades_give_a_table_and_sese_023_and_a_reminder_to_send_them(office):
    office.now = "2027-03-05T10:00"
    office.configure(desk={"bic": "LUTEFRPPXXX"})
    split = mt564("SPLR", BOND, ":92D::NEWO//1,/5,", new_isin=NEW_FUND)
    others = [{"Reference": "2", "Cross-border": "no"}, {"Reference": "3", "Counterparty BIC": ""}]
    office.receive(trades({}, *({**row, "T2S matching reference": ""} for row in others)), split)
    assert office.case("2")["books"]["decisions"] == {"bilateral": 2, "by-csd": 1}
    assert "Instructions to send: 2" in office.run("2027-03-10T09:00")
    (problem,) = office.do("export", "2", status=1)["problems"]
    assert problem.startswith("3-1")
    archive = zipfile.ZipFile(io.BytesIO(Path("OST-2-sese.023.zip").read_bytes()))
    assert b"2703987824979074" in archive.read(*archive.namelist())
    assert "we receive" in [cell.value for cell in rows("OST-2-trades.xlsx", 1)[-1]]


def test_pending_orders_get_their_own_steps_in_the_record_date_reminder(office):
    office.now = "2027-03-05T10:00"
    orders = [
        {"Reference": code, "Transaction code": code, "ISIN": OLD_FUND} for code in ("SUBS", "REDM", "OWNE")
    ]
    office.receive(MERGER, trades(*orders))
    office.do("set", "1", "decimals", "3")
    console = office.run("2027-03-09T09:00")
    assert "Redemption REDM: block 100 units, from 000 to 015" in console
    assert f"Subscription SUBS: cancel it; enter 100.050 on {NEW_FUND}, for the same 300,005.00" in console
    assert "Transfer OWNE: cancel it" in console


def test_confirmations_settle_a_trade_and_a_stale_export_does_not_revive_it(office):
    office.receive(mt564(), trades(), confirmation("40"), confirmation("40") + "\n")
    assert office.do("trade", "0001T")["trades"][0]["claim"]["amount"] == "3.00"
    office.receive(confirmation("60"), trades() + "\n")
    assert office.do("trade", "2703987824979074")["trades"][0]["reason_code"] == "settled"


def test_a_stranger_cannot_feed_the_books(office):
    table = ("trades.csv", trades().encode())
    assert "books.senders" in office.receive(mail("Trades.", attachment=table), claim())
    assert office.case("2")["result"]["checked_against"] == "itself"
    office.do("accept", "1")
    assert (office.case("1")["state"], office.case("2")["result"]["checked_against"]) == ("closed", "books")


def test_a_listed_sender_feeds_them_with_the_desk_s_own_headers(office):
    office.configure(books={"senders": ["lutece.example"]}, columns={"quantity": ["Nb dû J"]})
    table = ("trades.csv", trades().replace("Quantity", "Nb dû J").encode())
    office.receive(mail("Trades.", sender="exports@lutece.example", attachment=table), claim())
    assert office.codes("2", "error") == []
    assert "books-checked" in office.codes("2")


@pytest.mark.parametrize(
    ("ours", "theirs", "found"),
    [
        ({}, {}, []),
        ({"Quantity": "90"}, {}, ["quantity"]),
        ({"Amount": "300004.00"}, {}, ["trade_amount"]),
        ({"Currency": "USD"}, {}, ["currency"]),
        ({}, {"event_price": "2999.00 EUR", "claimed_amount": "105.00"}, ["event_price"]),
        ({"Side": "Delivery"}, {}, ["same-side"]),
        ({}, {"trade_reference": "2700000000000009"}, ["unknown-trade"]),
        ({}, {"counterparty": "Banque Armorique"}, ["other-firm"]),
        ({}, {"counterparty": "LUTECE SA"}, []),
        ({"Status": "settled"}, {}, ["trade-not-eligible"]),
        ({"Transaction code": "COLI"}, {}, ["trade-not-eligible"]),
        ({"Cross-border": "no"}, {}, ["already-transformed"]),
    ],
)
def test_every_difference_from_our_books_is_named(office, ours, theirs, found):
    office.receive(claim(**theirs), mt564(), trades(ours))
    case = office.case()
    assert [one["field"] or one["code"] for one in case["findings"] if one["severity"] == "error"] == found
    assert case["draft"]["purpose"] == ("dispute" if found else "agreement")


def test_a_claim_by_either_reference_of_a_trade_is_the_same_claim(office):
    office.receive(trades(), claim(), claim(trade_reference="0001T"))
    assert office.codes("3", "error") == ["duplicate-claim"]


def test_an_agreed_claim_gives_the_same_payment_each_time(office):
    office.receive(claim())
    assert office.refusal("export", "1") == "not-agreed"
    office.do("approve", "1", "--yes")
    assert office.refusal("export", "1") == "setting-needed"
    office.configure(desk={"bic": "LUTEFRPPXXX"})
    payments = {Path(*office.do("export", "1")["files"]).read_text() for _ in range(2)}
    assert ">5.00<" in payments.pop()
    assert not payments


def test_a_cash_claim_on_an_event_in_securities_is_disputed(office):
    office.receive(SPLIT, claim())
    assert office.codes("2", "error") == ["paid-in-securities"]
    office.receive(trades())
    assert office.codes("2", "error") == ["paid-in-securities"]
    assert office.case("2")["draft"]["purpose"] == "dispute"


@pytest.mark.parametrize("books", [[], [trades()]])
def test_an_agreed_claim_is_not_paid_once_its_event_is_cancelled(office, books):
    office.configure(desk={"bic": "LUTEFRPPXXX"})
    office.receive(claim(), mt564(), *books)
    office.do("approve", "1", "--yes")
    payment = Path(*office.do("export", "1")["files"]).read_text()
    assert office.receive(mt564(function="CANC", sent="20270310")).count("payment stopped") == 1
    assert (office.refusal("export", "1"), office.do("owed")["balances"]) == ("payment-stopped", [])
    office.now = "2027-03-15T09:00"
    console = office.receive(trades() + "\n")
    assert "Do not pay" in console
    assert "The event is cancelled" in console
    assert "payment stopped" not in console

    office.do("approve", "1", "--overrule", "Owed all the same", "--yes")
    again = Path(*office.do("export", "1")["files"]).read_text()
    assert re.findall("<UETR>.*</UETR>", again) == re.findall("<UETR>.*</UETR>", payment)


def test_a_withdrawn_share_class_is_neither_instructed_nor_allocated(office):
    office.receive(MERGER, trades({"ISIN": OLD_FUND}), f"Account,ISIN,Quantity\n021,{OLD_FUND},8\n")
    office.do("set", "1", "decimals", "3")
    office.do("set", "1", "legs.1.old_isin", BOND)
    assert office.case()["books"]["instructions"] == 1
    case = office.do("set", "1", f"{OLD_FUND}.withdrawn", "yes")
    assert (case["books"]["decisions"], case["books"]["totals"]) == ({"not-eligible": 1}, [])
    assert f"{OLD_FUND}: the event is withdrawn" in case["draft"]["body"]


@pytest.mark.parametrize(("language", "extension"), [("en", "xlsx"), ("fr", "pdf")])
def test_under_onel_the_seller_agrees_to_the_form_that_the_buyer_draws(office, language, extension):
    office.configure(desk={"bic": "LUTEFRPPXXX", "iban": IBAN, "language": language})
    domestic = {"Cross-border": "no"}
    office.receive(mt564(terms=":22F::NELP//ONEL\n:90B::OFFR//ACTU/EUR3000,"), trades(domestic))
    assert (office.codes("3"), "ONEL" in office.case("3")["draft"]["body"]) == ([], True)
    office.do("export", "3")
    assert any("ESES" in str(cell.value) for row in rows("OST-3-form.xlsx") for cell in row)
    office.do("set", "3", "counterparty", "Banque Lutèce")
    office.do("export", "3")
    office.receive(trades({**domestic, "Side": "Delivery"}), Path(f"OST-3-form.{extension}").read_bytes())
    assert office.case("5")["draft"]["purpose"] == "agreement"
    assert "free-of-payment" not in office.codes("5")


def test_a_dispute_says_that_a_value_is_blank(office):
    office.receive(claim(trade_amount="", claimed_amount="300000.00"), mt564(), trades())
    assert "the form is blank, and our records say 300,005.00" in office.case()["draft"]["body"]


@pytest.mark.parametrize(
    ("language", "event", "words"),
    [
        ("en", mt564(terms=":90A::OFFR//PRCT/101,5"), "Cash: 100 × 101.5 % = 101.50"),
        ("en", mt564("SPLF", terms=":92D::ADEX//9,/1,", new_isin=BOND), "100 × 10 = 1,000\n"),
        ("en", mt564("DECR"), f"Corporate action advice: {BOND}"),
        ("fr", mt564("EXOF"), f"Avis d’opération sur titres : Échange, {BOND}"),
        ("fr", mt564(), f"Position : 100 titres {BOND}"),
    ],
)
def test_an_advice_is_in_a_client_s_words(office, language, event, words):
    office.configure(desk={"language": language})
    office.receive(event, f"Account,ISIN,Quantity\n021,{BOND},100\n")
    office.do("export", "1")
    assert words in Path("OST-1-advices.txt").read_text()
