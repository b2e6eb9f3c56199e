"""From a message's raw bytes to its cases: storing, reading, filing and acknowledging."""
