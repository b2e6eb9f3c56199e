"""The desk's positions and trades, and what replaces a trade after an event."""
