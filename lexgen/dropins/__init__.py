"""What `lexgen.ply`, `lexgen.sly` and `lexgen.lark` are made of.

All three libraries join a lexer's rules into one regex, `(?P<A>...)|(?P<B>...)`. A `RuleMatcher`
is a DFA that gives the same match. The loops in `core/` run it and make the usual tokens. They
leave all else, such as errors, to a loop in Python, which runs on `re` and needs no core.
For Lark, the core also runs the LALR parser and builds its trees.

Programs and their tests read the libraries' messages, so those stand here word for word.
With a warm cache, nothing here imports the stages that build tables.
"""
