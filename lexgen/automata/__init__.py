"""Automata over classes of characters, and the algorithms that every construction shares."""
