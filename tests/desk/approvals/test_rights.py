import getpass

import pytest

from bot.desk.approvals import drafts, signing
from bot.desk.cases import decisions
from tests.support.samples import IBAN, OTHER_IBAN, claim, form, mail

ME = f"os:{getpass.getuser()}"
NORDHAVN = {"name": "Nordhavn Securities", "domains": ["nordhavn.example"], "ibans": [IBAN]}


@pytest.fixture(autouse=True)
def _with_approvers(office):
    office.configure(
        rights={"approvers": ["U02", "U03"], "same_person": {ME: "U02"}}, counterparty=[NORDHAVN]
    )


def approve_as(office, actor):
    with office.desk().work(actor) as work:
        draft = decisions.review(work, work.get_case("1"))
        codes = [one.code for one in signing.warnings_to_confirm(draft)]
        return decisions.approve(work, draft, seal=drafts.seal(draft), confirmed=codes)


def test_one_approver_is_enough_for_a_small_clean_claim(office):
    office.receive(claim())
    assert office.do("approve", "1", "--yes")["state"] == "agreed"


@pytest.mark.parametrize(
    ("message", "then", "reason"),
    [
        (claim(trade_amount="310000.01 EUR", claimed_amount="10000.01 EUR"), [], "amount"),
        (mail(form().replace("EUR", "USD")), [], "currency"),
        (claim(quantity="10"), ["set", "1", "quantity", "100"], "corrected"),
        (claim(), ["edit", "1", "--body", "We agree to 5,000 EUR."], "edited"),
        (claim(), ["edit", "1", "--subject", "Agreed: 5,000 EUR"], "edited"),
        (claim(), ["set", "1", "recipient", "x@else.example"], "corrected"),
        (claim(iban=OTHER_IBAN), [], "fraud"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_second_person_must_approve(office, message, then, reason):
    office.receive(message)
    if then:
        office.do(*then)
    first = office.do("approve", "1", "--yes")
    assert (first["state"], first["draft"]["needs_two_for"]) == ("to-review", [reason])
    assert office.refusal("approve", "1", "--yes") == "second-person-needed"
    assert approve_as(office, "U03")
    assert office.case()["state"] == "agreed"


def test_a_terminal_and_a_slack_account_of_one_person_count_once(office):
    office.receive(claim(iban=OTHER_IBAN))
    assert not approve_as(office, "U02")
    assert office.refusal("approve", "1", "--yes") == "second-person-needed"


@pytest.mark.parametrize(
    "change", [["edit", "1", "--subject", "Agreed"], ["set", "1", "value_date", "16/03/2027"]]
)
def test_a_change_voids_the_first_approval(office, change):
    office.receive(claim(iban=OTHER_IBAN))
    approve_as(office, "U03")
    office.do(*change)
    assert office.do("approve", "1", "--yes")["state"] == "to-review"


def test_an_approval_lapses_with_the_right_to_approve(office):
    office.receive(claim(iban=OTHER_IBAN))
    approve_as(office, "U03")
    office.configure(rights={"approvers": ["U02", "U04"]})
    assert office.do("approve", "1", "--yes")["state"] == "to-review"


def test_the_terminal_obeys_the_same_lists(office):
    office.receive(claim())
    office.configure(rights={"same_person": {}})
    assert office.refusal("set", "1", "quantity", "1") == "not-an-operator"
    office.configure(rights={"operators": [ME]})
    assert office.refusal("approve", "1", "--yes") == "not-an-approver"
    assert office.do("assign", "1")["assignee"] == ME
    assert office.refusal("assign", "1", "U09") == "not-an-operator"


@pytest.mark.parametrize(
    ("message", "signs"),
    [
        (mail(form(), sender="ops@mail.nordhavn.example", Reply_To="desk@nordhavn.example"), []),
        (mail(form(), sender="ops@cevennes.example"), ["unknown-sender"]),
        (mail(form(), sender="ops@nordhavn-claims.example"), ["look-alike-domain"]),
        (mail(form(), sender="ops@nordhavn.example.net.example"), ["look-alike-domain"]),
        (
            mail(form(), sender="ops@" + "nоrdhavn".encode("idna").decode() + ".example"),
            ["look-alike-domain"],
        ),
        (mail(form(iban=OTHER_IBAN), sender="ops@nordhaven.example"), ["look-alike-domain", "new-iban"]),
        (mail(form(), Reply_To="pay@else.example"), ["reply-to-elsewhere"]),
        (form(requestor="Someone Else"), ["unknown-requestor"]),
    ],
    ids=lambda value: "+".join(value) if isinstance(value, list) else "",
)
def test_signs_of_fraud(office, message, signs):
    office.receive(message)
    assert office.codes()[:-1] == signs


@pytest.mark.parametrize(
    ("server", "headers", "passes"),
    [
        ("mx.lutece.example", ["mx.lutece.example; dmarc=pass header.from=nordhavn.example"], True),
        ("mx.lutece.example", ["mx.lutece.example; dmarc=fail", "mx.lutece.example; dmarc=pass"], False),
        ("mx.lutece.example", ["forged.example; dmarc=pass"], False),
        ("topmost", ["spf=pass (sender IP is 192.0.2.1); dmarc=pass action=none"], True),
        (None, ["mx.lutece.example; dmarc=fail"], True),
    ],
)
def test_dmarc_is_read_from_our_own_server_and_only_when_configured(office, mailbox, server, headers, passes):
    office.configure(
        mailbox=[{**mailbox.settings, "start": "all", **({"dmarc_server": server} if server else {})}]
    )
    mailbox.deliver("".join(f"Authentication-Results: {one}\r\n" for one in headers).encode() + claim())
    office.run()
    assert ("dmarc-failed" not in office.codes()) == passes


def test_one_counterparty_cannot_pose_as_another(office):
    office.configure(
        counterparty=[NORDHAVN, {"name": "Sud", "domains": ["sud.example"], "ibans": [OTHER_IBAN]}]
    )
    office.receive(mail(form(iban=OTHER_IBAN), sender="ops@sud.example"))
    assert office.codes()[0] == "requestor-differs"
