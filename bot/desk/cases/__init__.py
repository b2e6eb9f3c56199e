"""What happens to a case of any kind: it is opened, refreshed, corrected, decided and exported."""
