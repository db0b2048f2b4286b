"""The characters to try in a state of the DFA."""

from __future__ import annotations

import string
from collections.abc import Iterator
from itertools import pairwise

from lexgen.analysis.samples.paths import FOLDED_TO_ASCII, Paths

PRINTABLE = string.ascii_letters + string.digits + string.punctuation + " "
# Hand-written scanners let these into a class, or forget them. The last are a letter, a digit and a
# space to Python's `isalpha`, `isdigit` and `isspace`.
_TREACHEROUS = "aA0_ \n\t\r\f\v\0\xe9\xb2\xa0"
_MOST_BORDERS_BEYOND_ASCII = 40  # With more, as for `\w`, each pair of classes is tried only once.


class Characters:
    def __init__(self, paths: Paths) -> None:
        self.printable = [(char, paths.symbol(char)) for char in PRINTABLE]
        self.treacherous = [(char, paths.symbol(char)) for char in _TREACHEROUS]
        borders = [
            (chr(point - 1), below, chr(point), above)
            for (_, below), (point, above) in pairwise(paths.class_starts)
        ]
        self._borders = [border for border in borders if border[0].isascii()]
        beyond = [border for border in borders[len(self._borders) :] if _is_fair(border[::2])]
        if len(beyond) > _MOST_BORDERS_BEYOND_ASCII:
            beyond = sorted({border[1::2]: border for border in reversed(beyond)}.values())
        self._borders += beyond

    def ends(self, row: list[int]) -> Iterator[tuple[str, int, int]]:
        """Each character at the end of a range of `row`, its target, and that of its neighbour."""
        for last, below, first, above in self._borders:
            if row[below] != row[above]:
                yield last, row[below], row[above]
                yield first, row[above], row[below]


def is_akin(char: str, member: str) -> bool:
    """Whether a scanner might take `char` into a class that has `member`."""
    return char.isspace() if member.isspace() else char.isalnum() or char == "_"


def _is_fair(chars: tuple[str, str]) -> bool:
    return not any(char in FOLDED_TO_ASCII or "\ud800" <= char <= "\udfff" for char in chars)
