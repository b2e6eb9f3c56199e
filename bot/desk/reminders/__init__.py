"""The reminders of a case's deadlines: planned, sent, escalated, and settled by a person."""
