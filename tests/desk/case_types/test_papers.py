from pathlib import Path

import openpyxl
import pytest

from bot.readers import read
from tests.support.samples import BOND, COAF, NEW_FUND, OLD_FUND, ca_form, letter, mail

FIRM = {"ratio": "1.0777", "old_nav": "112.48", "new_nav": "104.37", "currency": "EUR", "coaf": COAF}
NEXT_COAF = "EFX2700055667788"


@pytest.fixture(autouse=True)
def _as_agent(office):
    office.configure(
        desk={"role": "agent", "clients": ["tcc@custodian.example"]},
        agent={"eses_code": "023", "euroclear": ["forms@csd.example"]},
    )


def announce(office, **values):
    office.receive(letter())
    return settle(office, **{"decimals": "3", "last_trading_date": "20/04/2027"} | values)


def settle(office, case="1", **values):
    for field, value in values.items():
        office.do("set", case, field, value)
    return {
        child["title"]: child["id"] for child in office.case("1")["children"] if child["state"] == "to-review"
    }


def form_of(office, case):
    rows = [line.split("\t") for line in office.case(case)["draft"]["body"].splitlines() if "\t" in line]
    return {
        label.partition(" -")[0]: " | ".join(row[1] for row in rows if row[0] == label) for label, _ in rows
    }


def kinds(office):
    return {one["kind"]: one["deadline"] for one in office.do("reminders")["reminders"]}


def test_one_agent_from_the_letter_to_the_closure(office):
    office.receive(letter())
    assert office.refusal("approve", "2", "--yes") == "form-has-errors"
    assert settle(office, decimals="3", last_trading_date="20/04/2027") == {"Preliminary CA-Form": "OST-2"}
    form = form_of(office, "2")
    assert (form["Creation/Update/Withdrawal"], form["Official CA-Event Reference (COAF)"]) == (
        "Creation",
        "",
    )
    assert (form["Disposition of fractions"], form["Closure required"], form["Record date"]) == (
        "DIST",
        "No",
        "22/04/2027",
    )
    assert "Narrative" not in form
    office.do("approve", "2")
    assert settle(office, coaf=COAF) == {}

    assert settle(office, **FIRM) == {"Definitive CA-Form": "OST-2", "Closure CA-Form": "OST-3"}
    assert form_of(office, "2")["Narrative"] == (
        "VL de l'OPC absorbant : 104,37 EUR VL de l'OPC absorbé : 112,48 EUR | "
        "NAV of Absorbed Fund EUR 112.48 / NAV of Absorbing Fund EUR 104.37"
    )
    office.do("approve", "2")
    sent = office.sent()[-1]
    (back,) = read(sent.as_bytes(), "form.eml").documents
    assert (sent["To"], back.fields.function, back.fields.corp, back.findings) == (
        "forms@csd.example",
        "update",
        COAF,
        [],
    )
    assert (str(back.fields.legs[0].ratio), str(back.fields.legs[0].new_nav)) == ("10777/10000", "104.37")
    closure = form_of(office, "3")
    assert [
        closure[label] for label in ("Category of Corporate actions", "ISO CAEV", "Closure required")
    ] == [
        "Mandatory General",
        "CHAN",
        "Yes",
    ]
    assert "Closure CA-Form" in office.run("2027-05-07T09:00")


def test_the_agent_is_reminded_of_the_lap_and_of_each_mbr(office):
    announce(office)
    assert (
        kinds(office).items()
        >= {
            "lap_deadline": "2027-03-17",
            "mbr_3_22": "2027-04-20",
            "mbr_2_22": "2027-04-21",
            "mbr_1_12_22": "2027-04-22",
            "mbr_0_22": "2027-04-23",
        }.items()
    )
    settle(office, other_agent="Banque Armorique")
    assert [kind for kind in kinds(office) if kind.startswith("mbr")] == ["mbr_3_22", "mbr_2_22", "mbr_1_12"]
    assert "it goes to Banque Armorique" in office.run("2027-04-22T09:00")


