"""Comparing two scanners.

`spec` and `flex` load a file as a `Scanner` (see `base`), which can be run on a text, and whose
tables say what is known without running. `proof` compares the tables. Where that gives no verdict,
`trial_runs` runs both on the inputs that `growing` makes. `comparison` joins the two into a
verdict.
"""
