"""Drafts, and their approval by one person or by two."""
