import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text
from sqlalchemy.exc import DBAPIError

from bot.store.tables import Row
from tests.support.samples import claim


def test_the_migrations_build_the_tables_that_the_code_describes(office):
    with office.desk().database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Row.metadata) == []


@pytest.mark.parametrize("statement", ["UPDATE history SET actor = 'nobody'", "DELETE FROM history"])
def test_the_history_cannot_be_rewritten(office, statement):
    office.receive(claim())
    with pytest.raises(DBAPIError, match="append-only"), office.desk().work() as work:
        work.session.execute(text(statement))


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
