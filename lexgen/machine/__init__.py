"""From checked rules, or a lone regex or grammar, to a minimal DFA."""