def test_two_agents_exchange_the_form(office):
    papers = announce(office, other_agent="Banque Armorique", other_agent_address="ost@armorique.example")
    assert "with Banque Armorique as Paying Agent of Absorbing Fund" in form_of(office, "2")["Narrative"]
    office.do("approve", "2")
    assert office.refusal("approve", papers["Pre-advice to the other agent"]) == "form-has-errors"
    settle(office, coaf=COAF)
    office.do("approve", papers["CA-Form for the other agent to complete"])
    assert office.sent()[-1]["To"] == "ost@armorique.example"

    completed = (
        "Proceed ISIN\t"
        + NEW_FUND
        + "\nRatio\t1,0777\nNarrative\tNAV of Absorbed Fund EUR 112.48 / NAV of Absorbing Fund EUR 104.37\n"
    )
    office.receive(ca_form("Update", more=completed).replace("Preliminary\tM", "Definitive\tM"))
    assert set(settle(office)) == {"Definitive CA-Form", "Closure CA-Form"}
    assert "avec le Centralisateur de l'OPC absorbant par franco VL de" in form_of(office, "2")["Narrative"]


def test_the_absorbing_fund_s_agent_only_completes_the_form(office):
    assert announce(office, agent_of="absorbing", other_agent="Banque Armorique") == {}
    assert list(settle(office, **FIRM)) == ["Completed CA-Form"]


def test_a_fund_outside_eses(office):
    announce(office, outside_eses="absorbing")
    assert form_of(office, "2")["Non Eligible Proceeds Indicator/Other Non Eligibility"] == "Yes"
    assert office.codes("2") == ["create-absorbing-isin"]
    ((title, case),) = settle(office, outside_eses="absorbed").items()
    assert (title, office.case(case)["draft"]["to"]) == (
        "Bilateral terms for the custodians",
        ["tcc@custodian.example"],
    )


def test_a_sent_form_is_withdrawn_with_its_event_and_keeps_its_payment_date(office):
    announce(office)
    office.do("approve", "2")
    settle(office, **FIRM, payment_date="26/04/2027")
    assert office.codes("2", "error") == ["update-forbidden"]
    assert list(settle(office, status="cancelled")) == ["Withdrawal CA-Form"]


@pytest.mark.parametrize(
    ("event_type", "ratio", "written"), [("SPLF", "10", ("9", "1")), ("SPLR", "1/5", ("1", "5"))]
)
def test_a_split_has_its_ratio_as_the_form_wants_it_and_never_a_closure(office, event_type, ratio, written):
    terms = [
        f"old_isin={OLD_FUND}",
        f"new_isin={OLD_FUND}",
        f"ratio={ratio}",
        "decimals=3",
        "security_name=Glycine",
    ]
    case = office.do("open", "event", f"event_type={event_type}", "payment_date=23/04/2027", *terms)
    (paper,) = case["children"]
    form = form_of(office, paper["id"])
    assert (form["Quantity of new securities"], form["Quantity of old securities"]) == written
    assert (form["Disposition of fractions"], form["Closure required"]) == ("DIST", "No")
    assert "maturity_date" not in kinds(office)
    assert office.codes(paper["id"]) == (["clear-062"] if event_type == "SPLR" else [])


