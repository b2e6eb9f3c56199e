from datetime import date

import pytest

TRADE = {"Ref": "T1", "Side": "Deliver", "Qty": "22", "Amount": "99", "Status": "MACH"}


def table(changes):
    row = {heading: text for heading, text in (TRADE | changes).items() if text is not None}
    return f"{';'.join(row)}\n{';'.join(row.values())}\n"


@pytest.mark.parametrize(
    "text",
    [
        "Safekeeping A/C No.;Closing Balance (Units)\n021;5",
        "ID_PTF;Qté en portefeuille\n021;5",
        "Teneur de compte;Compte du porteur;Encours en euros;Encours en nombre de parts\nArmor;021;900;5",
    ],
)
def test_a_heading_is_composed_from_its_notions(book, text):
    assert [(one.account, one.quantity) for one in book(text).fields.positions] == [("021", 5)]


@pytest.mark.parametrize(
    ("heading", "text"),
    [
        ("Pledged quantity", "5"),
        ("Previous closing balance", "5"),
        ("Holding value", "5"),
        ("Encours (€)", "5"),
        ("Current position", "Long"),
    ],
)
def test_a_doubtful_quantity_is_reported(book, heading, text):
    [finding] = book(f"Account;ISIN;{heading}\n021;FR0090001019;{text}").findings
    assert (finding.code, finding.details["column"]) == ("missing-column", "quantity")


def test_two_composed_headings_are_rivals(book):
    [finding] = book("Account;Net units held;Current holding\n021;4;5").findings
    assert finding.code == "rival-columns"


@pytest.mark.parametrize(("text", "nature"), [("1", "001"), ("PEA", None)])
def test_an_account_type_is_a_nature_only_as_a_code(book, text, nature):
    assert book(f"Compte;Type de compte;Solde\n021;{text};5").fields.positions[0].nature == nature


@pytest.mark.parametrize(
    ("changes", "field", "value"),
    [
        ({"Ref": None, "Sender's Message Ref": "T2"}, "reference", "T2"),
        ({"Amount": None, "Montant net à régler": "5"}, "amount", 5),
        ({"DT_DENOUEMENT_PREV": "20270322"}, "intended_settlement_date", date(2027, 3, 22)),
        ({"Status": "Pas encore appariée"}, "status", "unmatched"),
        ({"Status": "Matched, not yet fully settled"}, "status", None),
        ({"Status": "Appariée, en attente de règlement"}, "status", "matched"),
        ({"Status": "Dénouée en totalité"}, "status", "settled"),
        ({"Status": None, "Étape": "Non apparié"}, "status", "unmatched"),
        ({"Settlement type": "Cross-border"}, "cross_border", True),
        ({"Counterparty ID (BIC11)": "ARMOFRPP"}, "counterparty_bic", "ARMOFRPP"),
        ({"Status": "Non dénouée en totalité"}, "status", None),
        ({"Catégorie": "TRAD"}, "code", "TRAD"),
        ({"Contrepartie": "ARMOFRPPXXX"}, "counterparty_bic", "ARMOFRPPXXX"),
    ],
    ids=str,
)
def test_a_trade_in_unlisted_words(book, changes, field, value):
    read = [getattr(trade, field) for trade in book(table(changes)).fields.trades]
    assert read == ([] if value is None else [value])


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"Status": None, "Previous status": "Matched"}, "status"),
        ({"Counterparty": "BARCLAYS"}, "counterparty_bic"),
        ({"Our agent BIC": "ARMOFRPPXXX"}, "counterparty_bic"),
        ({"Prev settlement date": "20270322"}, "intended_settlement_date"),
    ],
    ids=str,
)
def test_a_lookalike_column_is_not_taken(book, changes, field):
    assert getattr(book(table(changes)).fields.trades[0], field) is None


@pytest.mark.parametrize(
    ("heading", "text", "field", "value"),
    [
        *(
            (heading, "17/03/2027", "intended_settlement_date", date(2027, 3, 17))
            for heading in ("DT_RL", "DT DENOUT", "Req. Settlement Date", "Due", "Règlement", "Value")
        ),
        *(
            (heading, "2027-03-15T10:14:22+01:00", "trade_date", date(2027, 3, 15))
            for heading in ("Traded", "Négo", "Dealing date", "executionTimestamp")
        ),
        ("Value", "46462", "intended_settlement_date", None),
        ("Échéance", "25/10/2031", "intended_settlement_date", None),
        ("Settlement timestamp", "2027-03-18 09:00", "intended_settlement_date", None),
        ("Req. date", "18/03/2027", "intended_settlement_date", None),
        ("isMatched", "FALSE", "status", "unmatched"),
        ("isOnHold", "TRUE", "hold", True),
        ("HldInd", "true", "hold", True),
        ("Référence donneur d'ordre", "DO-1", "reference", "DO-1"),
    ],
)
def test_a_terse_heading(book, heading, text, field, value):
    assert getattr(book(table({heading: text})).fields.trades[0], field) == value


@pytest.mark.parametrize(
    ("changes", "severity"),
    [
        ({"DTHEO": "17/03/2027"}, "warning"),
        ({"Annulation demandée": "O"}, "warning"),
        ({"Held by us": "Y"}, "warning"),
        ({"Status": None, "Phase": "Settled"}, "warning"),
        ({"Objet": "Cession de FR0090001019"}, "warning"),
        ({"AsOfDate": "17/03/2027"}, "info"),
        ({"TD": "15/03/2027", "ISD": "17/03/2027", "Relance": "18/03/2027"}, "info"),
        ({"Urgent": "Y"}, "info"),
    ],
    ids=str,
)
def test_an_unused_column_that_seems_to_matter_is_a_warning(book, changes, severity):
    [finding] = book(table(changes)).findings
    assert (finding.code, finding.severity) == ("columns-unused", severity)


@pytest.mark.parametrize(
    "heading",
    [
        "Balance (available)",
        "Solde (veille)",
        "Solde (J-1)",
        "Quantity (free)",
        "Quantité (en milliers)",
        "Qty ('000)",
        "Nominal x1000",
    ],
)
def test_brackets_or_a_scale_may_change_a_quantity(book, heading):
    [finding] = book(f"Account;ISIN;{heading}\n021;FR0090001019;5").findings
    assert (finding.code, finding.details["column"]) == ("missing-column", "quantity")


@pytest.mark.parametrize("heading", ["Quantité (unités)", "Position (T2S)", "Parts (entières et décimales)"])
def test_a_unit_or_a_place_in_brackets_leaves_a_quantity_whole(book, heading):
    assert book(f"Compte;ISIN;{heading}\n021;FR0090001019;5").fields.positions[0].quantity == 5


def test_the_days_balance_is_preferred_to_the_eves(book):
    assert book("Compte;Solde (veille);Solde du jour\n021;4;5").fields.positions[0].quantity == 5


def test_the_counterpartys_side_is_not_ours(book):
    document = book(table({"Side": None, "Side (counterparty)": "Deliver"}))
    assert (document.fields.trades, document.findings[0].code) == ((), "missing-column")


@pytest.mark.parametrize(
    "heading", ["Solde (au 18 mars 2027)", "Quantité (4 décimales)", "Qty (pcs)", "Nominal (EUR)"]
)
def test_a_plain_remark_leaves_a_holding_whole(book, heading):
    assert book(f"Account;{heading}\n021;5").fields.positions[0].quantity == 5
