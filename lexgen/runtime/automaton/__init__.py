"""The tables, unpacked: classes, states, rules, and the rows of the fast loop."""
