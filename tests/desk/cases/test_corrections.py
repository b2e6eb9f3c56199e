import pytest

from tests.support.samples import IBAN, NEW_FUND, OLD_FUND, OTHER_IBAN, claim, letter


def test_the_working_the_findings_and_the_draft_follow_a_correction(office):
    office.receive(claim(quantity="10"))
    assert office.case()["draft"]["purpose"] == "dispute"
    case = office.do("set", "1", "quantity", "100")
    assert (case["result"]["amount"], case["errors"], case["draft"]["purpose"]) == ("5.00", [], "agreement")
    assert case["evidence"]["quantity"]["where"].startswith("set by os:")
    (copy,) = office.drafts()
    assert "We agree" in copy.get_content()


def test_a_new_account_undoes_an_agreement_but_a_new_date_does_not(office):
    office.receive(claim())
    office.do("approve", "1", "--yes")
    assert office.do("set", "1", "value-date", "17", "mars", "2027")["state"] == "agreed"
    case = office.do("set", "1", "iban", OTHER_IBAN)
    assert case["state"] == "to-review"
    assert OTHER_IBAN in case["draft"]["body"]


def test_a_share_class_is_named_by_its_isin_or_its_position(office):
    office.receive(letter())
    office.do("set", "1", "ratio", "17/24")
    office.do("set", "1", "legs.1.old_isin", NEW_FUND)
    assert office.refusal("set", "1", "decimals", "3") == "which-class"
    legs = office.do("set", "1", f"{OLD_FUND}.decimals", "3")["fields"]["legs"]
    assert [(leg["ratio"], leg["decimals"]) for leg in legs] == [("17/24", 3), (None, None)]


@pytest.mark.parametrize(
    ("field", "value", "code"),
    [
        ("quantity", "many", "not-a-number"),
        ("quantity", "1,250", "ambiguous-number"),
        ("value_date", "30/02/2027", "not-a-date"),
        ("iban", IBAN[:-1], "not-an-identifier"),
        ("direction", "up", "not-a-choice"),
        ("recipient", "a@b.example\nBcc: c", "not-an-address"),
        ("quantty", "1", "no-such-field"),
    ],
)
def test_a_wrong_value_is_refused_and_changes_nothing(office, field, value, code):
    office.receive(claim())
    before = office.case()
    assert office.refusal("set", "1", field, value) == code
    assert office.case() == before
