"""From a part's lines and tables to passages, and the words, ISINs and numbers in them."""
