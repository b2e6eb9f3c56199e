"""Messages that have arrived: their ids, their words, their state in the inbox, and signs of fraud."""