def test_a_partial_gift_is_two_events_and_the_gift_is_updated_with_onel_on_the_day(office):
    office.do(
        *[
            "open",
            "event",
            "event_type=DVCA",
            f"old_isin={OLD_FUND}",
            "price=0,00444",
            "gift=0,00111",
            "security_name=Glycine",
            "currency=EUR",
        ],
        *["payment_date=01/07/2027", "associations=Les", "Puits", "2;", "Abri", "1"],
    )
    onel = "Non Eligible Proceeds Indicator/Other Non Eligibility"
    assert [(form_of(office, case)["Gross amount"], form_of(office, case)[onel]) for case in "23"] == [
        ("0,00111", ""),
        ("0,00333", ""),
    ]
    for case in "23":
        office.do("approve", case)
    office.do("set", "2", "coaf", COAF)
    assert "CA-Form for the gift, update" in office.run("2027-07-01T09:00")
    assert (form_of(office, "2")[onel], office.case("3")["draft"]) == ("Yes", None)

    office.receive(f"Account,ISIN,Quantity\n021,{OLD_FUND},100000\n022,{OLD_FUND},901\n")
    office.do("export", "1")
    *_, total = openpyxl.load_workbook("OST-1-gift.xlsx").active.iter_rows(values_only=True)
    assert total[-3:] == (112, 74.67, 37.33)


@pytest.mark.parametrize("language", ["en", "fr"])
def test_deposit_slips_are_written_read_back_and_totalled(office, language):
    office.configure(desk={"language": language}, books={"senders": ["custodian.example"]})
    ((_, paper),) = announce(
        office, choices=f"{NEW_FUND}, {BOND}", election_opens="06/04/2027", settlement_cycle="2"
    ).items()
    assert (
        kinds(office).items() >= {"announcement_date": "2027-04-02", "market_deadline": "2027-04-20"}.items()
    )
    office.receive(f"Account,ISIN,Quantity\n021,{OLD_FUND},800\n022,{OLD_FUND},200\n")
    office.do("approve", paper)
    (blank,) = office.sent()[-1].iter_attachments()

    def present(account, first, second, sender="ops@custodian.example"):
        Path("slip.xlsx").write_bytes(blank.get_content())
        book = openpyxl.load_workbook("slip.xlsx")
        book.active["B6"], book.active["C9"], book.active["D9"] = account, first, second
        book.save("slip.xlsx")
        office.receive(mail("Slip.", sender=sender, attachment=("slip.xlsx", Path("slip.xlsx").read_bytes())))
        return office.cases()[-1]

    assert present("021", 100, 300)["state"] == present("021", 100, 250.5)["state"] == "counted"
    assert present("022", None, 201)["errors"] == ["more-than-held"]
    assert present("022", None, 200, "x@else.example")["state"] == "to-review"
    assert [(one["elected"], one["total"]) for one in office.case()["books"]["choices"]] == [
        ("100", "749.5"),
        ("250.5", "250.5"),
    ]
    assert "749" in office.type("show", "1").stdout


def test_a_sent_form_is_withdrawn_when_the_merger_becomes_bilateral(office):
    announce(office)
    office.do("approve", "2")
    papers = settle(office, coaf=COAF, choices=f"{NEW_FUND}, {BOND}")
    assert set(papers) == {"Withdrawal CA-Form", "Bilateral terms for the custodians"}
    assert form_of(office, "2")["Creation/Update/Withdrawal"] == "Withdrawal"
    assert office.do("approve", "2")["state"] == "sent"


def test_a_form_without_the_security_s_name_draws_a_warning(office):
    office.do(
        "open", "event", "event_type=SPLF", f"old_isin={OLD_FUND}", "ratio=10", "payment_date=23/04/2027"
    )
    assert [one["field"] for one in office.case("2")["findings"]] == ["security_name"]


@pytest.mark.parametrize(("gift", "given", "paid"), [("0.5", 50, 150), ("2", 200, 0)])
def test_holders_are_not_promised_what_they_give_away(office, gift, given, paid):
    terms = [f"old_isin={OLD_FUND}", "price=2", f"gift={gift}", "associations=Abri"]
    office.do("open", "event", "event_type=DVCA", "payment_date=01/07/2027", *terms)
    office.receive(f"Account,ISIN,Quantity\n021,{OLD_FUND},100\n")
    office.do("export", "1")
    advice = Path("OST-1-advices.txt").read_text()
    assert f"= {given}.00\nPaid to the holder: 100 × {paid / 100:.2f} = {paid}.00\n" in advice
    *_, row = openpyxl.load_workbook("OST-1-positions.xlsx").active.iter_rows(values_only=True)
    assert row[-2:] == (paid, given)


