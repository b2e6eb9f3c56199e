from pathlib import Path

import lxml.html
import pytest

from bot.desk import scheduler
from bot.store.states import CaseKind
from tests.support.samples import (
    BOND,
    NEW_FUND,
    OLD_FUND,
    OTHER_IBAN,
    claim,
    letter,
    mail,
    mt564,
    numbered_claim,
    trades,
)


def report(office, *options):
    (name,) = office.do("report", *options)["files"]
    return lxml.html.parse(name).getroot()


def words(page, path):
    return [" ".join(one.text_content().split()) for one in page.xpath(path)]


def open_a_case_of_every_kind(office):
    office.configure(desk={"bic": "LUTEFRPPXXX", "iban": OTHER_IBAN})
    office.receive(claim(trade_reference="2700000000000001"), mt564(), trades({"Side": "Delivery"}))
    office.receive(mail("Attached.", attachment=("claim.pdf", b"%PDF-1.7 cut short")), status=1)
    office.do("open", "transfer", f"isin={OLD_FUND}", "quantity=12")
    office.do("open", "fail", f"isin={BOND}", "quantity=9", "close=25", "intended_settlement_date=23/03/2027")
    office.configure(desk={"role": "agent"})
    office.do("open", "event", "event_type=MRGR", f"old_isin={NEW_FUND}", "payment_date=23/04/2027")
    event = office.do(
        "open", "event", f"old_isin={OLD_FUND}", f"choices={NEW_FUND}", "market_deadline=06/04/2027"
    )
    office.do("export", event["id"])
    office.receive(next(Path().glob("*deposit-slip.xlsx")).read_bytes())


@pytest.mark.parametrize(("language", "heading"), [("en", "The queue"), ("fr", "À traiter")])
def test_every_kind_of_case_is_shown_in_the_language_of_the_desk(office, language, heading):
    office.configure(desk={"language": language})
    open_a_case_of_every_kind(office)
    cases, page = office.cases(), report(office, "--all")
    assert {case["kind"] for case in cases} == set(CaseKind)
    assert page.xpath("//article/@id") == [case["id"] for case in cases]
    assert (page.get("lang"), words(page, "//h2")[0]) == (language, heading)


def test_an_empty_desk_says_so(office):
    assert words(report(office), "//main//*[@class='quiet']") == [
        "Nothing is due, and nothing waits.",
        "No date is coming.",
        "No case.",
    ]


def test_a_case_shows_its_working_its_mails_and_who_approved(office):
    office.receive(claim())
    assert "We agree" in words(report(office), "//details[@class='draft']")[0]
    office.do("approve", "1", "--yes")
    page, approval = (
        report(office),
        next(one for one in office.case()["history"] if one["action"] == "approved"),
    )
    assert words(page, "//*[@class='working']/li") == [
        " ".join(one.split()) for one in office.case()["working"]
    ]
    assert words(page, "//details[@class='mail']/summary") == [
        "acknowledgement, 10 Mar 2027 09:30 sent",
        "agreement, 10 Mar 2027 09:30 sent",
    ]
    assert f"{approval['actor']} · Approved the agreement" in words(page, "//*[@class='decision']")[0]
    assert words(page, "//*[@id='timeline']//li/time") == ["Mon 15 Mar in 5 days"]


def test_a_notice_to_many_clients_is_shown_once(office):
    office.configure(desk={"clients": ["a@client.example", "b@client.example"]})
    office.receive(letter())
    office.do("approve", "1", "--yes")
    (notice,) = words(report(office), "//details[@class='mail']")
    assert "To: a@client.example, b@client.example" in notice


def test_a_closed_case_is_shown_on_request_even_once_its_original_is_erased(office):
    office.configure(storage={"retention_days": 400})
    office.receive(claim())
    office.do("close", "1")
    office.now = "2029-03-12T09:30"
    scheduler.tick(office.desk())
    assert report(office).xpath("//article") == []
    (case,) = words(report(office, "--all"), "//article")
    assert "The original has been erased" in case
    assert BOND in case


def test_the_cap_is_stated_and_keeps_the_queue_before_the_latest(office):
    office.receive(*map(numbered_claim, range(4)))
    for case in "234":
        office.do("dispute", case, "--reason", "Not ours")
    page = report(office, "--limit", "2")
    assert page.xpath("//article/@id") == ["OST-1", "OST-4"]
    assert "2 of 4" in words(page, "//*[@class='capped']")[0]


def test_the_demo_writes_the_page_and_says_where(office):
    assert "data/demo/ostbot-report.html" in office.type("demo").stdout
    assert "692,60 EUR" in words(lxml.html.parse("data/demo/ostbot-report.html"), "//mark")


@pytest.mark.parametrize(("language", "place"), [("en", "body, line 1"), ("fr", "corps du message, ligne 1")])
def test_a_value_s_place_is_worded_on_the_page_and_stored_as_it_was(office, language, place):
    office.configure(desk={"language": language})
    office.receive(claim())
    assert words(report(office), "//table[@class='values']//td[@class='quiet']")[0] == place
    assert office.case()["evidence"]["requestor"]["where"] == "body, line 1"


def test_a_faulty_override_of_the_page_is_a_wrong_setting(office):
    (folder := office.folder / "ours/layouts/report").mkdir(parents=True)
    (folder / "page.html").write_text("{{ logo }}")
    office.configure(desk={"templates": "ours"})
    assert "layouts/report: 'logo' is undefined" in office.do("report", status=2)["error"]["message"]
