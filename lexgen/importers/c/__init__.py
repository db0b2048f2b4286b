"""The C in a flex file, translated into Python.

1. tokens, preprocessor, parser and declarations read the C.
2. A translator writes Python for it, with the `markers` where a spec must take over. Each of its
   classes builds on the one before: emitter, variables, expressions, output, calls, statements
   and bodies.
3. errors, dead_code and omissions simplify that Python.

`library` holds the functions that the result calls.
"""
