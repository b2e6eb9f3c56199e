"""The database of release 0.1, migrated in place on either engine, with mail that it stored as unrelated."""

import shutil
from datetime import datetime
from pathlib import Path

import pytest
from alembic import command
from alembic.config import Config
from sqlalchemy import MetaData, create_engine, insert, select, text

from bot.desk.search import indexing
from bot.files import unpack
from bot.plain import plain
from bot.settings import load
from bot.store import schema
from tests.support.documents import docx, paragraph
from tests.support.samples import BOND, claim, mail
from tests.support.waiting import eventually

RELEASE = Path(__file__).parents[1] / "fixtures/releases/0.1.db"
TEAM = "team@lutece.example"
QUESTIONS = 12


@pytest.fixture(autouse=True)
def _as_release_0_1_left_it(office, database, tmp_path):
    office.configure(
        desk={"team": [TEAM]},
        counterparty=[{"name": "Nordhavn Securities", "domains": ["nordhavn.example"]}],
        reminders={"digest": False},
    )
    released = create_engine(f"sqlite:///{shutil.copyfile(RELEASE, tmp_path / 'released.db')}")
    engine = create_engine(load(office.config).storage.url)
    with released.connect() as source, engine.begin() as target:
        config = Config(attributes={"connection": target})
        config.set_main_option("script_location", str(schema._MIGRATIONS))
        command.upgrade(config, "0002")
        (tables := MetaData()).reflect(source)
        _copy(source, target, tables)
        ours = source.scalar(text("SELECT key FROM outbox WHERE channel = 'mail'"))
        unrelated = [
            mail("See the list.", subject="Minutes", attachment=("a.docx", docx(paragraph("Les verrières")))),
            mail("We have received your claim.", "ost@lutece.example", Message_ID=ours),
            *(mail("Can you confirm by tonight?", subject=f"Question {rank}") for rank in range(QUESTIONS)),
        ]
        target.execute(insert(tables.tables["messages"]), list(map(_stored, unrelated)))
    released.dispose()
    engine.dispose()


def _copy(source, target, tables):
    for table in tables.sorted_tables:
        rows = [dict(row) for row in source.execute(select(table)).mappings()]
        if rows and table.name != "alembic_version":
            target.execute(insert(table), rows)
            if target.dialect.name == "postgresql" and "id" in table.c:
                last = max(row["id"] for row in rows)
                target.execute(text(f"SELECT setval(pg_get_serial_sequence('{table.name}', 'id'), {last})"))


def _stored(raw):
    return {
        "fingerprint": str(hash(raw)),
        "name": "mail.eml",
        "origin": {},
        "received_at": datetime.fromisoformat("2027-03-09T10:00"),
        "outcome": "unrelated",
        "envelope": plain(unpack(raw, "mail.eml").envelope),
        "raw": raw,
    }


def about_the_inbox(office):
    return [
        sent["Subject"] for sent in office.sent() if "look" in sent["Subject"] or "read" in sent["Subject"]
    ]


def test_the_upgrade_opens_no_mail_and_a_search_finds_it_all_the_same(office):
    assert office.do("status")["unindexed"] == 12 + 8 + 2 + QUESTIONS
    assert "Les verrières" in office.do("show", "MAIL-9")["text"]
    assert [hit["subject"] for hit in office.do("search", "verrieres")["mail"]] == ["Minutes"]
    assert "OST-1" in [hit["id"] for hit in office.do("search", BOND)["cases"]]


def test_the_service_indexes_old_mail_as_it_works_and_tells_nobody_of_it(office):
    (office.folder / "data/inbox/new.eml").write_bytes(claim(trade_reference="2700000000000077"))
    desk = office.desk()
    with office.running():
        eventually(lambda: any(sent["Subject"] == "Re: Our claim" for sent in office.sent()))
        eventually(lambda: not indexing.is_behind(desk))
    assert about_the_inbox(office) == []
    assert office.do("status")["inbox"] == {"needs-a-look": 1, "kept": 1 + QUESTIONS}
    assert office.do("due")["queue"]["needs_a_look"]["items"] == []


def test_a_stored_unreadable_case_is_in_the_inbox_until_it_is_closed(office):
    unreadable = office.do("inbox")["inbox"][0]
    assert (unreadable["state"], unreadable["cases"][-1]) == ("needs-a-look", "OST-9")
    assert unreadable["findings"] == office.case("9")["findings"]
    office.do("close", "9")
    assert office.do("status")["inbox"]["needs-a-look"] == 0


def test_reading_again_puts_recent_mail_that_matters_in_the_queue_with_no_alert(office):
    office.do("reread")
    office.run()
    assert len(office.do("due")["queue"]["needs_a_look"]["items"]) == 1 + QUESTIONS
    assert about_the_inbox(office) == []
