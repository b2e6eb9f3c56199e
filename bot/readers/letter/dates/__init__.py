"""The dates of a letter, written or referred to, and the field that each fills."""
