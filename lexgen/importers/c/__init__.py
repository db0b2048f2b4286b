"""The C in a flex file, translated into Python.

Only C that has an exact translation is taken. Anything else raises `Unsupported` where it is met,
and leaves a marker in the Python (see `markers`). A marker that survives the removal of dead code
becomes a warning.

1. `tokenizer`, `preprocessor` and `parser` read the C.
2. The translator is a set of functions that write lines into a `Frame`. `functions` calls
   `statements`, which calls `expressions`, which hands typed `values` to `operators` and
   `external_calls`. An expression's side effects become lines of their own, so the code of a value
   never has any.
3. `printed_errors`, `dead_code` and `omissions` simplify that Python.

`library` holds what the result calls.
"""
