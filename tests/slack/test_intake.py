import pytest

from bot.slack import inbox
from bot.slack.api import client_for
from bot.store.tables import Message, SlackPost
from tests.support.samples import OLD_FUND, form
from tests.support.slack.workspace import Refusal, Workspace
from tests.support.waiting import eventually


def stored(team):
    team.office.settle()
    with team.office.desk().read_only() as work:
        return work.session.query(Message).count() + work.session.query(SlackPost).count()


@pytest.mark.parametrize(
    ("channel", "prefix"), [("C0DESK", ""), ("D01", ""), ("C0ELSE", "<@{}> "), ("C0DESK", "<@{}> ")]
)
def test_a_pasted_form_is_answered_once_in_its_thread(team, channel, prefix):
    text = form(trade_reference="<tel:2703987824979074|2703987824979074>", requestor="*Nordhavn &amp; Co*")
    pasted = team.operator.say(f"{prefix.format(team.slack.BOT_USER)}```{text}```", channel)
    (receipt,) = team.thread(pasted)
    assert "OST-1 · Nordhavn & Co" in receipt
    assert team.office.case()["fields"]["trade_reference"] == "2703987824979074"


def test_chatter_is_ignored_and_not_stored(team):
    for text in ["Lunch at noon?", f"Has anyone seen the merger of {OLD_FUND}?", "ISIN: which one?"]:
        team.operator.say(text, team.CHANNEL)
    team.operator.say(form(), "C0ELSE")
    assert (stored(team), team.posts()) == (0, [])


def test_a_stranger_s_file_is_not_fetched(team):
    dropped = team.stranger.say("", team.CHANNEL, files=[("claim.txt", form().encode())])
    assert "not one of the desk’s operators" in team.thread(dropped)[0]
    assert team.office.cases() == []


def test_the_same_file_again_points_to_its_case(team):
    team.drop(form())
    (receipt,) = team.thread(team.drop(form()))
    assert "received before" in receipt
    assert "OST-1" in receipt


def test_a_slack_connect_stub_is_looked_up(team):
    team.drop(form(), serve="stub")
    assert team.card()


@pytest.mark.parametrize(
    ("serve", "words"),
    [
        ("login-page", "files:read"),
        ("redirect", "would not hand over"),
        ("elsewhere", "not stored in Slack"),
        ("oversize", "larger than"),
    ],
)
def test_a_file_that_cannot_be_fetched_is_explained_and_the_token_goes_nowhere_else(team, serve, words):
    assert words in team.thread(team.drop(form(), serve=serve))[0]
    assert team.office.cases() == []


def test_a_mention_is_a_command_where_a_slash_cannot_be_typed(team):
    team.drop(form())
    card = team.card()
    team.operator.say(f"<@{team.slack.BOT_USER}> set 1 value_date 16/03/2027", team.CHANNEL, thread=card.ts)
    team.slack.redeliver()
    eventually(lambda: any("== OST-1" in words for words in team.thread(card)))
    assert "16 Mar 2027" in team.card().words
    assert sum("== OST-1" in words for words in team.thread(card)) == 1


def test_a_file_shared_in_passing_is_not_stored(team):
    dropped = team.drop("Soup, then cheese.", "menu.txt")
    with team.office.desk().read_only() as work:
        assert (work.session.query(Message).count(), team.thread(dropped)) == (0, [])


def test_a_mention_outside_the_desk_s_channels_shows_no_case(team):
    team.drop(form())
    asked = team.operator.say(f"<@{team.slack.BOT_USER}> show 1", "C0GENERAL")
    (answer,) = eventually(lambda: team.thread(asked))
    assert "Everyone here would see" in answer


def test_what_was_posted_while_the_bot_was_down_is_caught_up(team):
    team.drop(form())
    team.stop()
    with pytest.raises((AssertionError, OSError)):
        team.operator.say(form(trade_reference="2700000000000002"), team.CHANNEL)
    team.start()
    eventually(lambda: len(team.office.cases()) == 2)


def test_a_channel_that_refuses_the_bot_does_not_stop_the_catch_up_of_the_next(team, monkeypatch):
    listed = Workspace.listed

    def refusing(workspace, channel, thread=None):
        if channel == "C0SHUT":
            raise Refusal("not_in_channel")
        return listed(workspace, channel, thread)

    monkeypatch.setattr(Workspace, "listed", refusing)
    team.office.configure(slack={"watch": ["C0SHUT", "C0OPEN"]})
    team.stop()
    desk = team.office.desk()
    inbox.catch_up(desk, client_for(desk.settings.slack))
    with pytest.raises((AssertionError, OSError)):
        team.operator.say(form(), "C0OPEN")
    team.start()
    eventually(team.office.cases)
