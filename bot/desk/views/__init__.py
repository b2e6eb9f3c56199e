"""The desk as plain data, for scripts and for templates. Nothing here changes anything."""
