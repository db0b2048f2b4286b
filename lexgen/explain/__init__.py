"""A construction's recorded steps, made into a document and written in a format.

1. `construction` passes the log of a real run to `steps/`, which words it with `automata`.
2. The result is a `Document` (see `sections`) of text, tables and graphs.
3. `formats/` writes that out. Its graphs go through `dot` and `graphviz`.

`all_engines` runs all the engines on one input, and tabulates their sizes.
"""
