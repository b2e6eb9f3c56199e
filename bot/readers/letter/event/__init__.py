"""Which event a letter announces, and whether it still stands."""
