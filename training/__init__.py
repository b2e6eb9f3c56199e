"""Learns the weights of the letter reader's clues from labelled letters."""
