"""Erasing old messages."""

from sqlalchemy import select

from bot.desk import scheduler
from bot.store.tables import Message
from tests.support.samples import mail, numbered_claim


def kept(office):
    with office.desk().read_only() as work:
        return [bool(raw) for raw in work.session.scalars(select(Message.raw).order_by(Message.id))]


def test_retention_erases_only_what_has_been_over_for_that_long(office):
    office.receive(*map(numbered_claim, range(3)), mail("Lunch?", subject="Today"))
    office.do("close", "1")
    office.run("2027-04-01T09:30")
    office.do("close", "2")
    office.run("2027-04-15T09:30")
    assert kept(office) == [True] * 4
    office.configure(storage={"retention_days": 30})
    office.run()
    assert kept(office) == [True] * 4, "a rehearsal erases nothing"
    scheduler.tick(office.desk())
    assert kept(office) == [False, True, True, False]
    assert office.case("1")["fields"]["quantity"] == "100"
    assert "OST-1" in office.type("show", "1").stdout
    # The same files are still in the watched folder.
    office.run("2027-05-15T09:30")
    scheduler.tick(office.desk())
    assert kept(office) == [False, False, True, False]
    assert len(office.cases()) == len(office.sent()) == 3
