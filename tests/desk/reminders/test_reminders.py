from tests.support.samples import claim, letter


def test_each_reminder_goes_once_at_its_time_and_says_what_to_do(office):
    office.receive(letter())
    assert "***" not in office.run("2027-04-21T08:59")
    console = office.run("2027-04-21T09:00")
    assert "*** OST-1: record date tomorrow" in console
    assert "from account nature 000 to 015" in console
    assert "***" not in office.run("2027-04-21T09:01")


def test_those_missed_during_downtime_go_once_marked_late(office):
    office.receive(letter())
    console = office.run("2027-04-23T09:05")
    assert [line.partition(" –")[0] for line in console.splitlines() if line.startswith("***")] == [
        "*** [Late] OST-1: record date was Thursday 22 April 2027",
        "*** OST-1: payment date today",
    ]
    assert "***" not in office.run()


def test_a_date_learnt_at_short_notice_is_reminded_at_once_and_not_as_late(office):
    office.now = "2027-04-22T11:00"
    console = office.receive(letter())
    assert console.count("***") == 1
    assert "*** OST-1: record date today" in console


def test_a_date_already_past_is_a_finding(office):
    office.now = "2027-04-23T08:00"
    office.receive(letter())
    assert "date-passed" in office.codes()


def test_lead_times_count_business_days_in_paris_across_a_clock_change(office):
    office.configure(reminders={"at": "08:30", "lead_days": {"value_date": [1, 0]}})
    office.receive(claim(value_date="30/03/2027"))
    due = [one["due_at"] for one in office.do("reminders")["reminders"]]
    assert due == ["2027-03-25T07:30:00+00:00", "2027-03-30T06:30:00+00:00"]


def test_reminders_go_by_mail_to_the_team_in_its_language(office):
    office.configure(desk={"team": ["team@lutece.example"], "language": "fr"}, reminders={"digest": False})
    office.receive(claim())
    office.do("approve", "1", "--yes")
    assert "***" not in office.run("2027-03-15T09:00")
    reminder = office.sent()[-1]
    assert (reminder["To"], reminder["Auto-Submitted"]) == ("team@lutece.example", "auto-generated")
    assert "réclame 5,00\xa0EUR" in reminder.get_content()
    assert "virement net unique" in reminder.get_content()
