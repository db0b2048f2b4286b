"""What `lexgen.ply`, `lexgen.sly` and `lexgen.lark` are made of.

Falling back to `re`. All three libraries join a lexer's rules into one regex,
`(?P<A>...)|(?P<B>...)`. A `RuleMatcher` is a DFA that gives the same match. Each lexer has two
loops: one in Python that runs the regex, and its twin in `core/` that runs the DFA. Both keep their
state in the same objects, so the C loop can hand any one token over to the Python loop. It does so
at an error, at an attribute of an unexpected type, and at a rule that no DFA can match, such as one
with a backreference (see `building.py`). Without the core or a DFA, the Python loop does it all.
For Lark, the core also runs the LALR parser and builds its trees.

Programs and their tests read the libraries' messages, so those are copied here word for word.
If the DFA is in the cache on disk, nothing here imports the stages that build tables.
"""
