"""Reading the messages that wait, so that a slow one holds up no more than it must."""
