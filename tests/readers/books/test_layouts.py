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


@pytest.mark.parametrize(
    ("heading", "text", "isin"),
    [
        ("Support", f"{ISIN} - Lutèce Oblig", ISIN),
        ("Security", f"Lutece SA ({ISIN})", ISIN),
        ("ISIN", f"{ISIN} LUTECE", ISIN),
        ("Commentaire", f"{ISIN} à recevoir", None),
        ("Nouveau fonds", f"{ISIN} - Lutèce Oblig", None),
        ("Objet", f"Fusion dans {ISIN}", None),
    ],
)
def test_an_isin_beside_its_name(book, heading, text, isin):
    assert held(book(f"Compte;{heading};Solde\n021;{text};1\n")) == [("021", isin, 1)]


@pytest.mark.parametrize("text", ["FR0090001018 - Lutèce", f"{ISIN} / {OTHER_ISIN}"])
def test_a_doubtful_isin_beside_a_name_is_reported(book, text):
    assert doubts(book(f"Compte;ISIN;Solde\n021;{text};1\n")) == ["bad-row"]


@pytest.mark.parametrize(
    ("rows", "accounts"),
    [
        ("512;A1;1\n512;A2;2\nTotal;;3", ["A1", "A2"]),
        ("512;A1;1\n512;A2;2\nCode adhérent;Sous-compte;Solde\n512;A3;3", ["A1", "A2", "A3"]),
        ("512;L10;1\n513;L11;2", ["512", "513"]),
    ],
)
def test_the_accounts_of_one_participant_are_its_sub_accounts(book, rows, accounts):
    document = book(f"Code adhérent;Sous-compte;Solde\n{rows}\n")
    assert ([one.account for one in document.fields.positions], doubts(document)) == (accounts, [])
