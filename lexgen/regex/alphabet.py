"""The alphabet, split into classes of characters that no pattern tells apart."""

from __future__ import annotations

import string
from bisect import bisect_right
from collections.abc import Hashable, Iterable, Iterator
from functools import lru_cache
from itertools import islice

from lexgen.limits import Budget
from lexgen.regex.charset import ANYTHING, CharSet
from lexgen.regex.masks import (
    BITS_PER_WORK,
    Ranges,
    consecutive,
    mask_key,
    mask_of_ranges,
    overlay,
    ranges_of,
)
from lexgen.regex.unicode_versions import always_printable

_MOST_READABLE_FIRST = string.ascii_letters + string.digits + string.punctuation + " \n\t"
_SAMPLED_CLASSES = 256  # Of one mask. The lowest include all those with ASCII characters.


def class_starts(classes: list[CharSet]) -> list[tuple[int, int]]:
    """Each code point at which the class changes, with the class from there on."""
    return sorted((low, number) for number, chars in enumerate(classes) for low, _ in chars.ranges)


class Alphabet:
    """Classes are numbered in the order of their lowest characters."""

    def __init__(self, sets: Iterable[CharSet], budget: Budget, universe: CharSet = ANYTHING):
        distinct = list(dict.fromkeys([universe, *sets]))
        self.classes: list[CharSet] = []
        members: list[list[tuple[int, int]]] = [[] for _ in distinct]
        for holders, ranges in overlay((chars.ranges for chars in distinct), budget).items():
            if holders[0] == 0:  # It lies in the universe.
                budget.spend(4 * len(holders))
                own = (len(self.classes), len(self.classes))
                for index in holders:
                    members[index].append(own)
                self.classes.append(CharSet(ranges))
        budget.spend(sum(each[-1][0] for each in members if each) // BITS_PER_WORK)
        self.universe = universe
        self.everything = (1 << len(self.classes)) - 1
        self.mask_of = {
            chars: mask_of_ranges(consecutive(each))
            for chars, each in zip(distinct, members, strict=True)
        }
        self._starts = class_starts(self.classes)
        self._samples: dict[Hashable, str] = {}

    def class_of(self, char: str) -> int:
        return self._starts[bisect_right(self._starts, (ord(char) + 1,)) - 1][1]

    def chars_of(self, mask: int) -> CharSet:
        return self.chars_in(ranges_of(mask & self.everything))

    def chars_in(self, numbers: Ranges) -> CharSet:
        """The characters of the classes with these numbers."""
        return CharSet.union(self._classes_in(numbers))

    def sample(self, mask: int) -> str:
        """The character of `mask` that reads best in an example."""
        if (key := mask_key(mask)) not in self._samples:
            classes = islice(self._classes_in(ranges_of(mask)), _SAMPLED_CLASSES)
            self._samples[key] = min(map(_sample, classes), key=example_order)
        return self._samples[key]

    def _classes_in(self, numbers: Ranges) -> Iterator[CharSet]:
        return (self.classes[number] for low, high in numbers for number in range(low, high + 1))


def example_order(char: str) -> tuple[int, bool, str]:
    """A sort key that puts first the characters that read best in an example.

    Generated scanners have examples, so the order is the same in every Python.
    """
    if (rank := _MOST_READABLE_FIRST.find(char)) >= 0:
        return rank, False, char
    return len(_MOST_READABLE_FIRST), char not in always_printable(), char


@lru_cache(maxsize=4096)
def _sample(chars: CharSet) -> str:
    """The first of them by `example_order`."""
    lowest = chr(chars.ranges[0][0])
    readable = (char for char in _MOST_READABLE_FIRST if char in chars)
    if lowest.isascii() and (best := next(readable, "")):
        return best
    if lowest in always_printable():  # This spares most classes the intersection.
        return lowest
    return chr(((chars & always_printable()) or chars).ranges[0][0])
