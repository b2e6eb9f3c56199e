"""The administrator's chores: restoring a backup, and erasing old messages."""
