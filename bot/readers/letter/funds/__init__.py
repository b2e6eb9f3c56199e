"""Which funds a letter names, which of them disappears, and which ISIN goes into which."""
