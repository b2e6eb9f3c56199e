def test_a_digest_set_for_the_evening_goes(office):
    office.configure(desk={"team": ["team@lutece.example"]}, reminders={"digest_at": "18:30"})
    office.run("2027-03-10T18:30")
    assert [one["Subject"] for one in office.sent()] == ["The desk on Wednesday 10 March 2027"]
