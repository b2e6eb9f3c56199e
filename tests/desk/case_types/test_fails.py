import pytest

from tests.support.samples import BOND, NEW_FUND

FAIL = ["calc", "buy-in", "--close", "25.10", "--quantity", "1000", "--isd", "2027-03-23"]


@pytest.mark.parametrize(
    ("words", "compensation", "penalty"),
    [
        ("", "30120.00", "3012.00"),
        ("--situation expired-warrant --special-price 0.05", "60.00", "3012.00"),
        ("--situation expired-warrant", "30120.00", "3012.00"),
        ("--situation squeeze-out --special-price 0", "0.00", "3012.00"),
        ("--situation insolvency", "25100.00", "3012.00"),
        ("--undelivered 100", "30120.00", "301.20"),
        ("--quantity 100000", "3012000.00", "10000.00"),
        ("--etf --currency USD --rate 1.2", "30120.00", "2510.00"),
    ],
)
def test_each_case_of_compensation_and_the_capped_penalty(office, words, compensation, penalty):
    answer = office.do(*FAIL, *words.split())
    assert (answer["buy_in_price"], answer["cash_compensation"], answer["penalty"]) == (
        "30.12",
        compensation,
        penalty,
    )


@pytest.mark.parametrize(
    ("words", "line"),
    [
        ("--article 11", "1 April 2027: notify by 11:00, deliver by 16:00"),
        ("--market oslo", "notify by 12:00, deliver by 14:00"),
        ("--article 13 --market luxembourg --etf", "6 April 2027: notify by 14:00, deliver by 14:00"),
    ],
)
def test_the_table_of_times(office, words, line):
    assert line in office.type(*FAIL, *words.split()).stdout


@pytest.mark.parametrize("words", ["--situation squeeze-out", "--currency USD"])
def test_a_missing_figure_is_asked_for(office, words):
    assert office.refusal(*FAIL, *words.split()) == "option-needed"


def test_the_notice_s_figures_are_settings(office):
    office.configure(lch={"penalty_cap": 1000})
    assert office.do(*FAIL)["penalty"] == "1000.00"
    office.configure(lch={"penalty_cup": 1})
    assert "did you mean penalty_cap" in office.do(*FAIL, status=2)["error"]["message"]


@pytest.mark.parametrize(
    ("language", "words"), [("en", "notification by 12:00"), ("fr", "Livrez avant 16h00")]
)
def test_a_tracked_fail_is_reminded_until_it_is_closed(office, language, words):
    office.configure(desk={"language": language})
    office.do(
        "open", "fail", f"isin={BOND}", "quantity=1000", "close=25,10", "intended_settlement_date=23/03/2027"
    )
    office.do("open", "event", f"old_isin={BOND}", f"choices={NEW_FUND}", "market_deadline=06/04/2027")
    reminded = {(one["kind"], one["deadline"]) for one in office.case()["reminders"]}
    assert reminded == {
        ("notification_date", "2027-04-01"),
        ("delivery_date", "2027-04-01"),
        ("buyer_protection_date", "2027-04-05"),
    }
    assert words in office.run("2027-04-01T09:00")
    assert office.do("close", "1")["reminders"] == []


@pytest.mark.parametrize(("language", "step"), [("en", "÷ 1.2 = 2,510.00"), ("fr", "÷ 1,2 = 2\u202f510,00")])
def test_the_working_of_a_penalty_shows_its_conversion_to_euros(office, language, step):
    office.configure(desk={"language": language})
    assert step in office.type(*FAIL, "--currency", "USD", "--rate", "1.2").stdout
