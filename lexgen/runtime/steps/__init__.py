"""The step NAME is the function `_NAME_step` in one of these modules.

It takes a `_Match`, and then the step's arguments. It gives None, or else makes the match an error
by giving a message or a LexError. The C core has its own twin of each common step, and calls any
other here.
"""
