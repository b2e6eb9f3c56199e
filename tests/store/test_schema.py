import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text
from sqlalchemy.exc import DBAPIError

from bot.store.tables import Row
from tests.support.samples import claim, mail


def test_the_migrations_build_the_tables_that_the_code_describes(office):
    with office.desk().database.engine.connect() as connection:
        # Each database has a full-text index of its own kind, which only the migration describes.
        options = {"include_name": lambda name, *_: "_fts" not in (name or "")}
        assert compare_metadata(MigrationContext.configure(connection, opts=options), Row.metadata) == []


@pytest.mark.parametrize("table", ["history", "mail_history"])
@pytest.mark.parametrize("statement", ["UPDATE {} SET actor = 'nobody'", "DELETE FROM {}"])
def test_the_history_cannot_be_rewritten(office, statement, table):
    office.receive(claim(), mail("Lunch?"))
    office.do("dismiss", "MAIL-2")
    with pytest.raises(DBAPIError, match="append-only"), office.desk().work() as work:
        work.session.execute(text(statement.format(table)))


def test_a_database_from_a_later_release_is_left_untouched(office):
    with office.desk().work() as work:
        work.session.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    assert "upgrade ostbot" in office.do("cases", status=2)["error"]["message"]


def test_the_history_cannot_be_emptied(office, postgres):
    office.configure(storage={"url": postgres.new_database()})
    with pytest.raises(DBAPIError, match="append-only"), office.desk().work() as work:
        work.session.execute(text("TRUNCATE history"))


def test_a_new_database_is_closed_to_other_users_whatever_its_folder(office):
    office.configure(storage={"url": "sqlite:///new.db"})
    office.run()
    assert (office.folder / "new.db").stat().st_mode & 0o007 == 0