def references(office, case):
    form = form_of(office, case)
    labels = ("Creation/Update/Withdrawal", "Official CA-Event Reference (COAF)")
    return tuple(form[label] for label in labels)


@pytest.mark.parametrize("coaf_set_on", ["1", "2"], ids=["event", "paper"])
def test_a_merger_that_returns_to_eses_is_created_afresh(office, coaf_set_on):
    announce(office)
    office.do("approve", "2")
    settle(office, coaf_set_on, coaf=COAF)
    settle(office, outside_eses="absorbed")
    assert references(office, "2") == ("Withdrawal", COAF)
    assert office.do("approve", "2")["fields"]["coaf"] == COAF

    figures = {name: value for name, value in FIRM.items() if name != "coaf"}
    settle(office, **figures, payment_date="26/04/2027", outside_eses="none")
    assert (references(office, "2"), office.codes("2", "error")) == (("Creation", ""), [])
    assert office.do("approve", "2", "--yes")["draft"] is None

    settle(office, last_trading_date="21/04/2027")
    assert references(office, "2") == ("Update", "")
    assert office.refusal("approve", "2", "--yes") == "form-has-errors"
    settle(office, coaf=NEXT_COAF)
    assert references(office, "2") == ("Update", NEXT_COAF)


@pytest.mark.parametrize("was_told", [True, False])
def test_the_other_agent_is_not_given_the_coaf_of_a_withdrawn_form(office, was_told):
    papers = announce(office, other_agent="Banque Armorique", other_agent_address="ost@armorique.example")
    pre_advice = papers["Pre-advice to the other agent"]
    office.do("approve", "2")
    settle(office, coaf=COAF)
    office.do("approve", pre_advice)
    settle(office, outside_eses="absorbed")
    office.do("approve", "2")
    if was_told:
        assert office.do("approve", pre_advice)["fields"]["coaf"] == COAF
    settle(office, outside_eses="none")
    assert office.refusal("approve", pre_advice, "--yes") == "form-has-errors"
    office.do("approve", "2")
    settle(office, coaf=NEXT_COAF)
    assert references(office, pre_advice) == ("Update", NEXT_COAF)


def test_a_slip_for_another_share_class_replaces_nothing(office):
    office.do("open", "event", f"old_isin={OLD_FUND}", f"choices={NEW_FUND}", "market_deadline=06/04/2027")
    office.do("set", "1", "legs.1.old_isin", BOND)
    slips = office.do("export", "1")["files"]
    for name, quantity in [(slips[0], 10), (slips[1], 20), (slips[1], 30)]:
        book = openpyxl.load_workbook(name)
        book.active["B6"], book.active["C9"] = "021", quantity
        book.save(name)
        office.receive(Path(name).read_bytes())
    cases = [one["id"] for one in office.cases() if one["kind"] == "deposit"]
    assert [office.codes(case) for case in cases] == [[], [], ["replaces-deposit"]]


def test_a_form_that_bounces_is_drafted_again(office):
    (case,) = announce(office).values()
    office.do("approve", case, "--yes")
    quoted = f"550 no such user\n\nMessage-ID: {office.sent()[-1]['Message-ID']}\n"
    office.receive(mail(quoted, sender="MAILER-DAEMON@csd.example", subject="Undeliverable: form"))
    assert (office.case(case)["state"], office.case(case)["draft"]["to"]) == (
        "to-review",
        ["forms@csd.example"],
    )
    assert office.do("status")["outbox"]["bounced"] == 1
    office.do("outbox", "--dismiss", office.do("outbox")["outbox"][-1]["id"])
    assert office.do("status")["outbox"]["bounced"] == 0
