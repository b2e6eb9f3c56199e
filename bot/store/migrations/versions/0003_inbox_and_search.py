"""The inbox, and full-text search. What is stored already is only listed here, and indexed later at leisure."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import TSVECTOR

revision = "0003"
down_revision = "0002"

_SEARCHED = {"mail_terms": "messages", "case_terms": "cases"}
_APPEND_ONLY = {
    "sqlite": [
        f"CREATE TRIGGER mail_history_no_{change} BEFORE {change} ON mail_history "
        "BEGIN SELECT RAISE(ABORT, 'the history is append-only'); END"
        for change in ("update", "delete")
    ],
    "postgresql": [
        "CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON mail_history "
        "EXECUTE FUNCTION refuse_change()"
    ],
}
# A row of terms is never updated: it is deleted, and written anew.
_FULL_TEXT = {
    "sqlite": [
        "CREATE VIRTUAL TABLE {table}_fts USING fts5(terms, content={table}, content_rowid=number, "
        "detail=none, columnsize=0, tokenize=\"ascii tokenchars '.@_+-'\")",
        "CREATE TRIGGER {table}_added AFTER INSERT ON {table} BEGIN "
        "INSERT INTO {table}_fts (rowid, terms) VALUES (new.number, new.terms); END",
        "CREATE TRIGGER {table}_removed AFTER DELETE ON {table} BEGIN "
        "INSERT INTO {table}_fts ({table}_fts, rowid, terms) VALUES ('delete', old.number, old.terms); END",
    ],
    "postgresql": ["CREATE INDEX {table}_fts ON {table} USING gin (terms)"],
}
_WHAT_IS_STORED = [
    "INSERT INTO unindexed SELECT 'case_terms', id FROM cases",
    "INSERT INTO unindexed SELECT 'mail_terms', id FROM messages WHERE outcome IN ('filed', 'unrelated')",
    "INSERT INTO inbox (message_id, state, findings) SELECT id, 'kept', '[]' FROM messages WHERE outcome = 'unrelated'",
    # The team heard of each when its case was opened.
    "INSERT INTO inbox (message_id, state, findings, case_id, told_at) "
    "SELECT latest.message_id, 'needs-a-look', cases.findings, cases.id, cases.opened_at FROM cases JOIN ("
    "SELECT message_id, max(case_id) AS case_id FROM documents JOIN cases ON cases.id = case_id "
    "WHERE kind = 'unreadable' AND state = 'to-review' GROUP BY message_id"
    ") AS latest ON latest.case_id = cases.id",
]


def upgrade() -> None:
    dialect = op.get_bind().dialect.name
    _create_inbox()
    _create_search()
    full_text = [statement.format(table=table) for table in _SEARCHED for statement in _FULL_TEXT[dialect]]
    for statement in (*_APPEND_ONLY[dialect], *full_text, *_WHAT_IS_STORED):
        op.execute(statement)


def _create_inbox() -> None:
    op.create_table(
        "inbox",
        sa.Column("message_id", sa.Integer(), nullable=False),
        sa.Column("state", sa.String(32), nullable=False),
        sa.Column("findings", sa.JSON(), nullable=False),
        sa.Column("case_id", sa.Integer()),
        sa.Column("told_at", sa.DateTime()),
        sa.Column("post", sa.JSON()),
        sa.ForeignKeyConstraint(["message_id"], ["messages.id"], name="fk_inbox_message_id"),
        sa.ForeignKeyConstraint(["case_id"], ["cases.id"], name="fk_inbox_case_id"),
        sa.PrimaryKeyConstraint("message_id", name="pk_inbox"),
    )
    op.create_index("ix_inbox_state_message_id", "inbox", ["state", "message_id"])
    op.create_index("ix_inbox_case_id", "inbox", ["case_id"])
    op.create_index("ix_inbox_told_at", "inbox", ["told_at"])
    op.create_table(
        "mail_history",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("message_id", sa.Integer(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("actor", sa.Text(), nullable=False),
        sa.Column("action", sa.Text(), nullable=False),
        sa.Column("details", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["message_id"], ["messages.id"], name="fk_mail_history_message_id"),
        sa.PrimaryKeyConstraint("id", name="pk_mail_history"),
    )
    op.create_index("ix_mail_history_message_id", "mail_history", ["message_id"])


def _create_search() -> None:
    op.create_table(
        "mail_texts",
        sa.Column("message_id", sa.Integer(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["message_id"], ["messages.id"], name="fk_mail_texts_message_id"),
        sa.PrimaryKeyConstraint("message_id", name="pk_mail_texts"),
    )
    for table, searched in _SEARCHED.items():
        op.create_table(
            table,
            sa.Column("number", sa.Integer(), nullable=False),
            sa.Column("terms", sa.Text().with_variant(TSVECTOR(), "postgresql"), nullable=False),
            sa.ForeignKeyConstraint(["number"], [f"{searched}.id"], name=f"fk_{table}_number"),
            sa.PrimaryKeyConstraint("number", name=f"pk_{table}"),
        )
    op.create_table(
        "unindexed",
        sa.Column("missing_from", sa.Text(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("missing_from", "number", name="pk_unindexed"),
    )
