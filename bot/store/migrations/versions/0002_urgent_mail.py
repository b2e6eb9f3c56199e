"""An index for the mail that passes before acknowledgements, and no emptying of the history."""

from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_index("ix_outbox_state_channel_domain_id", "outbox", ["state", "channel", "domain", "id"])
    if op.get_bind().dialect.name == "postgresql":
        op.execute("CREATE TRIGGER never_emptied BEFORE TRUNCATE ON history EXECUTE FUNCTION refuse_change()")
