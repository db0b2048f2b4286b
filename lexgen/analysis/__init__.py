"""Questions put to a finished automaton."""
