"""The texts of `%line_ends`."""

from __future__ import annotations

from itertools import product

from lexgen.diagnostics import fail
from lexgen.limits import MAX_LINE_END_LENGTH, MAX_LINE_ENDS
from lexgen.readers.syntax import Word
from lexgen.regex.extended import LINE_ENDS
from lexgen.regex.notation import quoted


def checked_line_ends(words: list[Word], is_bytes: bool) -> tuple[str, ...]:
    """A scanner must be able to tell a line end by the few characters around it."""
    ends = {word.text: word.span for word in words}
    if len(ends) > MAX_LINE_ENDS:
        raise fail("bad-arguments/many-line-ends", words[-1].span, limit=MAX_LINE_ENDS)
    for end, span in ends.items():
        if len(end) > MAX_LINE_END_LENGTH:
            raise fail("bad-arguments/long-line-end", span, limit=MAX_LINE_END_LENGTH)
        if is_bytes and (max(end) > "\xff" or not span.text.isascii()):
            raise fail("not-a-byte", span, found=span.text)
    for first, second in product(ends, repeat=2):
        if _overlaps(first, second):
            key = "bad-arguments/overlapping-line-ends"
            raise fail(key, ends[second], first=quoted(second), second=quoted(first))
    return LINE_ENDS if ends.keys() == set(LINE_ENDS) else tuple(ends)


def _overlaps(first: str, second: str) -> bool:
    r"""Whether `second` can begin within `first` in a way that is not allowed.

    It may be the end of `first`, or the first of its two characters: `\n` and `\r` go with `\r\n`.
    But `\n\r` does not, because it can start at the `\n` of a `\r\n`.
    """
    shared = range(1, min(len(first), len(second)))
    is_inside = len(first) > 2 and second in first[:-1]
    return is_inside or any(first.endswith(second[:length]) for length in shared)
