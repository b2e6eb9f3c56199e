from bot.desk.intake.receiving import Arrival, receive
from bot.store.origin import Origin
from tests.support.samples import BOND, claim, form, mail
from tests.support.waiting import eventually


def arrive(team, *messages):
    desk = team.office.desk()
    with desk.work() as work:
        for raw in messages:
            receive(work, Arrival(raw, "mail.eml", Origin()))
    team.office.settle()
    team.service.tick()


def note(subject="A word <!channel>"):
    return mail("Greetings from <@U02> in Copenhagen.", subject=subject)


def post(team, reference="MAIL-1"):
    (found,) = team.posts(f"{reference} ·")
    return found


def test_a_mail_that_needs_a_look_has_one_post_which_follows_what_is_done(team):
    arrive(team, note(), mail("Spring", "news@press.example", List_Id="<news.press.example>"))
    assert len(team.posts()) == 1
    team.operator.click(post(team), "mail-text")
    assert "Greetings from" in team.operator.modal.words
    team.operator.click(post(team), "mail-dismiss")
    team.operator.submit(answer="--answered by phone")
    assert "Dismissed: --answered by phone" in post(team).words
    assert "mail-dismiss" not in post(team).buttons
    team.operator.click(post(team), "mail-put-back")
    assert "mail-dismiss" in post(team).buttons


def test_it_is_attached_to_a_case_whose_thread_says_so(team):
    arrive(team, note(), claim())
    team.operator.click(post(team), "mail-attach")
    assert "No case has" in str(team.operator.submit(answer="OST-9"))
    team.operator.submit(answer="OST-1")
    assert "Attached to OST-1" in post(team).words
    assert "Attached MAIL-1" in team.thread(team.card())[-1]


def test_it_is_made_a_case_once(team):
    arrive(team, note())
    stale = post(team)
    for person in (team.operator, team.approver):
        person.click(stale, "mail-make")
    for person in (team.operator, team.approver):
        person.submit(answer="claim")
    eventually(lambda: team.posts("already been taken", team.approver.dm))
    assert "Made into OST-1" in post(team).words
    assert len(team.office.cases()) == 1
    assert "correct" in team.card().buttons


def test_a_stranger_can_neither_act_nor_read(team):
    arrive(team, note())
    for action in ("mail-dismiss", "mail-text", "mail-original"):
        team.stranger.click(post(team), action)
        assert team.stranger.modal is None
    assert ["not one of the desk’s operators" in told.words for told in team.stranger.ephemerals] == [
        True
    ] * 3
    assert "Copenhagen" not in team.stranger.command("search copenhagen").words


def test_a_flood_is_one_post_and_each_mail_is_reached_from_the_home_tab(team):
    arrive(team, *(note(f"Note {number}") for number in range(40)))
    assert ["40 new mails need a look" in posted.words for posted in team.posts()] == [True]
    team.operator.open_home()
    team.operator.click(eventually(lambda: team.operator.home), "mail-open", "MAIL-2")
    team.operator.click(team.operator.modal, "mail-dismiss")
    team.operator.submit()
    assert len(team.posts()) == 1
    assert "MAIL-2 " not in team.operator.home.words


def test_the_commands_are_those_of_the_terminal(team):
    arrive(team, note(), mail(form(claimed_amount="1 250,00 EUR")))
    assert "A word" in team.operator.command("inbox").words
    address = "<mailto:claims@nordhavn.example|claims@nordhavn.example>"
    eventually(lambda: "OST-1" in team.operator.command(f"search 1\u00a0250,00 {address}").words)
    assert "MAIL-1" in team.operator.command('search "Copenhagen').words
    team.operator.command("open event --from MAIL-1 event_type=LIQU")
    eventually(lambda: team.posts("OST-2 · Liquidation"))


def test_the_card_of_an_unreadable_message_has_the_mails_buttons(team):
    arrive(team, mail("Attached.", attachment=("claim.pdf", b"%PDF-1.7 torn")))
    team.operator.click(team.card(), "mail-make")
    team.operator.submit(answer="claim")
    eventually(lambda: team.posts("OST-2 ·"))
    assert "mail-make" not in team.card().buttons


def test_a_stranger_s_question_stays_in_the_queue_until_it_is_dismissed(team):
    arrive(team, mail("Could you confirm the payment date?", "ost@glenan.example", "Payment"))
    assert "MAIL-1 · ost@glenan.example · Payment" in team.operator.command("due").words
    team.operator.command("dismiss MAIL-1 --reason answered")
    assert "MAIL-1" not in team.operator.command("due").words
    assert "Dismissed: answered" in post(team).words


def test_a_claim_is_opened_by_hand(team):
    team.operator.command(f"open claim isin={BOND} quantity=100 claimed_amount=5 currency=EUR")
    eventually(lambda: team.posts("OST-1 · Reclaim"))
    assert team.office.case()["fields"]["claimed_amount"] == "5"
