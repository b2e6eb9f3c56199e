from io import BytesIO

import pytest
from openpyxl import Workbook

ISIN, OTHER_ISIN = "FR0090001019", "FR0010222281"
HEADER = "ISIN;Libellé;Quantité\n"
ROW = f"{ISIN};TOTAL ENERGIES;5\n"


def accounts(document):
    return [one.account for one in document.fields.positions]


def doubts(document):
    return [finding.code for finding in document.findings if finding.severity != "info"]


@pytest.mark.parametrize(
    ("title", "account"),
    [
        ("Compte : 4410023 - MUTUELLE DU PONANT", "4410023"),
        ("N° de compte;30004 00123;", "30004 00123"),
        ("Safekeeping account GC-44810 (Kestrel)", "GC-44810"),
        ("Code client : 77\nCompte titres : 021", "021"),
    ],
)
def test_a_title_names_the_account(book, title, account):
    document = book(f"{title}\n{HEADER}{ROW}")
    assert (accounts(document), doubts(document)) == ([account], [])
    assert "account" in document.evidence


@pytest.mark.parametrize(
    "title",
    [
        "Portefeuille au 18/03/2027",
        "Portefeuille au 20270318",
        "Portefeuille 2027",
        "Compte espèces : 021",
        "Comptes : 021 et 022",
        "Compte : 021 - 029",
        "Compte : 021\nCompte : 022",
    ],
)
def test_a_doubtful_title_names_no_account(book, title):
    document = book(f"{title}\n{HEADER}{ROW}")
    assert (accounts(document), document.findings[0].severity) == ([], "error")


@pytest.mark.parametrize(
    "text",
    [
        f"Compte : 021\n{HEADER}{ROW}Total;;5\nCompte : 022\n{HEADER}{ROW}",
        f"{HEADER}Compte : 021;;\n{ROW}Compte;022;\n{ROW}",
        f"Compte : 020\n{HEADER}Compte : 021\n{HEADER}{ROW}Compte : 022\n{ROW}",
    ],
)
def test_each_block_has_its_account(book, text):
    document = book(text)
    assert (accounts(document), doubts(document)) == (["021", "022"], [])


@pytest.mark.parametrize("between", ["Racine 022;;\n", "Mandat Orme :;;\n", "Total;;5\n", HEADER])
def test_an_account_does_not_run_on_into_the_next_block(book, between):
    document = book(f"Compte : 021\n{HEADER}{ROW}{between}{OTHER_ISIN};ARMOR;6\n")
    assert (accounts(document), set(doubts(document))) == (["021"], {"bad-row"})


@pytest.mark.parametrize(
    ("title", "sides"), [("RECEIPTS", ["delivery", "receipt"]), ("Their deliveries:", ["delivery"])]
)
def test_a_title_gives_the_side(book, title, sides):
    header = "Ref;Qty;Amount;Status\n"
    document = book(f"Livraisons\n{header}T1;5;10;MACH\n{title}\n{header}T2;6;12;MACH\n")
    assert [trade.side for trade in document.fields.trades] == sides
    assert doubts(document) == ["bad-row"] * (2 - len(sides))


@pytest.mark.parametrize(
    ("last", "read"),
    [("Sous-total 021;;3", ["021", "021"]), ("Total;;1", ["021"]), ("Total 0211;;1", ["021"])],
)
def test_a_blank_account_needs_the_subtotal_of_its_group(book, last, read):
    assert accounts(book(f"Compte;ISIN;Solde\n021;{ISIN};1\n;{OTHER_ISIN};2\n{last}\n")) == read


def test_a_net_row_is_a_total(book):
    document = book("Ref;Signed qty;Amount\nT1;-30;135\nT2;22;99\nNet;-8;36\n")
    assert (len(document.fields.trades), doubts(document)) == (2, [])


def test_a_total_saved_without_its_result_is_no_bad_row(book):
    workbook = Workbook()
    for row in (["Compte", "Solde"], ["021", 5], ["Total", "=SUM(B2:B2)"]):
        workbook.active.append(row)
    workbook.save(data := BytesIO())
    document = book(data.getvalue(), "book.xlsx")
    assert (accounts(document), doubts(document)) == (["021"], [])


def test_an_account_may_be_called_net(book):
    assert accounts(book("Account;Quantity\nGROSS;5\nNET;5\n")) == ["GROSS", "NET"]


@pytest.mark.parametrize(
    ("label", "found"),
    [("Total achats", []), ("Total ventes", ["total-differs"]), ("Total", ["total-differs"])],
)
def test_a_total_may_cover_the_side_that_it_names(book, label, found):
    assert doubts(book(f"Réf;Sens;Qté;Montant\nT1;Achat;5;10\nT2;Vente;6;12\n{label};;5;10\n")) == found
