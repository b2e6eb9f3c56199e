"""The desk as files to read away from it: a page, a calendar and the history."""
