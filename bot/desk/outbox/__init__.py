"""All that leaves the desk. It is written with the change that causes it, and sent after the commit."""
