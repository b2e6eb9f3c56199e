import pytest

ISIN, OTHER_ISIN = "FR0090001019", "FR0010222281"


def held(document):
    return [(one.account, one.isin, one.quantity) for one in document.fields.positions]


def doubts(document):
    return [finding.code for finding in document.findings if finding.severity != "info"]


@pytest.mark.parametrize(
    "header",
    [
        "Account;;Security;Balance;;\nNumber;Name;ISIN;Available;Blocked;Total",
        "Compte;Titulaire;ISIN;Quantité;;\n;;;Disponible;Bloquée;Totale",
        "N° de;Nom du;Code;Solde;Solde;Solde\ncompte;client;ISIN;disponible;bloqué;total",
    ],
)
def test_a_header_on_two_rows_on_each_page(book, header):
    document = book(f"{header}\n021;Armor;{ISIN};9;1;10\n{header}\n022;Orme;{ISIN};0;6;6\n")
    assert (held(document), doubts(document)) == ([("021", ISIN, 10), ("022", ISIN, 6)], [])


def test_a_part_of_a_balance_does_not_pass_for_the_whole(book):
    document = book("Account;Balance;\n;Available;Blocked\n021;9;1\n")
    assert (held(document), doubts(document)) == ([], ["missing-column"])


def test_a_title_in_two_cells_is_no_part_of_the_header(book):
    document = book(f"Banque Armor;Positions;\nCompte;ISIN;Solde\n021;{ISIN};9\n")
    assert (held(document), document.evidence["account"].text) == ([("021", ISIN, 9)], "Compte")


def test_a_bad_first_row_is_no_part_of_the_header(book):
    document = book("Account;Name;Quantity\nMAIN;Armor;tbc\n022;Orme;6\n")
    assert (held(document), doubts(document)) == ([("022", None, 6)], ["bad-row"])
