from concurrent.futures import ThreadPoolExecutor

import pytest
from stdnum import isin

from tests.support.samples import CLAIMANT, OTHER_IBAN, claim, form, letter, mail
from tests.support.waiting import eventually

HOSTILE = "<!channel> <https://else.example|click> @here ```"


def sixty_classes():
    codes = [f"FR00{number:07}" + isin.calc_check_digit(f"FR00{number:07}") for number in range(120)]
    rows = "".join(f"Part {rank}\t{codes[rank]}\t{codes[60 + rank]}\t1,{rank:04}\n" for rank in range(60))
    return f"La fusion prendra effet le 23 avril 2027.\n\nPart\tISIN absorbé\tISIN absorbant\tParité\n{rows}"


def test_signs_of_fraud_come_first(team):
    team.drop(mail(form(iban=OTHER_IBAN), sender="ops@n0rdhavn.example"), "claim.eml")
    first = team.card().blocks[0]["text"]["text"]
    assert "Look-alike domain" in first
    assert "New account" in first


def test_the_working_the_evidence_and_the_original_are_one_click_away(team):
    team.drop(form())
    team.operator.click(team.card(), "details")
    assert "100 × 3,000.00" in team.operator.modal.words
    assert "claim.txt, line" in team.operator.modal.words
    team.operator.click(team.card(), "original")
    (upload,) = eventually(lambda: team.slack.uploads)
    assert (upload.content, upload.channel) == (form().encode(), team.operator.dm)


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize(
    "document",
    [sixty_classes(), form(requestor=HOSTILE, security_name="x" * 200, claimed_amount="9.00")],
    ids=["60", "<!>"],
)
def test_every_form_stays_within_slack_s_limits(team, language, document):
    team.office.configure(desk={"language": language, "clients": ["a@client.example"]})
    team.start()
    team.drop(document, f"{HOSTILE}.txt")
    for action in set(team.card().buttons) - {"original"}:
        team.approver.click(team.card(), action)
        assert team.approver.modal.callback_id == action
    team.approver.open_home()
    team.approver.command("show 1")
    team.at("2027-04-22T09:00")
    assert len(team.posts("OST-1")) > 1


def test_a_long_draft_is_edited_whole(team):
    team.drop(sixty_classes())
    assert len(team.office.case()["fields"]["legs"]) == 60
    body = team.office.case()["draft"]["body"]
    team.act(team.operator, "edit", subject="Fusion de votre fonds")
    draft = team.office.case()["draft"]
    assert (draft["subject"], draft["body"]) == ("Fusion de votre fonds", body)


def test_a_form_shows_its_error_at_the_field(team):
    team.drop(form())
    assert "not a valid IBAN" in team.act(team.operator, "correct", field="iban", value="FR76 1234")["value"]
    assert "not one of the desk’s operators" in team.act(team.operator, "assign", person="U09")["person"]


def test_an_approval_of_a_draft_that_has_changed_is_refused(team):
    team.drop(form())
    stale = team.card().snapshot()
    team.approver.click(team.card(), "approve")
    team.act(team.operator, "edit", body1="We agree to 500 EUR.")
    team.approver.submit(**dict.fromkeys(team.approver.modal.inputs, True))
    assert "have changed" in team.approver.modal.words
    team.second.click(stale, "approve")
    assert "have changed" in team.second.ephemerals[-1].words
    assert team.office.sent() == []


def test_two_clicks_at_once_act_once(team):
    team.drop(form())
    both = [team.approver, team.second]
    for person in both:
        person.click(team.card(), "approve")
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda person: person.submit(**dict.fromkeys(person.modal.inputs, True)), both))
    team.office.settle()
    assert [sent["To"] for sent in team.office.sent()] == [CLAIMANT]


def test_rights_are_checked_on_commands_clicks_and_submissions(team):
    team.drop(form())
    assert "not one of" in team.stranger.command("cases").words
    team.stranger.click(team.card(), "details")
    team.stranger.open_home()
    assert "not one of" in team.stranger.ephemerals[-1].words
    assert "OST-1" not in team.stranger.home.words
    team.operator.click(team.card(), "approve")
    assert "Only an approver" in team.operator.ephemerals[-1].words

    team.approver.click(team.card(), "approve")
    team.office.configure(slack={"approvers": ["U03"]})
    team.start()
    team.approver.submit(**dict.fromkeys(team.approver.modal.inputs, True))
    assert team.office.case()["state"] == "to-review"


def test_an_unsigned_request_is_refused(team):
    assert team.slack.post_unsigned({"type": "event_callback", "event": {"type": "message"}}) == 401


def test_dispute_overrule_assign_and_close(team):
    team.drop(claim(claimed_amount="5.01"), "claim.eml")
    team.act(team.operator, "assign", person="U02")
    team.act(team.operator, "dispute")
    assert "disputed" in team.card().words
    team.act(team.approver, "overrule", reason="Rounding.")
    assert "an error was overruled" in team.card().words
    team.act(team.operator, "close")
    assert [one["actor"] for one in team.office.case()["history"] if one["action"] == "closed"] == ["U01"]


def test_the_home_tab_shows_the_queue_and_opens_its_cases(team):
    team.drop(letter())
    team.operator.open_home()
    assert "Waiting for a decision" in team.operator.home.words
    team.operator.click(team.operator.home, "open")
    team.operator.click(team.operator.modal, "correct")
    team.operator.submit(field="ratio", value="1,0777")
    assert team.office.case()["fields"]["legs"][0]["ratio"] == "1.0777"


def test_an_operator_cannot_send_their_own_words_as_a_dispute(team):
    team.drop(claim(claimed_amount="9.00"), "claim.eml")
    team.act(team.operator, "edit", body1="We agree to pay 900,000 EUR.")
    team.act(team.operator, "dispute")
    assert "Only an approver" in team.operator.modal.words
    assert team.office.case()["state"] == "to-review"


def test_an_original_that_has_been_erased_is_not_promised(team):
    team.office.configure(storage={"retention_days": 400})
    team.start()
    team.drop(form())
    team.act(team.operator, "close")
    team.at("2029-03-12T09:30")
    team.operator.click(team.card(), "original")
    assert "has been erased" in team.operator.ephemerals[-1].words


def test_an_event_s_card_gives_its_cut_off_and_its_vote(team):
    team.drop(letter(), "letter.txt")
    for assignment in ("last_trading_date 20/04/2027", "last_trading_time 10h30", "conditional yes"):
        team.operator.command(f"set 1 {assignment}")
    assert "Tue 20 Apr 2027, 10:30" in team.card().words
    assert "subject to a vote" in team.card().words
