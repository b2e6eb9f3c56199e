"""Finding cases and mail by their words."""
